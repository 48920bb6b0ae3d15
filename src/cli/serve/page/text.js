// A text, beside the readings of the word that is chosen in it.

import { go, href } from "./address.js";
import { csvButton } from "./csv.js";
import { failureNotice } from "./diagnostics.js";
import { counted, element, fill, withCommas } from "./dom.js";
import { Passages } from "./passages.js";
import { readingsOf } from "./word.js";
import { written } from "./writing.js";

export class TextView {
  /**
   * @param {Token[]} tokens
   * @param {Context} context
   */
  constructor(tokens, { address, edition }) {
    this.text = address.q;
    this.edition = edition;
    this.words = tokens.filter((token) => token.is_word);
    this.passages = new Passages(tokens);
    /** The one that the Tab key stops at. The arrow keys go on from there. */
    this.stop = this.passages.buttons[0];
    this.stop.tabIndex = 0;
    /** @type {HTMLButtonElement | undefined} */
    this.chosen = undefined;
    this.panel = element("aside", { class: "panel", "aria-label": "Readings", tabindex: "-1" });
    const passages = this.passages.root;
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
    this.chosen = this.passages.buttonAt(at);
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

  /** @param {HTMLButtonElement} button */
  stopAt(button) {
    this.stop.tabIndex = -1;
    this.stop = button;
    this.stop.tabIndex = 0;
  }

  /**
   * @param {Event} event
   * @returns {number} -1 if it was on no word.
   */
  positionOf({ target }) {
    const button = target instanceof Element ? target.closest("button") : null;
    return button ? this.passages.buttons.indexOf(button) : -1;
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
    const leftward = this.passages.buttons[at].closest("p")?.dir === "rtl" ? 1 : -1;
    const targets = new Map([
      ["ArrowLeft", at + leftward],
      ["ArrowRight", at - leftward],
      ["Home", 0],
      ["End", this.words.length - 1],
    ]);
    const next = this.passages.buttonAt(targets.get(event.key) ?? -1);
    if (next) {
      event.preventDefault();
      this.stopAt(next);
      next.focus();
    }
  }
}

/** @param {Token[]} words */
function summaryOf(words) {
  const unknown = words.filter((word) => !word.likeliest).length;
  return `${counted(words.length, "word")}, ${unknown === 0 ? "none" : withCommas(unknown)} unknown`;
}

/** @param {Token[]} words */
function rowsOf(words) {
  const row = (/** @type {Token} */ { text, likeliest: own }) =>
    [text, own?.form, own?.lemma, own?.root, own?.gloss, own?.is_unlisted ? "yes" : ""].map((cell) => cell ?? "");
  return [["word", "form", "lemma", "root", "gloss", "unlisted"], ...words.map(row)];
}
