// The fields of a reading, as a dictionary prints them.

import { link } from "./address.js";
import { element, joined } from "./dom.js";
import { written } from "./writing.js";

/** The fields that have a place of their own, or none. Any other that is no tape or feature is a note. */
const NOT_NOTES = ["lemma", "pos", "gloss", "unimorph", "spelling"];

/**
 * A field may be named `constructor`.
 * @param {Reading["fields"]} own
 * @param {string} name
 */
export function valueOf(own, name) {
  return (Object.hasOwn(own, name) && own[name]) || "";
}

/**
 * The features but `pos`, in the grammar's order and with the clitics last. A value stands alone if that is clear.
 * @param {Reading["fields"]} own
 * @param {Field[]} fields
 */
export function featureList(own, fields) {
  const features = fields.filter((field) => !field.is_tape);
  const items = [];
  const cliticsLast = [...features].sort((a, b) => Number(a.has_default) - Number(b.has_default));
  for (const { name, has_default } of cliticsLast) {
    const value = valueOf(own, name);
    if (value && name !== "pos") {
      const isUnique = features.filter((other) => other.values.includes(value)).length === 1;
      // A feature with a name of two words, such as `imperfect_vowel`, is none that every reader expects.
      const isClear = isUnique && !has_default && !name.includes("_");
      const label = !isClear && element("span", { class: "label" }, `${name.replaceAll("_", " ")} `);
      items.push(element("span", { class: "feature", title: name }, label, written(value)));
    }
  }
  if (own.spelling && !features.some((field) => field.name === "spelling")) {
    items.push(element("span", { class: "feature" }, element("span", { class: "label" }, "spelt by "), own.spelling));
  }
  return element("span", { class: "features" }, joined(items, " "));
}

/**
 * The part of speech, the gloss and the other notes.
 * @param {Reading["fields"]} own
 * @param {Field[]} fields
 */
export function sense(own, fields) {
  const isNote = (/** @type {string} */ name) =>
    !NOT_NOTES.includes(name) && fields.every((field) => field.name !== name);
  const note = (/** @type {string} */ name) =>
    element("span", { class: "note" }, element("span", { class: "label" }, `${name} `), written(valueOf(own, name)));
  const parts = [
    own.pos && element("span", { class: "pos" }, own.pos),
    own.gloss && written(own.gloss, "gloss"),
    ...Object.keys(own).filter(isNote).map(note),
  ];
  return element("span", { class: "sense" }, joined(parts, " "));
}

/** @param {string | undefined} root */
export function rootLink(root) {
  if (!root) {
    return null;
  }
  const made = link({ q: root, view: "root" }, element("span", { class: "label" }, "root "), written(root, "root"));
  made.className = "root-link";
  return made;
}

/**
 * @param {string} q The word or the query that has the reading.
 * @param {string} reading Its id.
 */
export function readingLinks(q, reading) {
  return [link({ q, reading, view: "derivation" }, "Derivation"), link({ q, reading, view: "paradigm" }, "Paradigm")];
}

/** @param {boolean} isUnlisted */
export function guessMark(isUnlisted) {
  return isUnlisted && element("span", { class: "guessed", title: "The lexicon lacks this entry" }, "guessed");
}
