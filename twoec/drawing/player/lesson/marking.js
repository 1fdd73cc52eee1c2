// Marking a click by the definitions, so that any right answer counts and a wrong one gets a counterexample.

import { componentsOf } from "./cuts.js";
import { neither, right, wrong } from "./marks.js";
import { among, avoiding, endsOf, pathBetween } from "./search.js";
import { secondTree } from "./second-tree.js";
import { say, wordsFor } from "./wording.js";

/**
 * @typedef {import("./marks.js").Marker} Marker
 * @typedef {import("./marks.js").Task} Task
 */

/** Whether every path from one vertex to another uses an edge. @param {number} from @param {number} to @param {number} row @param {Picture} picture @param {(row: number) => boolean} usable */
function needsEdge(from, to, row, picture, usable = () => true) {
  const { vertex, edge, path } = wordsFor(picture);
  const way = pathBetween(picture, from, to, (other) => other !== row && usable(other));
  if (!way) return right(say`Every path from ${vertex(from)} to ${vertex(to)} uses ${edge(row)}.`);
  if (!way.length)
    return wrong(say`${vertex(from)} is where the path begins, so it needs no edge to get there.`, { edge: row });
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
  if (!way.length) return wrong(say`${vertex(from)} is the start, and no bridge leads to it.`);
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

/** Whether the condensed graph loses an edge. It keeps at most two from one component to another. @type {Marker} */
function condense(row, { picture, chosen }, { edge, set, list }) {
  const [from, to] = endsOf(picture, row).map((v) => componentsOf(picture).find((each) => each.includes(v)) ?? []);
  if (from === to) return right(say`${edge(row)} becomes a loop, as both its ends lie in one component.`);
  const parallel = [...picture.tail.keys()].filter((other) => {
    const [u, v] = endsOf(picture, other);
    return from.includes(u) && to.includes(v) && !chosen.includes(other);
  });
  const between = say`from the component ${set(from)} to the component ${set(to)}`;
  if (parallel.length > 2) return right(say`${parallel.length} edges run ${between}, so one can go.`);
  const others = parallel.filter((other) => other !== row).map(edge);
  const company = others.length ? say`only ${list(others)} is left beside it` : "no other edge is left that does";
  return wrong(say`${edge(row)} runs ${between}, and ${company}.`, { sets: [from, to], leaving: parallel });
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
  condense: { onEdges: true, marker: condense },
};

/** @param {Question} question */
export const isOnEdges = ({ kind }) => KINDS[kind].onEdges;

/** @param {number} choice A vertex or a row, as the question asks. @param {Task} task */
export const mark = (choice, task) => KINDS[task.question.kind].marker(choice, task, wordsFor(task.picture));

/** @param {Question} question */
export const takesAnyOne = ({ kind }) => Boolean(KINDS[kind].anyOne);

/** @param {Task} task */
const choicesOf = ({ picture, question }) => (isOnEdges(question) ? [...picture.tail.keys()] : picture.ids);

/** A click that would be right now. @param {Task} task */
export const rightChoice = (task) =>
  [...task.question.example, ...choicesOf(task)].find(
    (choice) => !task.chosen.includes(choice) && mark(choice, task).verdict === "right",
  );

/** One whole answer. @param {Task} task */
export function solution(task) {
  if (task.question.example.length) return task.question.example;
  /** @type {number[]} */
  const chosen = [];
  for (const choice of choicesOf(task)) if (mark(choice, { ...task, chosen }).verdict === "right") chosen.push(choice);
  return chosen;
}

/** Whether a whole answer can differ from this one. @param {Task} task @param {number[]} answer */
export const hasManyAnswers = (task, answer) =>
  task.question.example.length > 0 ||
  choicesOf(task).some(
    (choice) => !answer.includes(choice) && mark(choice, { ...task, chosen: [] }).verdict === "right",
  );
