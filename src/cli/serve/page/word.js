// The readings of one word, grouped by lemma.

import { link } from "./address.js";
import { cappedNotice, failureNotice, reasonNotice } from "./diagnostics.js";
import { counted, element, fill } from "./dom.js";
import { featureList, guessMark, readingLinks, rootLink, sense } from "./features.js";
import { dividedForm } from "./morphs.js";
import { directionOf, romanisation, written } from "./writing.js";

/** The further readings of a lemma are folded away. Most differ only in their case or mood. */
const SHOWN_AT_FIRST = 4;

/**
 * @param {string} word
 * @param {Listing} listing
 * @param {Context} context
 */
export function readingsOf(word, { readings, is_capped, reason }, context) {
  if (reason) {
    const why = link({ q: word, view: "why" }, "Which rule stands in its way?");
    return element(
      "section",
      { class: "readings" },
      reasonNotice("Unknown word: ", reason, context.address, why),
      romanisationHint(word, context.fields),
    );
  }
  /** @type {Map<string, Reading[]>} */
  const byLemma = new Map();
  for (const reading of readings) {
    const key = JSON.stringify([reading.fields.lemma ?? reading.fields.root, reading.fields.gloss]);
    const own = byLemma.get(key) ?? [];
    own.push(reading);
    byLemma.set(key, own);
  }
  const articles = [...byLemma.values()].map((own) => lemmaArticle(word, own, context.fields));
  const section = element("section", { class: "readings" }, is_capped && cappedNotice(), articles);
  divideForms(section, word, readings, context);
  return section;
}

/**
 * The morphs take a search through the rules, so the forms stand whole until those have come.
 * @param {HTMLElement} section
 * @param {string} word
 * @param {Reading[]} readings
 * @param {Context} context
 */
async function divideForms(section, word, readings, context) {
  try {
    const { morphs } = await context.ask("morphs", { word });
    for (const { id, form } of readings) {
      const own = morphs[id];
      const place = section.querySelector(`[data-reading="${id}"] .divided`);
      if (own && place) {
        fill(place, dividedForm(form, own));
      }
    }
  } catch (error) {
    section.append(failureNotice(error) ?? "");
  }
}

/**
 * @param {string} word
 * @param {Reading[]} readings
 * @param {Field[]} fields
 */
function lemmaArticle(word, readings, fields) {
  const [first] = readings;
  const headword = first.fields.lemma ?? first.form;
  const items = readings.map((reading) => readingItem(word, reading, fields));
  const folded = items.length > SHOWN_AT_FIRST + 1 ? items.splice(SHOWN_AT_FIRST) : [];
  const summary = element("summary", {}, counted(folded.length, "more reading"));
  return element(
    "article",
    { class: "lemma" },
    element(
      "div",
      { class: "heading" },
      element("h3", {}, written(headword, "headword")),
      romanisation(first.romanised.lemma ?? first.romanised.form, headword),
      sense(first.fields, fields),
      guessMark(first.is_unlisted),
      rootLink(first.fields.root),
    ),
    element("ol", {}, items),
    folded.length > 0 && element("details", {}, summary, element("ol", {}, folded)),
  );
}

/**
 * @param {string} word
 * @param {Reading} reading
 * @param {Field[]} fields
 */
function readingItem(word, reading, fields) {
  return element(
    "li",
    { class: "reading", "data-reading": reading.id },
    element("span", { class: "divided" }, written(reading.form, "form")),
    element(
      "span",
      { class: "about" },
      romanisation(reading.romanised.form, reading.form),
      featureList(reading.fields, fields),
      element("span", { class: "actions" }, readingLinks(word, reading.id)),
    ),
  );
}

/**
 * For what is typed in Latin letters and not found, if the grammar has a script of its own.
 * @param {string} typed
 * @param {Field[]} fields
 */
export function romanisationHint(typed, fields) {
  const hasScript = fields.some((field) => field.is_tape && directionOf(field.values[0] ?? "") === "rtl");
  const hint = "A romanisation must be just as results show it: with ā for a long vowel, and š and not sh.";
  return hasScript && directionOf(typed) === "ltr" && element("p", { class: "hint" }, hint);
}
