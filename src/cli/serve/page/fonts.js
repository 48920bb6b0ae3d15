// Noticing that the machine has no font for a script.

import { element, part } from "./dom.js";

/** No font has it, so it is drawn as the box of a missing letter. */
const UNASSIGNED = "\u0378";

const SCRIPTS = {
  syr: { name: "Syriac", letters: "ܐܘܡܫ", font: "Noto Sans Syriac", other: "the Meltho fonts of Beth Mardutho" },
  ar: { name: "Arabic", letters: "اومش", font: "Noto Naskh Arabic", other: "Amiri" },
};

/** @type {Set<string>} */
const examined = new Set();

/** @param {keyof SCRIPTS} language */
export function noticeMissingFont(language) {
  if (examined.has(language)) {
    return;
  }
  examined.add(language);
  const { name, letters, font, other } = SCRIPTS[language];
  if (!isDrawn(letters, language)) {
    const advice =
      `Install ${font} from fonts.google.com, or ${other}, and start the browser again. ` +
      "On Debian and Ubuntu, the package fonts-noto-core has it.";
    const finding = element("strong", {}, `This machine seems to have no ${name} font. `);
    part("#font-notice").append(element("p", { class: "notice warning" }, finding, advice));
  }
}

/**
 * Boxes all have one width, and letters do not.
 * @param {string} letters
 * @param {string} language
 */
function isDrawn(letters, language) {
  const canvas = document.createElement("canvas").getContext("2d");
  if (!canvas) {
    return true;
  }
  canvas.font = `64px ${getComputedStyle(document.documentElement).getPropertyValue(`--font-${language}`)}`;
  const box = canvas.measureText(UNASSIGNED).width;
  return [...letters].some((letter) => canvas.measureText(letter).width !== box);
}
