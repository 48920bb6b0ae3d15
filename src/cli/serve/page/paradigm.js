// The tables of a reading's entry, with its own form marked.

import { link } from "./address.js";
import { csvButton } from "./csv.js";
import { cappedNotice } from "./diagnostics.js";
import { element, joined, scrolling } from "./dom.js";
import { directionOf, written } from "./writing.js";

/**
 * @param {Answers["paradigm"]} answer
 * @param {Context} context
 * @returns {Content}
 */
export function paradigmSections({ reading, paradigms, is_capped }, { address }) {
  const isLatin = address.script === "latin";
  const switchScript = link({ ...address, script: isLatin ? "" : "latin" }, isLatin ? "In the script" : "Romanised");
  const tools = element(
    "div",
    { class: "actions" },
    reading.romanised.form !== reading.form && switchScript,
    csvButton("paradigm", () => rowsOf(paradigms)),
  );
  const section = (/** @type {Paradigm} */ { heading, notes, tables }, /** @type {number} */ at) => {
    const about = [...notes, ...heading.slice(1).map((term) => term.replaceAll(/[_=]/g, " "))].map((part) =>
      written(part),
    );
    const title = element("h3", {}, written(heading[0], "form"), " ", element("small", {}, joined(about, " · ")));
    return element(
      "section",
      { class: "paradigm" },
      element("div", { class: "title" }, title, at === 0 && tools),
      element("div", { class: "tables" }, tables.map(tableElement)),
    );
  };
  return [is_capped && cappedNotice(), paradigms.map(section)];
}

/** @param {ParadigmTable} table */
function tableElement({ title, columns, rows }) {
  const header = (/** @type {string} */ scope, /** @type {string} */ name) =>
    element("th", { scope }, element("bdi", { dir: "ltr" }, name));
  const cell = (/** @type {string[]} */ forms, /** @type {boolean} */ isMarked) => {
    const links = forms.map((form) => link({ q: form }, written(form, "form")));
    return element("td", { "aria-current": isMarked && "true" }, isMarked ? element("mark", {}, links) : links);
  };
  const body = rows.map(({ name, cells, marked }) =>
    element(
      "tr",
      {},
      header("row", name),
      cells.map((forms, at) => cell(forms, at === marked)),
    ),
  );
  const head = element(
    "tr",
    {},
    element("td"),
    columns.map((name) => header("col", name)),
  );
  const table = element(
    "table",
    {},
    element("caption", {}, written(title)),
    columns.some(Boolean) && element("thead", {}, head),
    element("tbody", {}, body),
  );
  // One stop of the Tab key for a table, and not one for each form.
  table.querySelectorAll("a").forEach((form) => (form.tabIndex = -1));
  const frame = scrolling(title, table);
  frame.dir = directionOf(rows[0].cells.flat().join(""));
  return frame;
}

/**
 * One for each form, since the tables have different columns.
 * @param {Paradigm[]} paradigms
 */
function rowsOf(paradigms) {
  const all = [["entry", "table", "row", "column", "form"]];
  for (const { heading, tables } of paradigms) {
    for (const { title, columns, rows } of tables) {
      for (const { name, cells } of rows) {
        const entry = heading.join(" ");
        all.push(...cells.flatMap((forms, at) => forms.map((form) => [entry, title, name, columns[at], form])));
      }
    }
  }
  return all;
}
