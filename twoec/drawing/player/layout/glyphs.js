// The real size of a label, and of the outline around it.

import { el } from "../base/dom.js";
import { cached } from "../base/values.js";

export const FONT = "'Source Sans', system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
export const SMALLEST_FONT = 11;
const WIDEST_UNBROKEN = 4.6;

export const ruler = /** @type {CanvasRenderingContext2D} */ (el("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const widths = new Map();

export const forgetWidths = () => widths.clear();

/** @param {string} text @param {number} size */
export function textWidth(text, size) {
  return cached(widths, `${size} ${text}`, () => {
    ruler.font = `${size}px ${FONT}`;
    return ruler.measureText(text).width;
  });
}

/** Breaks a label into two lines, at the separator nearest the middle. @param {string} label */
function broken(label) {
  const cuts = [...label.matchAll(/[\s\-_./:,]+(?=.)|(?<=\p{Ll})(?=\p{Lu})/gu)].map((at) => at.index + at[0].length);
  const offMiddle = (/** @type {number} */ cut) => Math.abs(cut - label.length / 2);
  const [best] = cuts.filter((cut) => cut > 1).sort((a, b) => offMiddle(a) - offMiddle(b));
  if (best) return [label.slice(0, best).trimEnd(), label.slice(best)];
  const letters = [...new Intl.Segmenter().segment(label)].map(({ segment }) => segment);
  const half = Math.ceil(letters.length / 2);
  return textWidth(label, 12) > 120 ? [letters.slice(0, half).join(""), letters.slice(half).join("")] : [label];
}

/** @param {string} label @param {number} font @param {boolean} wrapped @returns {Glyph} */
export function glyphOf(label, font, wrapped) {
  const lines = wrapped && textWidth(label, font) > WIDEST_UNBROKEN * font ? broken(label) : [label];
  const half = Math.max(...lines.map((line) => textWidth(line, font))) / 2;
  const radius = font * 1.25 - 3.75;
  if (lines.length === 1 && half <= radius - 1.5) return { text: label, rx: radius, ry: radius, round: true };
  return { text: lines.join("\n"), rx: half + 0.4 * font, ry: (lines.length / 2 + 0.36) * font, round: false };
}
