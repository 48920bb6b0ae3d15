// The words of a root, as a dictionary lists them.

import { link } from "./address.js";
import { csvButton } from "./csv.js";
import { cappedNotice } from "./diagnostics.js";
import { element } from "./dom.js";
import { featureList, guessMark, sense, valueOf } from "./features.js";
import { romanisation, written } from "./writing.js";

/**
 * @param {Content} title
 * @param {Answers["entries"]} answer
 * @param {Context} context
 * @param {string} [current] The lemma that the reader has come from.
 */
export function entryList(title, { entries, is_capped }, { fields }, current) {
  const item = (/** @type {Entry} */ entry) =>
    element(
      "li",
      { "aria-current": entry.headword === current && "true" },
      link({ q: entry.headword }, written(entry.headword, "headword")),
      element(
        "span",
        { class: "about" },
        element("span", {}, romanisation(entry.romanised, entry.headword), " ", sense(entry.fields, fields)),
        element("span", {}, featureList(entry.fields, fields), guessMark(entry.is_unlisted)),
      ),
    );
  const download = csvButton("entries", () => rowsOf(entries));
  return element(
    "section",
    { class: "entries" },
    element("div", { class: "title" }, element("h2", {}, title), download),
    is_capped && cappedNotice(),
    element("ul", {}, entries.map(item)),
  );
}

/** @param {Entry[]} entries */
function rowsOf(entries) {
  const names = [...new Set(entries.flatMap((entry) => Object.keys(entry.fields)))].filter((name) => name !== "lemma");
  const row = (/** @type {Entry} */ entry) => [entry.headword, ...names.map((name) => valueOf(entry.fields, name))];
  return [["headword", ...names], ...entries.map(row)];
}

/**
 * Nothing if the lexicon has no such root.
 * @param {string} root
 * @param {Context} context
 * @param {string} [current]
 */
export async function wordsOfRoot(root, context, current) {
  const answer = await context.ask("entries", { root });
  if (answer.entries.length === 0) {
    return null;
  }
  const title = ["Words of the root ", written(answer.entries[0].fields.root ?? root, "root")];
  return entryList(title, answer, context, current);
}

/**
 * @param {string} root
 * @param {Context} context
 * @param {string} [current]
 */
export async function rootView(root, context, current) {
  return (await wordsOfRoot(root, context, current)) ?? noSuchRoot(root);
}

/** @param {string} root */
export function noSuchRoot(root) {
  return element("p", { class: "notice" }, "The lexicon has no word of the root ", written(root), ".");
}
