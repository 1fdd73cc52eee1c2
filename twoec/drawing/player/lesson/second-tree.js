// Marking the edges of a tree that must be independent of a given tree B. An edge can fit the tree so far, and
// yet leave some vertex with no way in, so an edge is right only if the tree can be finished with it.

import { endsOf } from "../base/pictures.js";
import { cached } from "../base/values.js";
import { aboutEdge, neither, right, wrong } from "./marks.js";
import { among, avoiding, pathBetween, reach } from "./search.js";
import { say } from "./wording.js";

// The search for a way to finish can take exponential time. It gives up, in the learner's favour, once it has
// looked at this many edges.
const MOST_WORK = 5e6;

/** @param {Picture} picture @param {Question} question */
function rulesFor(picture, { source, given, example }) {
  const [tailOf, headOf] = [0, 1].map((end) => (/** @type {number} */ row) => endsOf(picture, row)[end]);
  const reachedBy = (/** @type {number[]} */ rows) => reach(picture, source, among(rows));
  /** @param {number[]} tree @param {number} v */
  const pathIn = (tree, v) => pathBetween(picture, source, v, among(tree));
  const inB = (/** @type {number} */ v) => pathIn(given, v) ?? [];
  const reachedWithout = new Map(picture.ids.map((v) => [v, reach(picture, source, avoiding(picture, v))]));
  /** The vertices on B's path to a vertex that do not dominate it. @param {number} v */
  const barredFor = (v) => inB(v).flatMap((row) => (reachedWithout.get(tailOf(row))?.has(v) ? tailOf(row) : []));
  const barred = new Map(picture.ids.map((v) => [v, new Set(barredFor(v))]));
  /** If B has an edge, a path to its head that avoids it. @param {number} row */
  const wayRound = (row) => given.includes(row) && pathBetween(picture, source, headOf(row), (other) => other !== row);
  /** A vertex that a path shares with B's path to the same end, and may not. @param {number[]} path */
  const sharedBy = (path) => path.map(tailOf).find((v) => barred.get(headOf(path[path.length - 1]))?.has(v));
  // The solver's own tree comes first, as it often finishes the learner's at once.
  const allowed = [...new Set([...example, ...picture.tail.keys()])].filter((row) => !wayRound(row));
  let work = 0;

  /** A vertex that the tree lacks, and that no path by these rows can reach independently. @param {number[]} tree @param {number[]} rows */
  function stranded(tree, rows) {
    const reached = reachedBy(tree);
    const usable = among([...tree, ...rows.filter((row) => !reached.has(headOf(row)))]);
    return picture.ids.find((v) => {
      if (reached.has(v)) return false;
      work += picture.tail.length;
      return !reach(picture, source, (row) => usable(row) && !barred.get(v)?.has(tailOf(row))).has(v);
    });
  }

  /** Whether some of the rows complete the tree. @param {number[]} tree @param {number[]} rows @returns {boolean} */
  function canFinish(tree, rows) {
    if (tree.length === picture.ids.length - 1 || work > MOST_WORK) return true;
    const reached = reachedBy(tree);
    const next = rows.find((row) => reached.has(tailOf(row)) && !reached.has(headOf(row)));
    if (stranded(tree, rows) !== undefined || next === undefined) return false;
    const [grown, others] = [[...tree, next], rows.filter((row) => row !== next)];
    const fits = sharedBy(pathIn(grown, headOf(next)) ?? []) === undefined;
    return (fits && canFinish(grown, others)) || canFinish(tree, others);
  }

  /** Null if the tree can be finished. Otherwise `lost` may have a vertex that shows why not. @param {number[]} tree */
  function deadEnd(tree) {
    work = 0;
    return canFinish(tree, allowed) ? null : { lost: stranded(tree, allowed) };
  }

  return { pathIn, inB, wayRound, sharedBy, deadEnd };
}

/** @type {WeakMap<Question, ReturnType<rulesFor>>} */
const known = new WeakMap();

/** @type {Marker} */
export function secondTree(row, { picture, question, chosen }, { vertex, edge, path }) {
  const { pathIn, inB, wayRound, sharedBy, deadEnd } = cached(known, question, () => rulesFor(picture, question));
  const [from, to] = endsOf(picture, row);
  const [before, already] = [from, to].map((v) => pathIn(chosen, v));
  const start = vertex(question.source);
  if (!before) return neither(say`Your tree does not reach ${vertex(from)} yet. Grow it outwards from ${start}.`);
  const twice = say`A tree has one path to each vertex, and yours has ${vertex(to)} already.`;
  if (already) return wrong(twice, aboutEdge(row, already));
  const mine = [...before, row];
  const [shared, way] = [sharedBy(mine), wayRound(row)];
  if (shared !== undefined) {
    const words = say`B's path ${path(inB(to))} and yours would both pass ${vertex(shared)}, which does not dominate ${vertex(to)}.`;
    return wrong(words, { vertex: shared, paths: [inB(to), mine] });
  }
  if (way) return wrong(say`B has ${edge(row)} too, and it is no bridge: ${path(way)} avoids it.`, aboutEdge(row, way));
  const stuck = deadEnd([...chosen, row]);
  if (!stuck) return right(say`Your path ${path(mine)} is independent of B's.`);
  const theirs = stuck.lost === undefined ? [] : inB(stuck.lost);
  const reason =
    stuck.lost === undefined
      ? say`the other vertices could not all get paths that are independent of B's`
      : say`no path to ${vertex(stuck.lost)} could be independent of B's ${path(theirs)}`;
  return neither(say`${edge(row)} fits so far, but after it ${reason}. Try another edge.`, aboutEdge(row, theirs));
}
