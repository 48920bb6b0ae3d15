// The page draws whatever its address says, and again when the address or the grammar changes.

import { currentAddress, go, href, isQuery } from "./address.js";
import { ask } from "./api.js";
import { failureNotice } from "./diagnostics.js";
import { fill, part } from "./dom.js";
import { rootView } from "./entries.js";
import { readView } from "./read.js";
import { followServer, showState } from "./status.js";
import { offerThemes } from "./theme.js";
import { languageOf } from "./writing.js";

const LONGEST_TITLE = 40;

const main = part("main");
const box = /** @type {HTMLTextAreaElement} */ (part("#box"));
const guess = /** @type {HTMLInputElement} */ (part("#guess"));

/** @type {import("./status.js").ServerState} */
let server = { status: null };
/** It counts the machines that have answered, through restarts of the server too. */
let machineNumber = 0;
/**
 * Of the machine that answers.
 * @type {Answers["fields"] | undefined}
 */
let fields;
let drawing = new AbortController();

/** @param {Address} address */
function sectionOf({ view, q }) {
  if (view === "grammar") {
    return "grammar";
  }
  return view === "generate" || isQuery(q) ? "generate" : "read";
}

/**
 * The views that reading does not need are loaded when they are first shown.
 * @param {Address} address
 * @param {AbortSignal} signal
 * @returns {Promise<Content>}
 */
async function viewOf(address, signal) {
  const { status, check } = server;
  if (status && address.view === "grammar") {
    return (await import("./grammar.js")).grammarView(status, check);
  }
  if (!status?.answering) {
    return null;
  }
  fields ??= await ask("fields", {}, signal);
  part("#guessing").hidden = !fields.can_guess;
  /** @type {Context} */
  const context = {
    address,
    fields: fields.fields,
    edition: `${machineNumber} ${address.guess}`,
    ask: (name, parameters) => ask(name, { guess: address.guess, ...parameters }, signal),
  };
  if (address.view === "root" && !address.reading) {
    return rootView(address.q, context);
  }
  if (["derivation", "paradigm", "root"].includes(address.view)) {
    return (await import("./detail.js")).detailView(context);
  }
  if (address.view === "why") {
    return (await import("./derivation.js")).whyView(context);
  }
  return sectionOf(address) === "generate" ? (await import("./generate.js")).generateView(context) : readView(context);
}

/** @returns {Promise<boolean>} Whether a new view has replaced the old. */
async function draw() {
  drawing.abort();
  drawing = new AbortController();
  const { signal } = drawing;
  main.ariaBusy = "true";
  const view = await viewOf(currentAddress(), signal).catch(failureNotice);
  if (signal.aborted) {
    return false;
  }
  main.ariaBusy = "false";
  if (view === main.firstChild) {
    return false;
  }
  const focused = main.contains(document.activeElement) ? document.activeElement : null;
  fill(main, view);
  if (focused) {
    (document.getElementById(focused.id) ?? main).focus({ preventScroll: true });
  }
  return true;
}

/** @param {boolean} isNew Whether the reader has gone forward, and not through the history. */
async function followAddress(isNew) {
  const address = currentAddress();
  if (box.value !== address.q) {
    box.value = address.q;
  }
  fitBox();
  guess.checked = address.guess === "1";
  document.title = address.q ? `${address.q.slice(0, LONGEST_TITLE)} – wazn` : "wazn";
  for (const section of ["read", "generate", "grammar"]) {
    part(`#to-${section}`).ariaCurrent = section === sectionOf(address) ? "page" : null;
  }
  if (server.status) {
    showState(server);
  }
  if (await draw()) {
    if (isNew) {
      scrollTo(0, 0);
    }
    // The arrow keys then go through a text at once.
    const word = /** @type {HTMLElement | null} */ (main.querySelector(".token[tabindex='0']"));
    word?.focus({ preventScroll: true });
  }
  revealChoice();
}

function revealChoice() {
  main.querySelector(":is(.token, td)[aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function fitBox() {
  box.lang = languageOf(box.value.slice(0, 200)) ?? "";
  box.rows = Math.min(3, box.value.split("\n", 3).length + Math.floor(box.value.length / 90));
}

function lookUp() {
  const target = href({ q: box.value, guess: guess.checked ? "1" : "" });
  const limit = server.status?.largest_request ?? Infinity;
  // The rest of the request needs room too.
  if (target.length > 0.95 * limit) {
    fill(
      main,
      failureNotice(`this text passes the limit of ${limit >> 20} MiB; \`wazn analyze --text\` reads any length`),
    );
  } else {
    go(target);
  }
}

/** @param {import("./status.js").ServerState} state */
async function onServerChange(state) {
  const isNewMachine = state.status?.answering !== server.status?.answering;
  server = state;
  showState(state);
  if (!state.status) {
    return;
  }
  if (isNewMachine) {
    machineNumber += 1;
    fields = undefined;
  }
  if (isNewMachine || currentAddress().view === "grammar") {
    await draw();
    revealChoice();
  }
}

/** @param {MouseEvent} event */
function onClick(event) {
  const anchor = event.target instanceof Element ? event.target.closest("a") : null;
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (anchor && !opensElsewhere) {
    event.preventDefault();
    go(anchor.pathname + anchor.search);
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.target === box && event.key === "Enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    lookUp();
  } else if (event.key === "/" && !document.activeElement?.matches("input, textarea, select")) {
    event.preventDefault();
    box.focus();
    box.select();
  }
}

part("#search").addEventListener("submit", (event) => {
  event.preventDefault();
  lookUp();
});
guess.addEventListener("change", () =>
  go(href({ ...currentAddress(), q: box.value, guess: guess.checked ? "1" : "" })),
);
box.addEventListener("input", fitBox);
addEventListener("click", onClick);
addEventListener("keydown", onKey);
addEventListener("navigated", () => followAddress(true));
addEventListener("popstate", () => followAddress(false));

offerThemes();
followAddress(false);
followServer(onServerChange);
if (location.search === "") {
  box.focus();
}
