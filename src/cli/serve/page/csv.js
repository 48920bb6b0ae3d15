// Downloading a table.

import { element } from "./dom.js";

/** Without it, Excel does not read the file as UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/**
 * @param {string} name Of the file, without its ending.
 * @param {() => string[][]} rows
 */
export function csvButton(name, rows) {
  const button = element("button", { type: "button", class: "download" }, "Download CSV");
  button.addEventListener("click", () => {
    const text = rows().map((row) => `${row.map(cell).join(",")}\r\n`);
    const url = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, ...text], { type: "text/csv" }));
    element("a", { href: url, download: `${name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  });
  return button;
}

/**
 * A spreadsheet would run a cell such as `=1+1` as a formula, unless an apostrophe comes first.
 * @param {string} text
 */
function cell(text) {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
