// Following the server's state: whether the grammar has changed, and what is wrong with it.

import { currentAddress, link } from "./address.js";
import { ask } from "./api.js";
import { diagnosticItem } from "./diagnostics.js";
import { counted, element, fill, part } from "./dom.js";

/** In milliseconds. */
const INTERVAL = 500;
/** The view of the grammar has the others. */
const ERRORS_IN_BANNER = 2;

/**
 * `status` is `null` while the server does not answer.
 * @typedef {{status: Status | null, check?: Check}} ServerState
 */

/**
 * Tells `onChange` of the first state, and of each that differs.
 * @param {(state: ServerState) => void} onChange
 */
export async function followServer(onChange) {
  let last = "";
  for (;;) {
    const state = await poll().catch(() => ({ status: null }));
    const described = JSON.stringify(state);
    if (described !== last) {
      last = described;
      onChange(state);
    }
    await new Promise((resolve) => setTimeout(resolve, state.status?.state === "compiling" ? INTERVAL / 4 : INTERVAL));
  }
}

/** @returns {Promise<ServerState>} */
async function poll() {
  const status = await ask("status");
  // Checking keeps a core busy for a while, which is of no use to one who only reads.
  const wantsCheck = !status.is_shipped || status.revision > 1 || currentAddress().view === "grammar";
  return { status, check: wantsCheck ? await ask("check") : undefined };
}

/**
 * Draws the grammar's name, the count of its faults, and the banner.
 * @param {ServerState} state
 */
export function showState({ status, check }) {
  const errors = status?.errors.filter((one) => one.severity === "error") ?? [];
  const warnings = check?.warnings?.filter((one) => one.severity !== "note") ?? [];
  const faults = errors.length || warnings.length + (check?.examples?.failing.length ?? 0);
  const badge = part("#badge");
  badge.hidden = faults === 0;
  badge.className = errors.length > 0 ? "error" : "warning";
  fill(badge, String(faults));
  if (status) {
    fill(part("#grammar-name"), status.grammar.split(/[/\\]/).at(-1));
  }
  fill(part("#state"), banner(status, errors));
}

/**
 * @param {Status | null} status
 * @param {Diagnostic[]} errors
 * @returns {Content}
 */
function banner(status, errors) {
  if (!status) {
    return element("p", { class: "notice error" }, "The server does not answer. Start wazn serve again.");
  }
  if (currentAddress().view === "grammar" || status.state === "ready") {
    return null;
  }
  if (status.state === "compiling") {
    return element("p", { class: "pending" }, "Compiling the grammar…");
  }
  const answers = status.answering === null ? ". " : ", so the last good machine goes on answering. ";
  const all = errors.length > ERRORS_IN_BANNER && link({ view: "grammar" }, "See them all");
  return [
    element("p", {}, `The grammar has ${counted(errors.length, "error")}${answers}`, all),
    errors.slice(0, ERRORS_IN_BANNER).map(diagnosticItem),
  ];
}
