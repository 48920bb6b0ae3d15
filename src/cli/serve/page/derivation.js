// How a word comes about: its tapes with the association lines, and each rule with its source.

import { isQuery } from "./address.js";
import { reasonNotice } from "./diagnostics.js";
import { counted, element, scrolling } from "./dom.js";
import { dividedForm } from "./morphs.js";
import { prose } from "./writing.js";

/** @param {Derivation} derivation */
export function derivationSections({ svg, rules, steps }) {
  const ruleItems = rules.map(({ name, source }) => element("li", {}, ruleWithSources(name, source ? [source] : [])));
  const stepItems = steps.map((step, at) =>
    element(
      "li",
      {},
      element("p", { class: "symbols" }, symbolsAfter(steps[at - 1]?.result ?? step.result, step.result)),
      ruleWithSources(at === 0 ? "What the partitions give" : step.name, step.sources),
    ),
  );
  return element(
    "div",
    { class: "derivation" },
    scrolling("The tapes", diagram(svg)),
    element(
      "div",
      { class: "columns" },
      element("section", {}, element("h3", {}, "Partition rules"), element("ol", { class: "rules" }, ruleItems)),
      steps.length > 1 &&
        element("section", {}, element("h3", {}, "Rewrite rules"), element("ol", { class: "steps" }, stepItems)),
    ),
  );
}

/**
 * The library has escaped its text, and the page's policy would run no script in it.
 * @param {string} svg
 */
function diagram(svg) {
  const drawing = document.importNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, true);
  drawing.setAttribute("class", "tapes");
  drawing.setAttribute("role", "img");
  drawing.setAttribute("aria-label", "The tapes with their association lines");
  return drawing;
}

/**
 * @param {string} name
 * @param {RuleSource[]} sources
 */
function ruleWithSources(name, sources) {
  if (sources.length === 0) {
    return element("p", { class: "rule-name" }, name);
  }
  return sources.map((source) => [
    element("p", { class: "rule-name" }, source.name, " ", element("span", { class: "place" }, prose(source.place))),
    element("pre", { class: "source" }, source.text.split("\n").map(sourceLine)),
  ]);
}

/** @param {string} line */
function sourceLine(line) {
  const isAside = /^\s*(\/\/|example\s)/.test(line);
  return element("span", { class: isAside ? "line aside" : "line" }, prose(line), "\n");
}

/**
 * The symbols of `after`, with a mark from its first change to its last.
 * @param {string} before
 * @param {string} after
 */
function symbolsAfter(before, after) {
  if (before === after) {
    return prose(after);
  }
  const old = before.split(" ");
  const changed = after.split(" ");
  const start = [];
  const end = [];
  while (old.length > 0 && old[0] === changed[0]) {
    old.shift();
    start.push(changed.shift());
  }
  while (old.length > 0 && old.at(-1) === changed.at(-1)) {
    old.pop();
    end.unshift(changed.pop());
  }
  return [prose(start.join(" ")), " ", element("mark", {}, prose(changed.join(" ") || "∅")), " ", prose(end.join(" "))];
}

/**
 * Why a word or a form that is expected is not generated, or else how it is.
 * @param {Context} context
 */
export async function whyView({ address, ask }) {
  const { q, expect } = address;
  const { results, reason, derivations } = await ask(
    "explain",
    expect || isQuery(q) ? { query: q, expect } : { word: q },
  );
  const article = (/** @type {Derivation} */ derivation) =>
    element(
      "article",
      { class: "attempt" },
      element("h2", {}, reason ? "The nearest derivation" : dividedForm(derivation.form, derivation.morphs)),
      element("p", { class: "summary" }, prose(derivation.features)),
      derivationSections(derivation),
    );
  const found = `The grammar generates this in ${counted(results, "way")}`;
  const shown = results > derivations.length ? `; here are the first ${derivations.length}.` : ".";
  return [
    reason ? reasonNotice("", reason, address) : element("p", { class: "notice" }, found + shown),
    derivations.map(article),
  ];
}
