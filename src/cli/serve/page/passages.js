// A text as lines of words, each with its lemma and gloss below it.
//
// It is cut into passages. The first are drawn at once and the others soon after, and the browser lays out only
// those that are on the screen. So a long text appears nearly as fast as a short one.

import { counted, element } from "./dom.js";
import { directionOf, languageOf, written } from "./writing.js";

// In words. A long paragraph is cut at the end of a sentence after the first number, and anywhere after the second.
const SHORTEST_PASSAGE = 60;
const LONGEST_PASSAGE = 150;
const WORDS_AT_ONCE = 300;
const SENTENCE_END = /[.!?؟۔܀܁܂]\s*$/u;

/**
 * A word, or text between two words.
 * @typedef {{direction: string | null, content: Token | string}} Piece
 */

export class Passages {
  /** @param {Token[]} tokens */
  constructor(tokens) {
    this.root = element("div", { class: "passages" });
    /**
     * One for each word that is drawn.
     * @type {HTMLButtonElement[]}
     */
    this.buttons = [];
    this.undrawn = cutIntoPassages(tokens);
    this.drawMore();
  }

  drawMore() {
    this.buttonAt(this.buttons.length + WORDS_AT_ONCE);
    this.root.ariaBusy = String(this.undrawn.length > 0);
    if (this.undrawn.length > 0) {
      requestAnimationFrame(() => setTimeout(() => this.drawMore()));
    }
  }

  /**
   * It draws the text up to that word.
   * @param {number} position
   * @returns {HTMLButtonElement | undefined}
   */
  buttonAt(position) {
    while (this.buttons.length <= position && this.undrawn.length > 0) {
      this.draw(this.undrawn.shift() ?? []);
    }
    return this.buttons[position];
  }

  /**
   * A passage runs as most of its words do. To the browser a button has no direction, so each run of the other
   * words is given its own.
   * @param {Piece[]} pieces
   */
  draw(pieces) {
    const count = (/** @type {string} */ direction) => pieces.filter((piece) => piece.direction === direction).length;
    const dir = count("rtl") >= count("ltr") ? "rtl" : "ltr";
    const passage = element("p", { class: "passage", dir });
    /** @type {HTMLElement | null} */
    let run = null;
    for (const [at, { direction, content }] of pieces.entries()) {
      if ((direction ?? pieces[at + 1]?.direction ?? dir) === dir) {
        run = null;
      } else if (direction && !run) {
        run = passage.appendChild(element("span", { dir: direction }));
      }
      if (typeof content === "string") {
        (run ?? passage).append(content);
      } else {
        this.buttons.push((run ?? passage).appendChild(wordButton(content)));
      }
    }
    this.root.append(passage);
  }
}

/** @param {Token[]} tokens */
function cutIntoPassages(tokens) {
  /** @type {Piece[][]} */
  const passages = [];
  /** @type {Piece[]} */
  let pieces = [];
  let words = 0;
  const cut = () => {
    if (pieces.some(({ content }) => typeof content !== "string" || content.trim())) {
      passages.push(pieces);
    }
    pieces = [];
    words = 0;
  };
  for (const token of tokens) {
    if (token.is_word) {
      pieces.push({ direction: directionOf(token.text), content: token });
      words += 1;
      continue;
    }
    for (const [number, line] of token.text.split(/[\r\n]+/).entries()) {
      if (number > 0) {
        cut();
      }
      // A number that follows a word runs with it, as in "John 1:1".
      const [figures] = line.match(/^ ?\d+([.,:]\d+)*/) ?? [""];
      if (figures) {
        pieces.push({ direction: pieces.at(-1)?.direction ?? null, content: figures });
      }
      pieces.push({ direction: null, content: line.slice(figures.length) });
    }
    if (words >= (SENTENCE_END.test(token.text) ? SHORTEST_PASSAGE : LONGEST_PASSAGE)) {
      cut();
    }
  }
  cut();
  return passages;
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
