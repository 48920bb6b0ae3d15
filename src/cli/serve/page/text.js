// A text, with the likeliest lemma and its gloss under each word.

import { go, href } from "./address.js";
import { csvButton } from "./csv.js";
import { failureNotice } from "./diagnostics.js";
import { counted, element, fill } from "./dom.js";
import { readingsOf } from "./word.js";
import { directionOf, languageOf, written } from "./writing.js";

// The browser lays out only the passages that are on the screen. A long paragraph is cut at the end of a sentence
// after the first number of words, and anywhere after the second.
const SHORTEST_PASSAGE = 60;
const LONGEST_PASSAGE = 250;
const SENTENCE_END = /[.!?؟۔܀܁܂]\s*$/u;

/** @typedef {{direction: string | null, node: Node | string}} Piece A word, or what stands between two. */

export class TextView {
  /**
   * @param {Token[]} tokens
   * @param {Context} context
   */
  constructor(tokens, { address, edition }) {
    this.text = address.q;
    this.edition = edition;
    this.words = tokens.filter((token) => token.is_word);
    this.buttons = this.words.map(wordButton);
    /** The one that the Tab key stops at. The arrow keys go on from there. */
    this.stop = this.buttons[0];
    this.stop.tabIndex = 0;
    /** @type {HTMLElement | undefined} */
    this.chosen = undefined;
    this.panel = element("aside", { class: "panel", "aria-label": "Readings", tabindex: "-1" });
    const passages = element("div", { class: "passages" }, passagesOf(tokens, this.buttons).map(passageElement));
    const download = csvButton("text", () => rowsOf(this.words));
    const title = element(
      "div",
      { class: "title" },
      element("p", { class: "summary" }, summaryOf(this.words)),
      download,
    );
    this.root = element("div", { class: "text" }, element("div", {}, title, passages), this.panel);
    passages.addEventListener("click", (event) => this.onClick(event));
    passages.addEventListener("keydown", (event) => this.onArrow(event));
    this.root.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
  }

  /**
   * Shows the readings of the word that the address names.
   * @param {Context} context
   */
  async choose(context) {
    const at = Number(context.address.at) - 1;
    this.chosen?.removeAttribute("aria-current");
    this.chosen = this.buttons[at];
    this.root.classList.toggle("has-choice", this.chosen !== undefined);
    if (!this.chosen) {
      const hint = "Choose a word to see all its readings. The arrow keys go from word to word.";
      fill(this.panel, element("p", { class: "hint" }, hint));
      return;
    }
    this.chosen.setAttribute("aria-current", "true");
    this.stopAt(this.chosen);
    const word = this.words[at].text;
    const chosen = this.chosen;
    const readings = await context
      .ask("analyze", { word })
      .then((all) => readingsOf(word, all, context), failureNotice);
    if (chosen === this.chosen) {
      const close = element("button", { type: "button", class: "close" }, "Close");
      close.addEventListener("click", () => this.close());
      fill(this.panel, element("div", { class: "title" }, element("h2", {}, written(word, "form")), close), readings);
      this.panel.scrollTop = 0;
    }
  }

  close() {
    this.chosen?.focus();
    go(href({ q: this.text }));
  }

  /** @param {HTMLButtonElement | HTMLElement} button */
  stopAt(button) {
    this.stop.tabIndex = -1;
    this.stop = /** @type {HTMLButtonElement} */ (button);
    this.stop.tabIndex = 0;
  }

  /**
   * @param {Event} event
   * @returns {number} -1 if it was on no word.
   */
  positionOf({ target }) {
    const button = target instanceof Element ? target.closest("button") : null;
    return button ? this.buttons.indexOf(button) : -1;
  }

  /** @param {MouseEvent} event */
  onClick(event) {
    const at = this.positionOf(event);
    if (at >= 0) {
      go(href({ q: this.text, at: String(at + 1) }));
    }
  }

  /** @param {KeyboardEvent} event */
  onArrow(event) {
    const at = this.positionOf(event);
    if (at < 0 || event.altKey || event.ctrlKey || event.metaKey) {
      return;
    }
    const leftward = this.buttons[at].closest("p")?.dir === "rtl" ? 1 : -1;
    const targets = new Map([
      ["ArrowLeft", at + leftward],
      ["ArrowRight", at - leftward],
      ["Home", 0],
      ["End", this.buttons.length - 1],
    ]);
    const next = this.buttons[targets.get(event.key) ?? -1];
    if (next) {
      event.preventDefault();
      this.stopAt(next);
      next.focus();
    }
  }
}

/** @param {Token} token */
function wordButton({ text, lemmas = 0, likeliest }) {
  const lang = languageOf(text);
  const typed = element("span", { class: "typed", dir: "auto", lang }, text);
  if (!likeliest) {
    const mark = element("span", { class: "gloss" }, "unknown");
    return element("button", { type: "button", class: "token unknown", tabindex: "-1" }, typed, mark);
  }
  const others = lemmas > 1 && element("span", { class: "others", title: counted(lemmas, "lemma") }, `+${lemmas - 1}`);
  const gloss = likeliest.gloss ?? (likeliest.is_unlisted ? "guessed" : "");
  return element(
    "button",
    { type: "button", class: likeliest.is_unlisted ? "token unlisted" : "token", tabindex: "-1" },
    typed,
    element("span", { class: "headword" }, written(likeliest.lemma ?? likeliest.root ?? likeliest.form), others),
    element("span", { class: "gloss", dir: "auto", title: gloss }, gloss),
  );
}

/**
 * @param {Token[]} tokens
 * @param {HTMLElement[]} buttons One for each word.
 * @returns {Piece[][]}
 */
function passagesOf(tokens, buttons) {
  /** @type {Piece[][]} */
  const passages = [[]];
  const add = (/** @type {Piece} */ piece) => passages[passages.length - 1].push(piece);
  let next = 0;
  let start = 0;
  const cut = () => {
    passages.push([]);
    start = next;
  };
  for (const { text, is_word } of tokens) {
    if (is_word) {
      add({ direction: directionOf(text), node: buttons[next] });
      next += 1;
      continue;
    }
    for (const [number, line] of text.split(/[\r\n]+/).entries()) {
      if (number > 0) {
        cut();
      }
      // A number that follows a word runs with it, as in "Nations 1948".
      const [figures] = line.match(/^ ?\d+([.,:]\d+)*/) ?? [""];
      const last = passages[passages.length - 1].at(-1);
      if (figures) {
        add({ direction: last?.direction ?? null, node: figures });
      }
      add({ direction: null, node: line.slice(figures.length) });
    }
    if (next - start >= (SENTENCE_END.test(text) ? SHORTEST_PASSAGE : LONGEST_PASSAGE)) {
      cut();
    }
  }
  return passages.filter((pieces) => pieces.some(({ node }) => typeof node !== "string" || node.trim()));
}

/**
 * It runs as most of its words do. To the browser a button has no direction, so each run of the other words is
 * given its own.
 * @param {Piece[]} pieces
 */
function passageElement(pieces) {
  const count = (/** @type {string} */ direction) => pieces.filter((piece) => piece.direction === direction).length;
  const dir = count("rtl") >= count("ltr") ? "rtl" : "ltr";
  const passage = element("p", { class: "passage", dir });
  /** @type {HTMLElement | null} */
  let run = null;
  for (const [at, { direction, node }] of pieces.entries()) {
    if ((direction ?? pieces[at + 1]?.direction ?? dir) === dir) {
      run = null;
    } else if (direction && !run) {
      run = passage.appendChild(element("span", { dir: direction }));
    }
    (run ?? passage).append(node);
  }
  return passage;
}

/** @param {Token[]} words */
function summaryOf(words) {
  const unknown = words.filter((word) => !word.likeliest).length;
  return `${counted(words.length, "word")}, ${unknown === 0 ? "none" : unknown.toLocaleString("en")} unknown`;
}

/** @param {Token[]} words */
function rowsOf(words) {
  const row = (/** @type {Token} */ { text, likeliest: own }) =>
    [text, own?.form, own?.lemma, own?.root, own?.gloss, own?.is_unlisted ? "yes" : ""].map((cell) => cell ?? "");
  return [["word", "form", "lemma", "root", "gloss", "unlisted"], ...words.map(row)];
}
