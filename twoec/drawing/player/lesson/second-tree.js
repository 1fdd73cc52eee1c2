// Marking the edges of a tree that must be independent of a given tree B. An edge can fit the tree so far, and
// yet leave some vertex with no way in, so an edge is right only if the tree can be finished with it.

import { cached } from "../base/dom.js";
import { neither, right, wrong } from "./marks.js";
import { among, avoiding, endsOf, pathBetween, reach } from "./search.js";
import { say } from "./wording.js";

// The search for a way to finish can take exponential time. It gives up, in the learner's favour, once it has
// looked at this many edges.
const MOST_WORK = 5e6;

class Rules {
  work = 0;

  /** @param {Picture} picture @param {Question} question */
  constructor(picture, { source, given, example }) {
    this.picture = picture;
    this.source = source;
    const reachedWithout = new Map(picture.ids.map((v) => [v, reach(picture, source, avoiding(picture, v))]));
    /** For each vertex, those on B's path to it that do not dominate it. @type {Map<number, Set<number>>} */
    this.barred = new Map();
    for (const v of picture.ids) {
      const stops = (pathBetween(picture, source, v, among(given)) ?? []).map((row) => endsOf(picture, row)[0]);
      this.barred.set(v, new Set(stops.filter((u) => reachedWithout.get(u)?.has(v))));
    }
    const isFree = (/** @type {number} */ row) => !given.includes(row) || !this.wayRound(row);
    // The solver's own tree comes first, as it often finishes the learner's at once.
    this.rows = [...new Set([...example, ...picture.tail.keys()])].filter(isFree);
  }

  /** A path to an edge's head that avoids the edge. @param {number} row */
  wayRound(row) {
    return pathBetween(this.picture, this.source, endsOf(this.picture, row)[1], (other) => other !== row);
  }

  /** A vertex that can get no path, even if it alone is thought of. @param {number[]} tree @param {number[]} open */
  stranded(tree, open) {
    const { picture, source } = this;
    const [reached, usable] = [reach(picture, source, among(tree)), among([...tree, ...open])];
    return picture.ids.find((v) => {
      if (reached.has(v)) return false;
      this.work += picture.tail.length;
      const isAllowed = (/** @type {number} */ row) => usable(row) && !this.barred.get(v)?.has(endsOf(picture, row)[0]);
      return !reach(picture, source, isAllowed).has(v);
    });
  }

  /** The rows that enter a vertex that the tree lacks. @param {number[]} tree @param {number[]} rows */
  stillOpen(tree, rows = this.rows) {
    const reached = reach(this.picture, this.source, among(tree));
    return rows.filter((row) => !reached.has(endsOf(this.picture, row)[1]));
  }

  /** Whether some of the open rows complete the tree. @param {number[]} tree @param {number[]} open @returns {boolean} */
  canFinish(tree, open) {
    const { picture, source } = this;
    if (tree.length === picture.ids.length - 1 || this.work > MOST_WORK) return true;
    if (this.stranded(tree, open) !== undefined) return false;
    const reached = reach(picture, source, among(tree));
    const next = open.find((row) => reached.has(endsOf(picture, row)[0]));
    if (next === undefined) return false;
    const [grown, others] = [[...tree, next], open.filter((row) => row !== next)];
    const fits =
      this.sharedBy(pathBetween(picture, source, endsOf(picture, next)[1], among(grown)) ?? []) === undefined;
    return (fits && this.canFinish(grown, this.stillOpen(grown, others))) || this.canFinish(tree, others);
  }

  /** A vertex that a path shares with B's path to the same end, and may not. @param {number[]} path */
  sharedBy(path) {
    const barred = this.barred.get(endsOf(this.picture, path[path.length - 1])[1]);
    return path.map((row) => endsOf(this.picture, row)[0]).find((v) => barred?.has(v));
  }
}

/** @type {WeakMap<Question, Rules>} */
const known = new WeakMap();

/** @type {import("./marks.js").Marker} */
export function secondTree(row, { picture, question, chosen }, { vertex, edge, path }) {
  const [{ source, given }, [from, to]] = [question, endsOf(picture, row)];
  const rules = cached(known, question, () => new Rules(picture, question));
  const [before, already] = [from, to].map((v) => pathBetween(picture, source, v, among(chosen)));
  if (!before)
    return neither(say`Your tree does not reach ${vertex(from)} yet. Grow it outwards from ${vertex(source)}.`);
  if (already)
    return wrong(say`A tree has one path to each vertex, and yours has ${vertex(to)} already.`, {
      edge: row,
      paths: [already],
    });
  const inB = (/** @type {number} */ v) => pathBetween(picture, source, v, among(given)) ?? [];
  const mine = [...before, row];
  const shared = rules.sharedBy(mine);
  if (shared !== undefined) {
    const words = say`B's path ${path(inB(to))} and yours would both pass ${vertex(shared)}, which does not dominate ${vertex(to)}.`;
    return wrong(words, { vertex: shared, paths: [inB(to), mine] });
  }
  const way = given.includes(row) && rules.wayRound(row);
  if (way)
    return wrong(say`B has ${edge(row)} too, and it is no bridge: ${path(way)} avoids it.`, {
      edge: row,
      paths: [way],
    });
  const tree = [...chosen, row];
  rules.work = 0;
  if (rules.canFinish(tree, rules.stillOpen(tree))) return right(say`Your path ${path(mine)} is independent of B's.`);
  const lost = rules.stranded(tree, rules.stillOpen(tree));
  const reason =
    lost === undefined
      ? say`the other vertices could not all get paths that are independent of B's`
      : say`no path to ${vertex(lost)} could be independent of B's ${path(inB(lost))}`;
  return neither(say`${edge(row)} fits so far, but after it ${reason}. Try another edge.`, {
    edge: row,
    paths: lost === undefined ? [] : [inB(lost)],
  });
}
