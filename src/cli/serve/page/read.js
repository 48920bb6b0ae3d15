// What the box takes: a word, a text, a root or a lemma. A single word is tried as all that it can be.

import { link } from "./address.js";
import { counted, element, joined } from "./dom.js";
import { entryList, noSuchRoot, wordsOfRoot } from "./entries.js";
import { TextView } from "./text.js";
import { readingsOf, romanisationHint } from "./word.js";
import { written } from "./writing.js";

/** As `k-t-b`, `q r '` or `ك ت ب`. */
const SPELT_OUT_ROOT = /^[\p{L}'`]\p{M}*([\s\-‐‑–.·]+[\p{L}'`]\p{M}*){1,5}$/u;
/** Nothing but a root is written as `sh-r-b`. */
const HYPHENATED_ROOT = /^[^\s-]{1,2}(-[^\s-]{1,2}){2,4}$/u;
const SUGGESTED = 8;

/**
 * It is kept, so that a long text is not read again for each word that is chosen.
 * @type {TextView | undefined}
 */
let lastText;

/**
 * @param {Context} context
 * @returns {Promise<Content>}
 */
export async function readView(context) {
  const { q } = context.address;
  const typed = q.trim();
  if (typed === "") {
    return welcome(context.fields);
  }
  if (lastText?.text !== q || lastText.edition !== context.edition) {
    const mayBeRoot = HYPHENATED_ROOT.test(typed) || SPELT_OUT_ROOT.test(typed);
    const found = await (mayBeRoot ? speltOutRoot(typed, context) : looselyTypedWord(typed, context));
    if (found) {
      return found;
    }
    const { tokens } = await context.ask("text", { text: q });
    const words = tokens.filter((token) => token.is_word);
    if (words.length === 0) {
      return element("p", { class: "notice" }, "There is no word in this.");
    }
    if (words.length === 1) {
      return wordView(words[0].text, context);
    }
    lastText = new TextView(tokens, context);
  }
  const view = lastText;
  await view.choose(context);
  return view.root;
}

/**
 * A root that is spelt out, which as running text would be a row of words.
 * @param {string} typed
 * @param {Context} context
 * @returns {Promise<Content>} Nothing if it may be a text after all.
 */
async function speltOutRoot(typed, context) {
  for (const root of new Set([typed, typed.toLowerCase()])) {
    const words = await wordsOfRoot(root, context);
    if (words) {
      return words;
    }
  }
  return HYPHENATED_ROOT.test(typed) ? [noSuchRoot(typed), romanisationHint(typed, context.fields)] : null;
}

/**
 * A word such as `Al-kitābu`, which is known only without its capitals and hyphens.
 * @param {string} typed
 * @param {Context} context
 * @returns {Promise<Content>} Nothing if it is no such word.
 */
async function looselyTypedWord(typed, context) {
  const plain = typed.toLowerCase().replaceAll("-", "");
  if (plain === typed || plain === "" || /\s/.test(typed)) {
    return null;
  }
  const isKnown = async (/** @type {string} */ word) => (await context.ask("analyze", { word })).readings.length > 0;
  if ((await isKnown(typed)) || !(await isKnown(plain))) {
    return null;
  }
  return wordView(plain, context);
}

/**
 * @param {string} word
 * @param {Context} context
 * @returns {Promise<Content>}
 */
async function wordView(word, context) {
  const listing = await context.ask("analyze", { word });
  // Any three letters would be guessed to be a root.
  /** @type {Context} */
  const listed = { ...context, ask: (name, parameters) => context.ask(name, { ...parameters, guess: "0" }) };
  const root = await wordsOfRoot(word, listed);
  if (listing.readings.length === 0) {
    // A lexicon may cite an entry by a form that the grammar does not generate.
    const lemmas = await listed.ask("entries", { lemma: word });
    if (root || lemmas.entries.length > 0) {
      return [lemmas.entries.length > 0 && entryList("Lemmas", lemmas, context), root];
    }
  }
  const count = listing.readings.length;
  const title = element("h2", {}, count > 0 && `${counted(count, "reading")} of `, written(word, "form"));
  const readings = element("div", {}, element("div", { class: "title" }, title), readingsOf(word, listing, context));
  return element("div", { class: "word" }, readings, root);
}

/** @param {Field[]} fields */
function welcome(fields) {
  const roots = fields.find((field) => field.is_tape && field.name === "root")?.values ?? [];
  const step = Math.ceil(roots.length / SUGGESTED);
  const suggested = roots.filter((_, at) => at % step === 0);
  const links = suggested.map((root) => link({ q: root, view: "root" }, written(root, "root")));
  return element(
    "section",
    { class: "welcome" },
    element(
      "p",
      {},
      "Type or paste in the script, with or without the points, or in the romanisation that results show.",
    ),
    element("p", {}, "A text gets a lemma and a gloss under each word. A root gets all its words."),
    links.length > 0 && element("p", { class: "suggested" }, "Some roots: ", joined(links, " ")),
  );
}
