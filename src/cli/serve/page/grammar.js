// For those who write a grammar: its errors, its warnings and its failing examples.

import { link } from "./address.js";
import { diagnosticItem } from "./diagnostics.js";
import { counted, element, joined } from "./dom.js";
import { prose, written } from "./writing.js";

/**
 * @param {Status} status
 * @param {Check | undefined} check
 */
export function grammarView(status, check) {
  const isOld = status.answering !== status.revision;
  return element(
    "div",
    { class: "grammar" },
    element("section", { id: "errors" }, element("h2", {}, "Compiling"), compilation(status)),
    status.answering !== null && [
      isOld && element("p", { class: "hint" }, "What follows is of the last grammar that compiled."),
      element("section", { id: "examples" }, element("h2", {}, "Examples"), examples(check?.examples)),
      element("section", { id: "warnings" }, element("h2", {}, "Warnings"), warnings(check?.warnings)),
    ],
    element("section", {}, element("h2", {}, "Files"), files(status)),
  );
}

/** @param {string} text */
function pending(text) {
  return element("p", { class: "pending" }, text);
}

/** @param {string} text */
function success(text) {
  return element("p", { class: "success" }, text);
}

/**
 * @param {Status} status
 * @returns {Content}
 */
function compilation({ state, errors, answering }) {
  if (state === "compiling") {
    return pending("Compiling…");
  }
  if (state === "ready") {
    return success("The grammar compiles.");
  }
  const answers = answering !== null && element("p", {}, "The last good machine goes on answering.");
  return [answers, errors.map(diagnosticItem)];
}

/**
 * @param {Check["examples"] | undefined} outcome
 * @returns {Content}
 */
function examples(outcome) {
  if (!outcome) {
    return pending("Testing…");
  }
  const { count, failing, errors } = outcome;
  if (errors.length > 0) {
    return errors.map(diagnosticItem);
  }
  if (count === 0) {
    return element("p", {}, "The grammar has no examples.");
  }
  const tally = `${count - failing.length} of ${counted(count, "example")} ${count === 1 ? "passes" : "pass"}.`;
  return failing.length === 0 ? success(tally) : [element("p", {}, tally), failing.map(failingItem)];
}

/**
 * Each form leads to why it is generated, or why not.
 * @param {FailingExample} example
 */
function failingItem({ place, query, missing, surplus, is_capped }) {
  const forms = (/** @type {string} */ title, /** @type {string[]} */ own) => {
    const links = own.map((form) => link({ view: "why", q: query, expect: form }, written(form, "form")));
    return own.length > 0 && element("p", {}, element("strong", {}, title), joined(links, " "));
  };
  return element(
    "div",
    { class: "notice error" },
    element("p", {}, link({ view: "generate", q: query }, element("code", {}, prose(query || "all words")))),
    element("p", { class: "place" }, prose(place)),
    forms("missing: ", missing),
    forms("surplus: ", surplus),
    is_capped && element("p", {}, "The query has more results than the limit, so not all surplus forms are known."),
  );
}

/**
 * @param {Diagnostic[] | null | undefined} all
 * @returns {Content}
 */
function warnings(all) {
  if (!all) {
    return pending("Looking for conflicts, idle rules and entries without words…");
  }
  return [all.every((one) => one.severity === "note") && success("There are no warnings."), all.map(diagnosticItem)];
}

/**
 * @param {Status} status
 * @returns {Content}
 */
function files({ grammar, is_shipped, files }) {
  const copying = element("code", {}, `wazn export ${grammar} --to sources -o FOLDER`);
  return [
    is_shipped && element("p", {}, "This grammar is part of wazn. ", copying, " makes a copy that you can edit."),
    files.length > 0 && element("p", {}, "It is compiled again whenever one of these is saved:"),
    element(
      "ul",
      { class: "files" },
      files.map((file) => element("li", {}, prose(file))),
    ),
  ];
}
