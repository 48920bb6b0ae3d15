// The state of the page, which is all in its address.

import { element } from "./dom.js";

/** @type {(keyof Address)[]} */
const KEYS = ["q", "view", "at", "reading", "expect", "script", "guess"];

/** @returns {Address} */
export function currentAddress() {
  const parameters = new URLSearchParams(location.search);
  return /** @type {Address} */ (Object.fromEntries(KEYS.map((key) => [key, parameters.get(key) ?? ""])));
}

/**
 * Guessing stays as it is, unless `address` says otherwise.
 * @param {Partial<Address>} address
 */
export function href(address) {
  // This is asked for each link, and decoding a long text each time would be slow.
  const isGuessing = /[?&]guess=1(&|$)/.test(location.search);
  const whole = { guess: isGuessing ? "1" : "", ...address };
  const parameters = new URLSearchParams();
  for (const key of KEYS) {
    const value = whole[key];
    if (value) {
      parameters.set(key, value);
    }
  }
  const query = parameters.toString();
  return query ? `/?${query}` : "/";
}

/**
 * @param {Partial<Address>} address
 * @param {...Content} content
 */
export function link(address, ...content) {
  return element("a", { href: href(address) }, content);
}

/**
 * Goes to an address of this page, without loading it again.
 * @param {string} target
 */
export function go(target) {
  if (target !== location.pathname + location.search) {
    history.pushState(null, "", target);
  }
  dispatchEvent(new Event("navigated"));
}

/**
 * Whether `text` is one line of terms, such as `perfect root=ktb`, and no prose.
 * @param {string} text
 */
export function isQuery(text) {
  return /^([\w|'"-]+ +)*[\p{L}\p{N}_-]+!?=.*$/u.test(text.trim());
}

/**
 * The parameter that gives the readings of `q`.
 * @param {Address} address
 * @returns {Record<string, string>}
 */
export function subjectOf({ q }) {
  return isQuery(q) ? { query: q } : { word: q };
}
