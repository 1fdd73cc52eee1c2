// A picture's pyvis data as arrays, and the roles that a panel gives its edges.

import { oncePer } from "./values.js";

/** A large picture comes in columns. @param {Loose[] | Record<string, number[]>} items @param {string} name */
const column = (items, name) => (Array.isArray(items) ? items.map((item) => item[name]) : (items[name] ?? []));

/** The same for any order of the values. @param {number[]} values */
const hash = (values) => values.reduce((sum, value) => (sum + Math.imul(value + 1, 0x9e3779b1 ^ (value << 7))) | 0, 0);

/** @type {(data: PictureData) => Picture} */
export const prepare = oncePer(({ nodes, edges, ...data }) => {
  const ids = column(nodes, "id");
  const place = new Map(ids.map((id, i) => [id, i]));
  const [tail, head] = ["from", "to"].map((end) => column(edges, end).map((id) => place.get(id) ?? 0));
  const [xs, ys] = [column(nodes, "x"), column(nodes, "y")];
  // A picture and its reverse have the same links, and so the same arrangement.
  const links = tail.map((u, e) => Math.min(u, head[e]) * 8191 + Math.max(u, head[e]));
  const root = data.layout === "tree" ? hash(head) : "";
  return {
    ...data,
    ids,
    place,
    tail,
    head,
    origin: column(edges, "origin"),
    shortcut: column(edges, "shortcut"),
    points: data.layout === "own" ? xs.map((x, i) => [x, ys[i]]) : null,
    ownNodes: column(nodes, "own"),
    ownEdges: column(edges, "own"),
    signature: [data.layout, ids.length, hash(ids), hash(links), root, Object.values(data.suffixes)].join(),
  };
});

/** @param {Panel} panel @param {Deck} deck */
export const pictureOf = (panel, deck) => prepare(deck.pictures[panel.picture]);

/** The step, with its panels in place of their numbers. @param {Step} step @param {Deck} deck @returns {Shown} */
export const withPanels = (step, deck) => ({ ...step, panels: step.panels.map((i) => deck.panels[i]) });

/** An edge's tail and head, by their numbers. @param {Picture} picture @param {number} row @returns {Point} */
export const endsOf = ({ ids, tail, head }, row) => [ids[tail[row]], ids[head[row]]];

/** The rows that pass a test. @param {Picture} picture @param {(row: number) => unknown} test */
export const rowsWhere = ({ tail }, test) => [...tail.keys()].filter(test);

/** For each pair of places that edges join, in either direction, those edges' rows. @param {Picture} picture */
export function bundlesOf({ tail, head, ids }) {
  const bundles = Map.groupBy(tail.keys(), (e) => Math.min(tail[e], head[e]) * ids.length + Math.max(tail[e], head[e]));
  return [...bundles].map(([key, rows]) => ({ low: Math.floor(key / ids.length), high: key % ids.length, rows }));
}

/** The vertex, and all that were contracted into it. @param {Picture} picture @param {number} vertex */
export function contentsOf({ standsFor }, vertex) {
  const inside = Object.entries(standsFor).filter(([, image]) => image === vertex);
  return new Set([vertex, ...inside.map(([v]) => Number(v))]);
}

/** What follows the name of an edge that has parallel copies; see drawing/scenes/copies.py. @param {Picture} picture @param {number} row */
export const whichCopy = ({ copies }, row) => (copies?.[row] ? ` (copy ${copies[row]})` : "");

const rolesIn = oncePer((/** @type {Theme} */ theme) => Object.keys(theme.edges));

/** @param {Panel} panel @param {number} row @param {Theme} theme */
export const roleOf = (panel, row, theme) => rolesIn(theme)[panel.roles.charCodeAt(row) - 97];

/** @param {string} role @param {Theme} theme */
export const letterOf = (role, theme) => String.fromCharCode(97 + rolesIn(theme).indexOf(role));

/** A panel with some roles changed. @param {Panel} panel @param {Theme} theme @param {Record<string, number[]>} edges Rows by role. @param {Record<string, number[]>} vertices @returns {Panel} */
export function restyled(panel, theme, edges, vertices) {
  const letters = [...panel.roles];
  for (const [role, rows] of Object.entries(edges)) for (const row of rows) letters[row] = letterOf(role, theme);
  return { ...panel, roles: letters.join(""), vertices: { ...panel.vertices, ...vertices } };
}
