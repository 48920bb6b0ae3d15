// Building elements. Text only ever becomes text nodes, so nothing that a user writes can become markup.

/**
 * An attribute that is `false` or `undefined` is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | undefined>} attributes
 * @param {...Content} content
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...content) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) {
      made.setAttribute(name, value === true ? "" : value);
    }
  }
  append(made, content);
  return made;
}

/**
 * @param {Element} parent
 * @param {Content} content
 */
function append(parent, content) {
  if (Array.isArray(content)) {
    content.forEach((part) => append(parent, part));
  } else if (content) {
    parent.append(content);
  }
}

/**
 * @param {Element} parent
 * @param {...Content} content
 */
export function fill(parent, ...content) {
  parent.replaceChildren();
  append(parent, content);
}

/**
 * One of the elements of index.html.
 * @param {string} selector
 */
export function part(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * @param {Content[]} items
 * @param {string} separator
 * @returns {Content[]}
 */
export function joined(items, separator) {
  return items.filter(Boolean).flatMap((item, at) => (at === 0 ? [item] : [separator, item]));
}

/**
 * `2 readings`.
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Loading the browser's own formats would delay a text by a tenth of a second.
 * @param {number} count
 */
export function withCommas(count) {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/**
 * What is too wide for the screen scrolls by itself, by keyboard too.
 * @param {string} label
 * @param {Content} content
 */
export function scrolling(label, content) {
  return element("div", { class: "scrolling", tabindex: "0", role: "group", "aria-label": label }, content);
}
