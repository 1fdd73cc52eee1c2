// Marking a click by the definitions, so that any right answer counts and a wrong one gets a counterexample.

import { endsOf } from "../base/pictures.js";
import { componentsOf, cutThrough, edgesLeaving } from "./cuts.js";
import { aboutEdge, neither, right, wrong } from "./marks.js";
import { among, avoiding, pathBetween } from "./search.js";
import { secondTree } from "./second-tree.js";
import { say, wordsFor } from "./wording.js";

/** Whether every path from one vertex to another uses an edge. @param {number} from @param {number} to @param {number} row @param {Picture} picture @param {(row: number) => boolean} usable */
function needsEdge(from, to, row, picture, usable = () => true) {
  const { vertex, edge, path } = wordsFor(picture);
  const way = pathBetween(picture, from, to, (other) => other !== row && usable(other));
  if (!way) return right(say`Every path from ${vertex(from)} to ${vertex(to)} uses ${edge(row)}.`);
  if (!way.length)
    return wrong(say`${vertex(from)} is where the path begins, so it needs no edge to get there.`, { edge: row });
  return wrong(say`${path(way)} gets from ${vertex(from)} to ${vertex(to)} without ${edge(row)}.`, aboutEdge(row, way));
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
  const words = say`No bridge enters ${vertex(v)}: ${path(one)} and ${path(two)} arrive by different edges.`;
  return wrong(words, { paths: [one, two] });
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
  const cut = cutThrough(picture, [source, v]);
  if (!cut) return right(say`No single edge can part ${vertex(v)} from ${vertex(source)}.`);
  const [{ from, to }, [weak]] = [cut, cut.leaving];
  const way = pathBetween(picture, from, to) ?? [];
  return wrong(say`Every path from ${vertex(from)} to ${vertex(to)} uses ${edge(weak)}.`, aboutEdge(weak, way));
}

/** Whether the condensed graph loses an edge. It keeps at most two from one component to another. @type {Marker} */
function condense(row, { picture, chosen }, { edge, set, list }) {
  const [from, to] = endsOf(picture, row).map((v) => componentsOf(picture).find((each) => each.includes(v)) ?? []);
  if (from === to) return right(say`${edge(row)} becomes a loop, as both its ends lie in one component.`);
  const parallel = edgesLeaving(picture, from, (e) => to.includes(endsOf(picture, e)[1]) && !chosen.includes(e));
  const between = say`from the component ${set(from)} to the component ${set(to)}`;
  if (parallel.length > 2) return right(say`${parallel.length} edges run ${between}, so one can go.`);
  const others = parallel.filter((other) => other !== row).map(edge);
  const company = others.length ? say`only ${list(others)} is left beside it` : "no other edge is left that does";
  return wrong(say`${edge(row)} runs ${between}, and ${company}.`, { sets: [from, to], leaving: parallel });
}

/** @type {Marker} */
function strongBridge(row, { picture, question }) {
  if (question.given.includes(row)) return neither(say`That edge is kept already.`);
  return needsEdge(...endsOf(picture, row), row, picture);
}

/** @type {Marker} */
function dominator(v, { picture, question: { source, target } }) {
  if (v === source || v === target) return neither(say`A path's own ends do not count here.`);
  return needsVertex(source, target, v, picture);
}

/** @type {Marker} */
function weak(row, { picture, question: { source, target, given } }) {
  if (!given.includes(row)) return neither(say`That edge is not kept.`);
  return needsEdge(source, target, row, picture, among(given));
}

/** By the kind of question. With `anyOne`, one right click is a whole answer. @type {Record<string, { marker: Marker, onEdges?: boolean, anyOne?: boolean }>} */
const KINDS = {
  "strong bridges": { marker: strongBridge, onEdges: true },
  bridges: {
    marker: (row, { picture, question }) => needsEdge(question.source, endsOf(picture, row)[1], row, picture),
    onEdges: true,
  },
  dominators: { marker: dominator },
  marked: { marker: marked },
  contracted: { marker: (v, { picture, question }) => needsVertex(question.source, v, question.target, picture) },
  behind: { marker: behind, onEdges: true, anyOne: true },
  block: { marker: block },
  weak: { marker: weak, onEdges: true, anyOne: true },
  "second tree": { marker: secondTree, onEdges: true },
  condense: { marker: condense, onEdges: true },
};

/** @param {Question} question */
export const isOnEdges = ({ kind }) => Boolean(KINDS[kind].onEdges);

/** @param {number} choice A vertex or a row, as the question asks. @param {Task} task */
export const mark = (choice, task) => KINDS[task.question.kind].marker(choice, task, wordsFor(task.picture));

/** @param {Question} question */
export const takesAnyOne = ({ kind }) => Boolean(KINDS[kind].anyOne);

/** @param {Task} task */
const choicesOf = ({ picture, question }) => (isOnEdges(question) ? [...picture.tail.keys()] : picture.ids);

/** A click that would be right after those chosen so far, and is none of `others`. @param {Task} task */
export const rightChoice = (task, others = task.chosen) =>
  [...task.question.example, ...choicesOf(task)].find(
    (choice) => !others.includes(choice) && mark(choice, task).verdict === "right",
  );

/** One whole answer. @param {Task} task */
export function solution(task) {
  if (task.question.example.length) return task.question.example;
  /** @type {number[]} */
  const chosen = [];
  for (const choice of choicesOf(task)) if (mark(choice, { ...task, chosen }).verdict === "right") chosen.push(choice);
  return chosen;
}
