// Captions and headings, which are lists of parts; see drawing/scenes/words.py.

import { el, isTouchScreen } from "./dom.js";

const LONGEST_SUBSCRIPT = 3;
const LONGEST_UNBROKEN = 36;
const LETTER = /(?<![\p{L}\p{M}\u0027’._-])([b-z])(?![\p{L}\p{M}_-])/u;

/** Only the verb changes, so a name such as Click Street stays. @param {string} text */
const withTaps = (text) => text.replace(/\b([Cc])lick(?= (\p{Ll}|$))/gu, (_, c) => (c === "C" ? "Tap" : "tap"));

/** A part's text and kind, with its vertices called what the pictures call them. @param {Part} part @param {Naming} naming */
export function spelled(part, naming) {
  if (typeof part === "string") return { text: isTouchScreen() ? withTaps(part) : part, kind: "text" };
  const [given, kind, , vertices, suffixes] = part;
  const text = vertices.length ? vertices.map((v, i) => naming.of(v) + (suffixes[i] ?? "")).join(" → ") : given;
  return kind === "sub" && [...text].length > LONGEST_SUBSCRIPT ? { text: `[${text}]`, kind: "text" } : { text, kind };
}

/** A letter in running text is a variable. It is set in italics if a vertex has the same name. @param {string} text @param {Naming} naming */
function withVariables(text, naming) {
  const marked = (/** @type {string} */ piece, /** @type {number} */ i) =>
    i % 2 && naming.letters.has(piece) ? el("var", {}, piece) : piece;
  return text.split(LETTER).map(marked);
}

/** @param {Part[]} parts @param {Naming} naming */
export function richText(parts, naming) {
  return parts.flatMap((part) => {
    const { text, kind } = spelled(part, naming);
    if (kind === "text") return typeof part === "string" ? withVariables(text, naming) : text;
    if (kind === "break") return el("br");
    if (kind === "sub" || kind === "sup") return el(kind, {}, text);
    const properties = {
      className: `tw-${kind} ${kind !== "term" && text.length <= LONGEST_UNBROKEN ? "tw-unbroken" : ""}`,
      [`data-${kind === "copy" ? "edge" : kind}`]: part[2],
    };
    return el("span", kind === "term" ? { ...properties, tabIndex: 0 } : properties, text);
  });
}

/** @param {Part[]} parts @param {Naming} naming */
export const plainText = (parts, naming) => parts.map((part) => spelled(part, naming).text).join("");

/** @param {Part[]} parts */
export const edgesNamed = (parts) =>
  parts.flatMap((part) =>
    typeof part !== "string" && ["edge", "copy"].includes(part[1]) && part[2] !== null ? [Number(part[2])] : [],
  );

/** @param {Part[]} parts */
export const verticesNamed = (parts) => parts.flatMap((part) => (typeof part === "string" ? [] : part[3]));
