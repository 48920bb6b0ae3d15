// Text in the grammar's script: its direction and its font.

import { element } from "./dom.js";
import { noticeMissingFont } from "./fonts.js";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}]/u;

/**
 * That of its first letter.
 * @param {string} text
 */
export function directionOf(text) {
  return RIGHT_TO_LEFT.test(text.match(/\p{L}/u)?.[0] ?? text) ? "rtl" : "ltr";
}

/**
 * The tag by which the style sheet chooses a font.
 * @param {string} text
 */
export function languageOf(text) {
  if (/\p{Script=Syriac}/u.test(text)) {
    noticeMissingFont("syr");
    return "syr";
  }
  if (/\p{Script_Extensions=Arabic}/u.test(text) && directionOf(text) === "rtl") {
    noticeMissingFont("ar");
    return "ar";
  }
  return undefined;
}

/**
 * Text that keeps its own direction, whatever stands around it.
 * @param {string} text
 * @param {string} [kind]
 */
export function written(text, kind) {
  return element("bdi", { class: kind, lang: languageOf(text) }, text);
}

/**
 * Nothing if the script is Latin anyway.
 * @param {string | null} latin
 * @param {string} native
 */
export function romanisation(latin, native) {
  return latin && latin !== native ? element("i", { class: "romanised", dir: "ltr" }, latin) : null;
}

/**
 * An English sentence or a query, in which each right-to-left word keeps its place.
 * @param {string} text
 * @returns {Content}
 */
export function prose(text) {
  const parts = text.split(/([\u0590-\u08ff][\u0590-\u08ff\p{M}\u200c\u200d+]*)/u);
  return parts.map((part, at) => (at % 2 === 1 ? written(part, "inline") : part));
}
