// Marking a click by the definitions, so that any right answer counts and a wrong one gets a counterexample.

import { avoiding, endsOf, pathBetween } from "./search.js";
import { say, wordsFor } from "./wording.js";

/**
 * @typedef {object} Mark
 * @property {"right" | "wrong" | "neither"} verdict
 * @property {Part[]} words
 * @property {number[][]} [paths] The counterexample, as rows.
 * @property {number} [edge] The row that it does without, or depends on.
 * @property {number} [vertex] The vertex that it does without, or that two paths share.
 *
 * @typedef {{ question: Question, picture: Picture, other?: Picture, chosen: number[] }} Task
 * @typedef {(choice: number, task: Task, words: ReturnType<wordsFor>) => Mark} Marker
 */

const MOST_ASKED = 8;
const ASKED_OF_MANY = 5;

/** @param {Part[]} words @returns {Mark} */
const right = (words) => ({ verdict: "right", words });
/** @param {Part[]} words @returns {Mark} */
const neither = (words) => ({ verdict: "neither", words });
/** @param {Part[]} words @param {Partial<Mark>} drawn @returns {Mark} */
const wrong = (words, drawn) => ({ verdict: "wrong", words, ...drawn });
/** @param {number[]} rows */
const among = (rows) => (/** @type {number} */ row) => rows.includes(row);

/** Whether every path from one vertex to another uses an edge. @param {number} from @param {number} to @param {number} row @param {Picture} picture @param {(row: number) => boolean} usable */
function needsEdge(from, to, row, picture, usable = () => true) {
  const { vertex, edge, path } = wordsFor(picture);
  const way = pathBetween(picture, from, to, (other) => other !== row && usable(other));
  if (!way) return right(say`Every path from ${vertex(from)} to ${vertex(to)} uses ${edge(row)}.`);
  if (!way.length)
    return wrong(say`${vertex(from)} is where the path begins, so it needs no edge to get there.`, {
      edge: row,
      paths: [],
    });
  return wrong(say`${path(way)} gets from ${vertex(from)} to ${vertex(to)} without ${edge(row)}.`, {
    edge: row,
    paths: [way],
  });
}

/** Whether every path from one vertex to another passes a third. @param {number} from @param {number} to @param {number} v @param {Picture} picture */
function needsVertex(from, to, v, picture) {
  const { vertex, path } = wordsFor(picture);
  const way = pathBetween(picture, from, to, avoiding(picture, v));
  if (!way) return right(say`Every path from ${vertex(from)} to ${vertex(to)} passes through ${vertex(v)}.`);
  if (!way.length) return wrong(say`${vertex(from)} is the start, and no bridge leads to it.`, { paths: [] });
  return wrong(say`${path(way)} reaches ${vertex(to)} and avoids ${vertex(v)}.`, { vertex: v, paths: [way] });
}

/** @type {Marker} */
function marked(v, { picture, question: { source } }, { vertex, edge, path }) {
  if (v === source) return right(say`${vertex(v)} is the start.`);
  const one = pathBetween(picture, source, v) ?? [];
  const two = pathBetween(picture, source, v, (row) => row !== one.at(-1));
  if (!two) return right(say`The bridge ${edge(one[one.length - 1])} enters it.`);
  return wrong(say`No bridge enters ${vertex(v)}: ${path(one)} and ${path(two)} arrive by different edges.`, {
    paths: [one, two],
  });
}

/** @type {Marker} */
function behind(row, { picture, other = picture, question }, { edge }) {
  const [from, to] = endsOf(picture, row).map((v) => other.standsFor[v] ?? v);
  const { vertex } = wordsFor(other);
  const becomes = from === to ? say`vanishes inside ${vertex(from)}` : say`runs from ${vertex(from)} to ${vertex(to)}`;
  const words = say`Once its ends are contracted, ${edge(row)} ${becomes}.`;
  return from === question.source && to === question.target ? right(words) : wrong(words, { paths: [[row]] });
}

/** @type {Marker} */
function block(v, { picture, question: { source } }, { vertex, edge }) {
  if (v === source) return neither(say`That is ${vertex(v)} itself.`);
  for (const [from, to] of [
    [source, v],
    [v, source],
  ]) {
    const way = pathBetween(picture, from, to) ?? [];
    const weak = way.find((row) => !pathBetween(picture, from, to, (other) => other !== row));
    if (weak !== undefined)
      return wrong(say`Every path from ${vertex(from)} to ${vertex(to)} uses ${edge(weak)}.`, {
        edge: weak,
        paths: [way],
      });
  }
  return right(say`No single edge can part ${vertex(v)} from ${vertex(source)}.`);
}

/** @type {Marker} */
function secondTree(row, { picture, question: { source, given }, chosen }, { vertex, edge, path }) {
  const [from, to] = endsOf(picture, row);
  const [before, already] = [from, to].map((v) => pathBetween(picture, source, v, among(chosen)));
  if (!before)
    return neither(say`Your tree does not reach ${vertex(from)} yet. Grow it outwards from ${vertex(source)}.`);
  if (already)
    return wrong(say`A tree has one path to each vertex, and yours has ${vertex(to)} already.`, {
      edge: row,
      paths: [already],
    });
  const [mine, theirs] = [[...before, row], pathBetween(picture, source, to, among(given)) ?? []];
  const onTheirs = theirs.map((each) => endsOf(picture, each)[0]);
  const shared = mine
    .map((each) => endsOf(picture, each)[0])
    .find((v) => v !== source && onTheirs.includes(v) && pathBetween(picture, source, to, avoiding(picture, v)));
  if (shared !== undefined) {
    const words = say`B's path ${path(theirs)} and yours would both pass ${vertex(shared)}, which does not dominate ${vertex(to)}.`;
    return wrong(words, { vertex: shared, paths: [theirs, mine] });
  }
  const way = given.includes(row) && pathBetween(picture, source, to, (other) => other !== row);
  if (way)
    return wrong(say`B has ${edge(row)} too, and it is no bridge: ${path(way)} avoids it.`, {
      edge: row,
      paths: [way],
    });
  return right(say`Your path ${path(mine)} is independent of B's.`);
}

/** @type {Record<string, { onEdges: boolean, anyOne?: boolean, marker: Marker }>} */
const KINDS = {
  "strong bridges": {
    onEdges: true,
    marker: (row, { picture, question }) =>
      question.given.includes(row)
        ? neither(say`That edge is kept already.`)
        : needsEdge(...endsOf(picture, row), row, picture),
  },
  bridges: {
    onEdges: true,
    marker: (row, { picture, question }) => needsEdge(question.source, endsOf(picture, row)[1], row, picture),
  },
  dominators: {
    onEdges: false,
    marker: (v, { picture, question: { source, target } }) =>
      v === source || v === target
        ? neither(say`A path's own ends do not count here.`)
        : needsVertex(source, target, v, picture),
  },
  marked: { onEdges: false, marker: marked },
  contracted: {
    onEdges: false,
    marker: (v, { picture, question }) => needsVertex(question.source, v, question.target, picture),
  },
  behind: { onEdges: true, anyOne: true, marker: behind },
  block: { onEdges: false, marker: block },
  weak: {
    onEdges: true,
    anyOne: true,
    marker: (row, { picture, question: { source, target, given } }) =>
      given.includes(row)
        ? needsEdge(source, target, row, picture, among(given))
        : neither(say`That edge is not kept.`),
  },
  "second tree": { onEdges: true, marker: secondTree },
};

/** @param {Question} question */
export const isOnEdges = ({ kind }) => KINDS[kind].onEdges;

/** @param {number} choice A vertex or a row, as the question asks. @param {Task} task */
export const mark = (choice, task) => KINDS[task.question.kind].marker(choice, task, wordsFor(task.picture));

/** The clicks that would be right now. @param {Task} task */
export function rightChoices(task) {
  const { picture, question, chosen } = task;
  const all = isOnEdges(question) ? [...picture.tail.keys()] : picture.ids;
  return all.filter((choice) => !chosen.includes(choice) && mark(choice, task).verdict === "right");
}

/** One whole answer. @param {Task} task */
export const solution = (task) =>
  task.question.example.length ? task.question.example : rightChoices({ ...task, chosen: [] });

/** How many right clicks finish it. @param {Task} task */
export function clicksNeeded(task) {
  const { length } = solution(task);
  if (KINDS[task.question.kind].anyOne) return 1;
  return task.question.example.length || length <= MOST_ASKED ? length : ASKED_OF_MANY;
}
