// Questions that are answered by a claim and its evidence: the learner picks edges or vertices, then says what
// they show. The evidence is judged by the definitions, so any that holds is right.

import { endsOf } from "../base/pictures.js";
import { blocksOf, componentsOf, cutThrough, edgesLeaving, twoPaths, within } from "./cuts.js";
import { neither, right, wrong } from "./marks.js";
import { pathBetween } from "./search.js";
import { say, wordsFor } from "./wording.js";

/**
 * @typedef {import("./cuts.js").Cut} Cut
 * @typedef {{ vertices: number[], rows: number[] }} Picked
 *
 * @typedef {object} Rules How one question is marked.
 * @property {Record<string, (picked: Picked) => Mark>} claims What marks each claim, by the words on its button.
 * @property {Mark[]} answers One right answer for each thing to be found.
 */

/** The claims about whether the edge in question may go. @param {Task} task @param {boolean} keepsBlocks Whether the rule is Test2ECB's, and not Test2EDP's. */
function edgeTest({ picture, question: { edge: found } }, keepsBlocks) {
  const words = wordsFor(picture);
  const [{ vertex, edge, set, list, path }, [x, y]] = [words, endsOf(picture, found)];
  const isLeft = (/** @type {number} */ row) => row !== found;
  const blocks = keepsBlocks ? blocksOf(picture) : null;

  /** What a set of vertices with the edge's tail, and without its head, proves. @param {number[]} side */
  function byCut(side) {
    const leaving = edgesLeaving(picture, side, isLeft);
    const drawn = { sets: [side], leaving, found };
    if (!leaving.length)
      return right(say`No other edge leaves ${set(side)}, so ${vertex(x)} would not reach ${vertex(y)}.`, drawn);
    if (leaving.length > 1)
      return wrong(say`${leaving.length} other edges leave ${set(side)}: ${list(leaving.map(edge), 4)}.`, drawn);
    const only = say`The only other edge that leaves ${set(side)} is ${edge(leaving[0])}`;
    if (!blocks) return right(say`${only}, so ${vertex(x)} has no two paths to ${vertex(y)}.`, drawn);
    for (const block of blocks) {
      const [u, v] = [block.find((each) => side.includes(each)), block.find((each) => !side.includes(each))];
      if (u !== undefined && v !== undefined)
        return right(say`${only}, so ${vertex(u)} and ${vertex(v)} would no longer share a block.`, drawn);
    }
    return wrong(say`${only}, but no block has vertices both inside and outside that set.`, drawn);
  }

  /** @param {number[][]} paths */
  const byPaths = (paths) =>
    right(say`${path(paths[0])} and ${path(paths[1])} share no edge, and do without it.`, { paths, found });

  /** The proof of the true verdict. It has `paths` if the edge may go, and `sets` if it must stay. */
  function prove() {
    const { paths, cut } = twoPaths(picture, x, y, isLeft);
    if (!cut) return byPaths(paths);
    if (!blocks || !cut.leaving.length) return byCut(cut.side);
    for (const block of blocks) {
      const parting = cutThrough(picture, block, isLeft);
      if (parting) return byCut(parting.side);
    }
    const way = pathBetween(picture, x, y, isLeft) ?? [];
    const reason = say`${path(way)} goes round it, and within each block every pair keeps two paths each way.`;
    return right(reason, { paths: [way], found });
  }
  const proof = prove();

  /** @param {Picked} picked */
  function mayGo({ rows }) {
    if (!blocks && !rows.length)
      return neither(say`First click the edges of two paths from ${vertex(x)} to ${vertex(y)}.`);
    if (!proof.paths) return wrong(proof.words, proof);
    if (blocks) return proof;
    const { paths, cut } = twoPaths(picture, x, y, (row) => rows.includes(row) && isLeft(row));
    return cut ? wrong(say`By your edges, ${lack(cut, words)}.`, { leaving: cut.leaving }) : byPaths(paths);
  }

  /** Either side of a cut will do. @param {Picked} picked */
  function mustStay({ vertices }) {
    if (vertices.includes(x) === vertices.includes(y))
      return neither(say`First click a set of vertices that has ${vertex(x)} and not ${vertex(y)}.`);
    const shown = byCut(picture.ids.filter((v) => vertices.includes(v) === vertices.includes(x)));
    return proof.paths ? wrong(say`${shown.words} ${proof.words}`, { ...shown, paths: proof.paths }) : shown;
  }

  const answer = { ...proof, words: say`It ${proof.paths ? "may go" : "must stay"}. ${proof.words}` };
  return { claims: { "It may go": mayGo, "It must stay": mustStay }, answers: [answer] };
}

/** @param {Cut} cut @param {import("./marks.js").Words} words */
const lack = ({ from, to, leaving }, { vertex, edge }) =>
  leaving.length
    ? say`every path from ${vertex(from)} to ${vertex(to)} uses ${edge(leaving[0])}`
    : say`${vertex(from)} cannot reach ${vertex(to)}`;

/** The claim that a set of vertices is a component. @param {Task} task */
function componentTest({ picture, chosen }) {
  const [words, components] = [wordsFor(picture), componentsOf(picture)];
  const confirmed = (/** @type {number[]} */ component) =>
    right(say`${words.set(component, 60)} is a component.`, { sets: [component], found: component[0] });

  /** @param {Picked} picked */
  function isComponent({ vertices }) {
    if (vertices.length < 2) return neither(say`First click two vertices or more.`);
    const mine = vertices.toSorted((u, v) => u - v);
    const cut = cutThrough(picture, mine, within(picture, [mine]));
    if (cut) return wrong(say`Inside ${words.set(mine)}, ${lack(cut, words)}.`, { sets: [mine], leaving: cut.leaving });
    const whole = components.find((component) => component.includes(mine[0])) ?? mine;
    const tooSmall = say`It is not a largest such set: ${words.set(whole)} has two paths each way inside it too.`;
    if (whole.length > mine.length) return wrong(tooSmall, { sets: [whole] });
    return chosen.includes(mine[0]) ? neither(say`You have that one already.`) : confirmed(mine);
  }

  const answers = components.filter(({ length }) => length > 1).map(confirmed);
  return { claims: { "This is a component": isComponent }, answers };
}

const SET = "a set of vertices that has the edge's tail but not its head";
const THIN_CUT = `${SET}, and at most one other edge out`;
const BLOCK_CUT = `${SET}, and no other edge out; or just one, if the set splits a block`;

/** By the kind of question: how to answer on the screen and on paper. @type {Record<string, { how: string, onPaper: string, picksEdges?: boolean, rules: (task: Task) => Rules }>} */
export const CLAIMS = {
  "two paths": {
    how: `If so, click the edges of two such paths. If not, click ${THIN_CUT}. Then press your verdict.`,
    onPaper: `If so, draw two such paths. If not, circle ${THIN_CUT}.`,
    picksEdges: true,
    rules: (task) => edgeTest(task, false),
  },
  "same blocks": {
    how: `If not, first click ${BLOCK_CUT}. Then press your verdict.`,
    onPaper: `If not, circle ${BLOCK_CUT}.`,
    rules: (task) => edgeTest(task, true),
  },
  components: {
    how: "Click the vertices of one, and press “This is a component”.",
    onPaper: "Circle each.",
    rules: componentTest,
  },
};
