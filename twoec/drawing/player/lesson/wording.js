// Captions made in the browser, as the parts that drawing/scenes/words.py makes.

import { endsOf, whichCopy } from "../base/pictures.js";

/** A template whose values are parts. @param {TemplateStringsArray} texts @param {(Part[] | string | number)[]} values @returns {Part[]} */
export const say = (texts, ...values) =>
  texts.flatMap((text, i) => [text, ...(Array.isArray(values[i]) ? values[i] : [String(values[i] ?? "")])]);

/** @param {Picture} picture */
export function wordsFor(picture) {
  const suffix = (/** @type {number} */ v) => picture.suffixes[v] ?? "";
  /** @param {number} v @returns {Part[]} */
  const vertex = (v) => [["", "vertex", v, [v], [suffix(v)]]];
  /** @param {number} row @returns {Part[]} */
  const copy = (row) => (picture.copies?.[row] ? [[whichCopy(picture, row), "copy", picture.origin[row], [], []]] : []);
  /** @param {number} row @returns {Part[]} */
  const edge = (row) => {
    const ends = endsOf(picture, row);
    return [["", "edge", picture.origin[row], ends, ends.map(suffix)], ...copy(row)];
  };
  const joined = (/** @type {Part[][]} */ items, /** @type {string} */ by) =>
    items.flatMap((item, i) => (i ? [by, ...item] : item));
  /** @param {Part[][]} items */
  const list = (items, most = 8) => [
    ...joined(items.slice(0, most), ", "),
    items.length > most ? ` and ${items.length - most} more` : "",
  ];
  return {
    vertex,
    edge,
    list,
    /** @param {number[]} vertices */
    set: (vertices, most = 12) => ["{", ...list(vertices.map(vertex), most), "}"],
    /** @param {number[]} rows At least one. */
    path: (rows) =>
      joined(
        [vertex(endsOf(picture, rows[0])[0]), ...rows.map((row) => [...vertex(endsOf(picture, row)[1]), ...copy(row)])],
        " → ",
      ),
  };
}
