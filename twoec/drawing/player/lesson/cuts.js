// Edge-disjoint paths, cuts, blocks and components of a picture, straight from their definitions.

import { endsOf, rowsWhere } from "../base/pictures.js";
import { oncePer } from "../base/values.js";
import { pathBetween, reach } from "./search.js";

/**
 * @typedef {import("./search.js").Filter} Filter
 * @typedef {{ from: number, to: number, side: number[], leaving: number[] }} Cut `side` has `from` and not `to`.
 */

/** The usable edges that leave a set of vertices. @param {Picture} picture @param {number[]} side @param {Filter} usable */
export function edgesLeaving(picture, side, usable) {
  const [{ ids, tail, head }, inside] = [picture, new Set(side)];
  return rowsWhere(picture, (row) => inside.has(ids[tail[row]]) && !inside.has(ids[head[row]]) && usable(row));
}

/**
 * Two edge-disjoint paths, or else a cut that fewer than two edges leave.
 * @param {Picture} picture @param {number} from @param {number} to @param {Filter} usable
 * @returns {{ paths: number[][], cut?: Cut }}
 */
export function twoPaths(picture, from, to, usable) {
  const { tail, head } = picture;
  const first = new Set(pathBetween(picture, from, to, usable));
  // The second search may undo an edge of the first path by following it backwards.
  const residual = {
    ...picture,
    tail: tail.map((u, row) => (first.has(row) ? head[row] : u)),
    head: head.map((v, row) => (first.has(row) ? tail[row] : v)),
  };
  const second = new Set(pathBetween(residual, from, to, usable));
  if (!second.size) {
    const side = [...reach(residual, from, usable).keys()].sort((u, v) => u - v);
    return { paths: [], cut: { from, to, side, leaving: edgesLeaving(picture, side, usable) } };
  }
  const isUsed = (/** @type {number} */ row) => first.has(row) !== second.has(row);
  const one = pathBetween(picture, from, to, isUsed) ?? [];
  return { paths: [one, pathBetween(picture, from, to, (row) => isUsed(row) && !one.includes(row)) ?? []] };
}

/** A cut that shows that some two of the vertices lack two paths each way. @param {Picture} picture @param {number[]} vertices @param {Filter} usable */
export function cutThrough(picture, [first, ...others], usable = () => true) {
  for (const v of others) {
    const cut = twoPaths(picture, first, v, usable).cut ?? twoPaths(picture, v, first, usable).cut;
    if (cut) return cut;
  }
  return undefined;
}

/** @param {Picture} picture @param {Filter} usable */
export function blocksOf(picture, usable = () => true) {
  /** @type {number[][]} */
  const blocks = [];
  for (const v of picture.ids) {
    const block = blocks.find(([first]) => !cutThrough(picture, [first, v], usable));
    if (block) block.push(v);
    else blocks.push([v]);
  }
  return blocks;
}

/** The edges with both ends in one of the sets. @param {Picture} picture @param {number[][]} sets @returns {Filter} */
export function within(picture, sets) {
  const setOf = new Map(sets.flatMap((set, i) => set.map((v) => [v, i])));
  const isInside = picture.tail.map((_, row) => {
    const [from, to] = endsOf(picture, row);
    return setOf.has(from) && setOf.get(from) === setOf.get(to);
  });
  return (row) => isInside[row];
}

/** The blocks split again, by their inner edges alone, until none splits. */
export const componentsOf = oncePer((/** @type {Picture} */ picture) => {
  let [sets, finer] = [/** @type {number[][]} */ ([]), [picture.ids]];
  while (finer.length > sets.length) [sets, finer] = [finer, blocksOf(picture, within(picture, finer))];
  return sets;
});
