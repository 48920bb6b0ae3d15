// One reading, with a tab each for its derivation, its paradigm and its root.

import { isQuery, link, subjectOf } from "./address.js";
import { Refusal } from "./api.js";
import { derivationSections } from "./derivation.js";
import { element } from "./dom.js";
import { rootView } from "./entries.js";
import { featureList, guessMark, sense } from "./features.js";
import { generateView } from "./generate.js";
import { dividedForm } from "./morphs.js";
import { paradigmSections } from "./paradigm.js";
import { readView } from "./read.js";
import { romanisation, written } from "./writing.js";

const NOT_FOUND = 404;

/**
 * @param {Context} context
 * @returns {Promise<Content>}
 */
export async function detailView(context) {
  try {
    return await chosenTab(context);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === NOT_FOUND)) {
      throw error;
    }
    const notice = element("p", { class: "notice warning" }, "The grammar now lacks this reading. It gives this:");
    const whole = { ...context, address: { ...context.address, view: "", reading: "" } };
    return [notice, await (isQuery(whole.address.q) ? generateView(whole) : readView(whole))];
  }
}

/**
 * @param {Context} context
 * @returns {Promise<Content>}
 */
async function chosenTab(context) {
  const { address, ask } = context;
  const chosen = { ...subjectOf(address), reading: address.reading };
  if (address.view === "derivation") {
    const { reading, derivation } = await ask("derivation", chosen);
    return [head(reading, context, dividedForm(reading.form, derivation.morphs)), derivationSections(derivation)];
  }
  if (address.view === "paradigm") {
    const answer = await ask("paradigm", { ...chosen, script: address.script });
    return [head(answer.reading, context), paradigmSections(answer, context)];
  }
  const { readings } = await ask("word" in chosen ? "analyze" : "generate", subjectOf(address));
  const reading = readings.find(({ id }) => id === address.reading);
  if (!reading?.fields.root) {
    throw new Refusal("the grammar has no such reading with a root", NOT_FOUND);
  }
  return [head(reading, context), await rootView(reading.fields.root, context, reading.fields.lemma)];
}

/**
 * @param {Reading} reading
 * @param {Context} context
 * @param {Content} [morphs]
 */
function head({ id, form, fields: own, romanised, is_unlisted }, { address, fields }, morphs) {
  const tab = (/** @type {string} */ view, /** @type {string} */ title) => {
    const made = link({ q: address.q, view, reading: id }, title);
    made.id = `tab-${view}`;
    made.ariaCurrent = view === address.view ? "page" : null;
    return made;
  };
  return [
    element(
      "div",
      { class: "detail" },
      element("h2", {}, written(form, "headword")),
      element(
        "div",
        { class: "about" },
        element("span", {}, romanisation(romanised.form, form), guessMark(is_unlisted)),
        element("span", {}, own.lemma && written(own.lemma, "root"), " ", sense(own, fields)),
        featureList(own, fields),
      ),
      morphs,
    ),
    element(
      "nav",
      { class: "tabs", "aria-label": "This reading" },
      tab("derivation", "Derivation"),
      tab("paradigm", "Paradigm"),
      own.root && tab("root", "Root"),
      link({ q: address.q }, "All readings"),
    ),
  ];
}
