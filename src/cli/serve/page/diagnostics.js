// Errors, warnings, and the reasons why there is no result.

import { link } from "./address.js";
import { element } from "./dom.js";
import { prose } from "./writing.js";

/**
 * A message, with what it has in backticks as code.
 * @param {string} message
 * @returns {Content}
 */
function worded(message) {
  const parts = message.split(/`([^`\n]+)`/);
  return parts.map((part, at) => (at % 2 === 1 ? element("code", {}, prose(part)) : prose(part)));
}

/**
 * With the line of its file, and the fault marked.
 * @param {Pick<Diagnostic, "severity" | "message" | "place">} diagnostic
 */
export function diagnosticItem({ severity, message, place }) {
  return element(
    "div",
    { class: `notice ${severity}` },
    element("p", { class: "message" }, element("strong", {}, `${severity}: `), worded(message)),
    place && element("p", { class: "place" }, prose(`${place.file}:${place.line}:${place.column}`)),
    place && element("pre", {}, prose(place.before), element("mark", {}, prose(place.marked)), prose(place.after)),
  );
}

/**
 * @param {string} lead
 * @param {Diagnostic} reason
 * @param {Address} address
 * @param {Content} [more]
 */
export function reasonNotice(lead, reason, address, more) {
  const guessing = reason.guess_may_help && link({ ...address, guess: "1" }, "Guess an unlisted root or stem");
  return element(
    "div",
    { class: "notice reason" },
    element("p", { class: "message" }, element("strong", {}, lead), worded(reason.message)),
    element("p", { class: "actions" }, guessing, more),
  );
}

/**
 * Nothing for a request that the page has given up itself.
 * @param {unknown} error
 */
export function failureNotice(error) {
  if (error instanceof DOMException && error.name === "AbortError") {
    return null;
  }
  // That is what `fetch` throws when nobody answers.
  const cause = error instanceof TypeError ? `the server does not answer (${error.message})` : error;
  const message = cause instanceof Error ? cause.message : String(cause);
  return diagnosticItem({ severity: "error", message, place: null });
}

export function cappedNotice() {
  const message = "there are more forms than the limit allows; narrow the query, or raise `--max-results`";
  return diagnosticItem({ severity: "warning", message, place: null });
}
