// Light or dark: as the system has it, until the reader chooses.

import { part } from "./dom.js";

const KEY = "wazn-theme";

export function offerThemes() {
  const { dataset } = document.documentElement;
  unlessForbidden(() => (dataset.theme = localStorage.getItem(KEY) ?? ""));
  part("#theme").addEventListener("click", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    const chosen = isDark ? "light" : "dark";
    dataset.theme = chosen;
    unlessForbidden(() => localStorage.setItem(KEY, chosen));
  });
}

/**
 * A browser may forbid storage. The choice then lasts as long as the page.
 * @param {() => void} action
 */
function unlessForbidden(action) {
  try {
    action();
  } catch {}
}
