// A picture's pyvis data, as arrays.

import { cached } from "./dom.js";

/** A large picture comes in columns. @param {Loose[] | Record<string, number[]>} items @param {string} name */
const column = (items, name) => (Array.isArray(items) ? items.map((item) => item[name]) : (items[name] ?? []));

/** @type {WeakMap<PictureData, Picture>} */
const prepared = new WeakMap();

/** @param {PictureData} data @returns {Picture} */
export function prepare(data) {
  return cached(prepared, data, () => {
    const { nodes, edges, ...rest } = data;
    const ids = column(nodes, "id");
    const place = new Map(ids.map((id, i) => [id, i]));
    const [tail, head] = ["from", "to"].map((end) => column(edges, end).map((id) => place.get(id) ?? 0));
    const [xs, ys] = [column(nodes, "x"), column(nodes, "y")];
    const hash = (/** @type {number[]} */ values) =>
      values.reduce((sum, value) => (sum + Math.imul(value + 1, 0x9e3779b1 ^ (value << 7))) | 0, 0);
    // A picture and its reverse have the same links, and so the same arrangement.
    const links = tail.map((u, e) => Math.min(u, head[e]) * 8191 + Math.max(u, head[e]));
    const root = data.layout === "tree" ? hash(head) : "";
    return {
      ...rest,
      ids,
      place,
      tail,
      head,
      origin: column(edges, "origin"),
      shortcut: column(edges, "shortcut"),
      points: data.layout === "own" ? xs.map((x, i) => /** @type {Point} */ ([x, ys[i]])) : null,
      ownNodes: column(nodes, "own"),
      ownEdges: column(edges, "own"),
      signature: [data.layout, ids.length, hash(ids), hash(links), root, Object.values(data.suffixes)].join(),
    };
  });
}

/** The pairs of places that edges join, each once. @param {Picture} picture */
export function linksOf({ tail, head, ids }) {
  const keys = new Set(tail.map((u, e) => Math.min(u, head[e]) * ids.length + Math.max(u, head[e])));
  const pairs = [...keys].map((key) => /** @type {Point} */ ([Math.floor(key / ids.length), key % ids.length]));
  return pairs.filter(([u, v]) => u !== v);
}

/** The vertex, and all that were contracted into it. @param {Picture} picture @param {number} vertex */
export function contentsOf({ standsFor }, vertex) {
  const inside = Object.entries(standsFor).filter(([, image]) => image === vertex);
  return new Set([vertex, ...inside.map(([v]) => Number(v))]);
}

/** What follows the name of an edge that has parallel copies; see drawing/scenes/copies.py. @param {Picture} picture @param {number} row */
export const whichCopy = ({ copies }, row) => (copies?.[row] ? ` (copy ${copies[row]})` : "");

/** @param {Panel} panel @param {number} row @param {Theme} theme */
export const roleOf = (panel, row, theme) => Object.keys(theme.edges)[panel.roles.charCodeAt(row) - 97];
