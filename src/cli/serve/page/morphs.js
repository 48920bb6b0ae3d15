// A form with its clitics, stem and ending set apart, and its radicals coloured.
//
// A point cannot be drawn without its letter. So the vowel with which an ending starts stays on the stem's last
// letter, and an ending that is a point alone stands on a dotted circle.

import { element } from "./dom.js";
import { directionOf, languageOf } from "./writing.js";

const JOINER = "\u200d";
const DOTTED_CIRCLE = "\u25cc";
const JOINS_BACKWARD = /^(?!ء)[\p{Script=Arabic}\p{Script=Syriac}]/u;
const JOINS_ONLY_BACKWARD = /^[آأؤإاٱةدذرزژوܐܕܖܗܘܙܞܨܪܬܯ]/u;

/**
 * A letter with its points.
 * @typedef {{text: string, isRadical: boolean}} Cluster
 */

/**
 * @param {Morph[]} morphs
 * @returns {{morph: Morph, clusters: Cluster[]}[]}
 */
function clustered(morphs) {
  /** @type {Cluster | undefined} */
  let last;
  return morphs.map((morph) => {
    /** @type {Cluster[]} */
    const clusters = [];
    if (!morph.runs.some((run) => /\P{M}/u.test(run.text))) {
      last = { text: DOTTED_CIRCLE, isRadical: false };
      clusters.push(last);
    }
    for (const run of morph.runs) {
      for (const character of run.text) {
        if (last && /\p{M}/u.test(character)) {
          last.text += character;
        } else {
          last = { text: character, isRadical: run.is_radical };
          clusters.push(last);
        }
      }
    }
    return { morph, clusters };
  });
}

/**
 * Letters keep the shapes that they have in the whole word.
 * @param {Cluster[][]} parts
 */
function keepJoins(parts) {
  const lettered = parts.filter((clusters) => !clusters[0].text.startsWith(DOTTED_CIRCLE));
  for (let at = 1; at < lettered.length; at += 1) {
    const before = lettered[at - 1][lettered[at - 1].length - 1];
    const after = lettered[at][0];
    const letter = before.text.replace(JOINER, "");
    if (JOINS_BACKWARD.test(letter) && !JOINS_ONLY_BACKWARD.test(letter) && JOINS_BACKWARD.test(after.text)) {
      before.text += JOINER;
      after.text = JOINER + after.text;
    }
  }
}

/** @param {Cluster} cluster */
function clusterContent({ text, isRadical }) {
  return isRadical ? element("span", { class: "radical" }, text.normalize()) : text.normalize();
}

/**
 * @param {string} form
 * @param {Morph[]} morphs
 */
export function dividedForm(form, morphs) {
  const parts = clustered(morphs);
  keepJoins(parts.map((part) => part.clusters));
  const lang = languageOf(form);
  const drawn = parts.map(({ morph, clusters }) =>
    element(
      "span",
      { class: `morph ${morph.kind}`, title: morph.sublexicon },
      element("span", { class: "letters", lang }, clusters.map(clusterContent)),
      element("span", { class: "kind" }, morph.kind),
    ),
  );
  return element("span", { class: "morphs", dir: directionOf(form) }, drawn);
}
