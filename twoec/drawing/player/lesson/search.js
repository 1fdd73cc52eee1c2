// Paths in a picture, for marking answers and for trying failures. Vertices go by number, and edges by row.

import { endsOf } from "../base/pictures.js";
import { oncePer } from "../base/values.js";

/** @typedef {(row: number) => boolean} Filter */

/** By vertex, the rows that leave it. */
const leavingIn = oncePer((/** @type {Picture} */ { ids, tail }) => Map.groupBy(tail.keys(), (row) => ids[tail[row]]));

/** For each vertex reached, the last edge of a shortest path to it. @param {Picture} picture @param {number} source @param {Filter} usable */
export function reach(picture, source, usable = () => true) {
  const [{ ids, head }, leaving] = [picture, leavingIn(picture)];
  const last = new Map([[source, -1]]);
  for (const v of last.keys()) {
    for (const row of leaving.get(v) ?? []) if (!last.has(ids[head[row]]) && usable(row)) last.set(ids[head[row]], row);
  }
  return last;
}

/** The rows of a shortest path, or null if there is none. @param {Picture} picture @param {number} source @param {number} target @param {Filter} [usable] */
export function pathBetween(picture, source, target, usable) {
  const last = reach(picture, source, usable);
  if (!last.has(target)) return null;
  const rows = [];
  for (let row = last.get(target) ?? -1; row >= 0; row = last.get(endsOf(picture, row)[0]) ?? -1) rows.unshift(row);
  return rows;
}

/** @param {Picture} picture @param {number} vertex @returns {Filter} */
export const avoiding = (picture, vertex) => (row) => !endsOf(picture, row).includes(vertex);

/** @param {number[]} rows @returns {Filter} */
export function among(rows) {
  const set = new Set(rows);
  return (row) => set.has(row);
}
