// Generating: a form to choose tapes and features in, and the words that fit.

import { go, href, isQuery, link } from "./address.js";
import { csvButton } from "./csv.js";
import { cappedNotice, failureNotice, reasonNotice } from "./diagnostics.js";
import { counted, element, scrolling } from "./dom.js";
import { featureList, guessMark, readingLinks, valueOf } from "./features.js";
import { languageOf, romanisation, written } from "./writing.js";

/** More rows are drawn on request. */
const ROWS_AT_ONCE = 300;

/**
 * The form that was drawn last. What is typed in it outlasts a new compilation of the grammar.
 * @type {{query: string, edition: string, controls: ReturnType<typeof control>[]} | undefined}
 */
let lastForm;

/**
 * @param {Context} context
 * @returns {Promise<Content>}
 */
export async function generateView(context) {
  const query = context.address.q.trim();
  const hint = element("p", { class: "hint" }, "Choose a root, a pattern and a vocalism, or features, or both.");
  const asked = () => context.ask("generate", { query }).then((all) => results(all, context), failureNotice);
  return element("div", { class: "generate" }, queryForm(context), element("div", {}, query ? await asked() : hint));
}

/**
 * The terms of `query`, by their names. Those that the form has no place for are kept as they are typed.
 * @param {string} query
 * @param {Field[]} fields
 */
function termsOf(query, fields) {
  /** @type {Map<string, string>} */
  const chosen = new Map();
  /** @type {string[]} */
  const others = [];
  let last = "";
  for (const word of query.split(/\s+/).filter(Boolean)) {
    const owners = fields.filter((field) => !field.is_tape && field.values.includes(word));
    const name = word.split("=")[0];
    if (word.includes("=") && fields.some((field) => field.name === name)) {
      chosen.set(name, word.slice(name.length + 1));
      last = name;
    } else if (owners.length === 1) {
      chosen.set(owners[0].name, word);
    } else if (last && !word.includes("=") && owners.length === 0 && word.length <= 2) {
      chosen.set(last, `${chosen.get(last)} ${word}`);
    } else {
      others.push(word);
      last = "";
    }
  }
  return { chosen, others };
}

/** @param {Context} context */
function queryForm({ address, fields, edition }) {
  const { chosen, others } = termsOf(address.q, fields);
  if (lastForm?.query === address.q && lastForm.edition !== edition) {
    lastForm.controls.forEach(({ field, input }) => chosen.set(field.name, input.value));
  }
  const rootFirst = [...fields].sort((a, b) => Number(b.name === "root") - Number(a.name === "root"));
  const controls = rootFirst.map((field, at) => control(field, `field-${at}`, chosen.get(field.name) ?? ""));
  lastForm = { query: address.q, edition, controls };
  const labelled = (/** @type {(field: Field) => boolean} */ belongs) =>
    element(
      "div",
      { class: "controls" },
      controls.filter(({ field }) => belongs(field)).map(({ label }) => label),
    );
  const hasLexicon = fields.some((field) => field.is_tape && field.values.length > 0);
  const isRare = (/** @type {Field} */ field) => field.has_default || (hasLexicon && field.values.length === 0);
  const hasRareChoice = fields.some((field) => isRare(field) && chosen.get(field.name));
  const form = element(
    "form",
    { "aria-label": "Generate" },
    labelled((field) => field.is_tape && !isRare(field)),
    labelled((field) => !field.is_tape && !isRare(field)),
    fields.some(isRare) &&
      element("details", { open: hasRareChoice }, element("summary", {}, "More"), labelled(isRare)),
    element(
      "div",
      { class: "actions" },
      element("button", { id: "generate", class: "primary" }, "Generate"),
      link({ view: "generate" }, "Clear"),
    ),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const filled = controls.filter(({ input }) => input.value.trim());
    const terms = filled.map(({ field, input }) => `${field.name}=${input.value.trim()}`);
    go(href({ view: "generate", q: [...terms, ...others].join(" ") }));
  });
  return form;
}

/**
 * A tape takes any text, and offers what the lexicon has.
 * @param {Field} field
 * @param {string} id
 * @param {string} value
 */
function control(field, id, value) {
  const caption = element("span", {}, field.name.replaceAll("_", " "));
  if (field.is_tape) {
    const lang = languageOf(field.values[0] ?? "");
    const input = element("input", { id, value, lang, list: `${id}-values`, dir: "auto", autocomplete: "off" });
    const offered = field.values.map((one) => element("option", { value: one }));
    const label = element(
      "div",
      {},
      element("label", {}, caption, input),
      element("datalist", { id: `${id}-values` }, offered),
    );
    return { field, input, label };
  }
  const titles = new Map([["", field.has_default ? "default" : "any"]]);
  field.values.forEach((one) => titles.set(one, one));
  titles.set(field.has_default ? "*" : "-", field.has_default ? "any" : "none");
  titles.set(value, titles.get(value) ?? value);
  const options = [...titles].map(([one, title]) => element("option", { value: one, selected: one === value }, title));
  const input = element("select", { id }, options);
  return { field, input, label: element("div", {}, element("label", { for: id }, caption), input) };
}

/**
 * @param {Listing} listing
 * @param {Context} context
 * @returns {Content}
 */
function results({ readings, is_capped, reason }, context) {
  if (reason) {
    return [reasonNotice("No form: ", reason, context.address), expectation(context.address)];
  }
  const body = element("tbody");
  const more = element("button", { type: "button" }, "Show more");
  const drawMore = () => {
    const next = readings.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE);
    body.append(...next.map((reading) => resultRow(reading, context)));
    more.hidden = body.rows.length === readings.length;
  };
  more.addEventListener("click", drawMore);
  drawMore();
  const headers = ["Form", "Lemma", "Features", "More"].map((name) => element("th", { scope: "col" }, name));
  const download = csvButton("forms", () => rowsOf(readings, context.fields));
  return [
    element("div", { class: "title" }, element("h2", {}, counted(readings.length, "form")), download),
    is_capped && cappedNotice(),
    scrolling("Forms", element("table", { class: "forms" }, element("thead", {}, element("tr", {}, headers)), body)),
    more,
    expectation(context.address),
  ];
}

/**
 * @param {Reading} reading
 * @param {Context} context
 */
function resultRow({ id, form, fields: own, romanised, is_unlisted }, { address, fields }) {
  // A query of bare values would be taken for a word.
  const subject = isQuery(address.q) ? address.q : form;
  const lemma = own.lemma ?? own.root;
  return element(
    "tr",
    {},
    element("td", {}, written(form, "form"), romanisation(romanised.form, form)),
    element(
      "td",
      {},
      lemma && written(lemma, "root"),
      own.gloss && written(own.gloss, "gloss"),
      guessMark(is_unlisted),
    ),
    element("td", {}, featureList(own, fields)),
    element("td", {}, readingLinks(subject, id)),
  );
}

/** @param {Address} address */
function expectation({ q }) {
  const input = element("input", { required: true, dir: "auto", autocomplete: "off" });
  const label = element("label", {}, "A form that you expected ", input);
  const form = element("form", { class: "expectation" }, label, element("button", {}, "Why not?"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(href({ view: "why", q, expect: input.value }));
  });
  return form;
}

/**
 * @param {Reading[]} readings
 * @param {Field[]} fields
 */
function rowsOf(readings, fields) {
  const used = new Set(readings.flatMap((reading) => Object.keys(reading.fields)));
  const names = [...new Set([...fields.map((field) => field.name), ...used])].filter((name) => used.has(name));
  const row = (/** @type {Reading} */ reading) => [
    reading.form,
    ...names.map((name) => valueOf(reading.fields, name)),
    reading.is_unlisted ? "yes" : "",
  ];
  return [["form", ...names, "unlisted"], ...readings.map(row)];
}
