// Questions that are answered by a claim and its evidence: the learner picks edges or vertices, then says what
// they show. The evidence is judged by the definitions, so any that holds is right.

import { blocksOf, componentsOf, cutThrough, edgesLeaving, twoPaths, within } from "./cuts.js";
import { neither, right, wrong } from "./marks.js";
import { endsOf, pathBetween } from "./search.js";
import { say, wordsFor } from "./wording.js";

/**
 * @typedef {import("./marks.js").Mark} Mark
 * @typedef {import("./marks.js").Task} Task
 * @typedef {import("./cuts.js").Cut} Cut
 * @typedef {{ vertices: number[], rows: number[] }} Picked
 * @typedef {(picked: Picked, task: Task) => Mark} Judge
 *
 * @typedef {object} Kind
 * @property {string} how To answer on the screen.
 * @property {string} onPaper
 * @property {boolean} [picksEdges] As well as vertices.
 * @property {Record<string, Judge>} claims By the words on their buttons.
 * @property {(task: Task) => Mark[]} answers One right answer for each thing to be found.
 */

/** The edge in question, and the graph without it. */
class EdgeTest {
  /** @param {Task} task @param {boolean} keepsBlocks Whether the rule is Test2ECB's, and not Test2EDP's. */
  constructor({ picture, question: { edge } }, keepsBlocks) {
    this.picture = picture;
    this.edge = edge;
    this.words = wordsFor(picture);
    this.ends = endsOf(picture, edge);
    this.isLeft = (/** @type {number} */ row) => row !== edge;
    this.blocks = keepsBlocks ? blocksOf(picture, () => true) : null;
  }

  /** Two vertices of one block, the first inside the set and the second outside. @param {number[]} side */
  partedBy(side) {
    const pairs = (this.blocks ?? []).map((block) =>
      [true, false].flatMap((isInside) => block.find((v) => side.includes(v) === isInside) ?? []),
    );
    return pairs.find((pair) => pair.length === 2);
  }

  /** What a set of vertices with the edge's tail, and without its head, proves. @param {number[]} side */
  byCut(side) {
    const { vertex, edge, set, list } = this.words;
    const leaving = edgesLeaving(this.picture, side, this.isLeft);
    const drawn = { sets: [side], leaving, found: this.edge };
    const [u, v] = (this.blocks && leaving.length ? this.partedBy(side) : this.ends)?.map(vertex) ?? [];
    if (!leaving.length) return right(say`No other edge leaves ${set(side)}, so ${u} would not reach ${v}.`, drawn);
    if (leaving.length > 1)
      return wrong(say`${leaving.length} other edges leave ${set(side)}: ${list(leaving.map(edge), 4)}.`, drawn);
    const only = say`The only other edge that leaves ${set(side)} is ${edge(leaving[0])}`;
    if (!u) return wrong(say`${only}, but no block has vertices both inside and outside that set.`, drawn);
    const loss = this.blocks ? say`${u} and ${v} would no longer share a block` : say`${u} has no two paths to ${v}`;
    return right(say`${only}, so ${loss}.`, drawn);
  }

  /** @param {number[][]} paths */
  byPaths(paths) {
    const [one, two] = paths.map(this.words.path);
    return right(say`${one} and ${two} share no edge, and do without it.`, { paths, found: this.edge });
  }

  /** Whether the edge may go, and why. */
  outcome() {
    const { picture, blocks, isLeft, words } = this;
    const { paths, cut } = twoPaths(picture, ...this.ends, isLeft);
    if (!cut) return { mayGo: true, proof: this.byPaths(paths) };
    if (!blocks || !cut.leaving.length) return { mayGo: false, proof: this.byCut(cut.side) };
    for (const block of blocks) {
      const parting = cutThrough(picture, block, isLeft);
      if (parting) return { mayGo: false, proof: this.byCut(parting.side) };
    }
    const way = pathBetween(picture, ...this.ends, isLeft) ?? [];
    const reason = say`${words.path(way)} goes round it, and within each block every pair keeps two paths each way.`;
    return { mayGo: true, proof: right(reason, { paths: [way], found: this.edge }) };
  }

  answer() {
    const { mayGo, proof } = this.outcome();
    return { ...proof, words: say`It ${mayGo ? "may go" : "must stay"}. ${proof.words}` };
  }

  /** @param {Picked} picked */
  claimItMayGo({ rows }) {
    const [x, y] = this.ends.map(this.words.vertex);
    if (!this.blocks && !rows.length) return neither(say`First click the edges of two paths from ${x} to ${y}.`);
    const { mayGo, proof } = this.outcome();
    if (!mayGo) return wrong(proof.words, proof);
    if (this.blocks) return proof;
    const { paths, cut } = twoPaths(this.picture, ...this.ends, (row) => rows.includes(row) && this.isLeft(row));
    return cut ? wrong(say`By your edges, ${lack(cut, this.words)}.`, { leaving: cut.leaving }) : this.byPaths(paths);
  }

  /** Either side of a cut will do. @param {Picked} picked */
  claimItMustStay({ vertices }) {
    const [x, y] = this.ends;
    if (vertices.includes(x) === vertices.includes(y)) {
      const [tail, head] = this.ends.map(this.words.vertex);
      return neither(say`First click a set of vertices that has ${tail} and not ${head}.`);
    }
    const shown = this.byCut(this.picture.ids.filter((v) => vertices.includes(v) === vertices.includes(x)));
    const { mayGo, proof } = this.outcome();
    return mayGo ? wrong(say`${shown.words} ${proof.words}`, { ...shown, paths: proof.paths }) : shown;
  }
}

/** @param {Cut} cut @param {import("./marks.js").Words} words */
const lack = ({ from, to, leaving }, { vertex, edge }) =>
  leaving.length
    ? say`every path from ${vertex(from)} to ${vertex(to)} uses ${edge(leaving[0])}`
    : say`${vertex(from)} cannot reach ${vertex(to)}`;

/** @param {boolean} keepsBlocks @returns {Pick<Kind, "claims" | "answers">} */
const edgeTest = (keepsBlocks) => ({
  claims: {
    "It may go": (picked, task) => new EdgeTest(task, keepsBlocks).claimItMayGo(picked),
    "It must stay": (picked, task) => new EdgeTest(task, keepsBlocks).claimItMustStay(picked),
  },
  answers: (task) => [new EdgeTest(task, keepsBlocks).answer()],
});

/** @param {number[]} component @param {Picture} picture */
const asComponent = (component, picture) =>
  right(say`${wordsFor(picture).set(component, 60)} is a component.`, { sets: [component], found: component[0] });

/** @type {Judge} */
function isComponent({ vertices }, { picture, chosen }) {
  if (vertices.length < 2) return neither(say`First click two vertices or more.`);
  const [words, mine] = [wordsFor(picture), vertices.toSorted((u, v) => u - v)];
  const cut = cutThrough(picture, mine, within(picture, [mine]));
  if (cut) return wrong(say`Inside ${words.set(mine)}, ${lack(cut, words)}.`, { sets: [mine], leaving: cut.leaving });
  const whole = componentsOf(picture).find((component) => component.includes(mine[0])) ?? mine;
  if (whole.length > mine.length)
    return wrong(say`It is not a largest such set: ${words.set(whole)} has two paths each way inside it too.`, {
      sets: [whole],
    });
  return chosen.includes(mine[0]) ? neither(say`You have that one already.`) : asComponent(mine, picture);
}

const SET = "a set of vertices that has the edge's tail but not its head";
const THIN_CUT = `${SET}, and at most one other edge out`;
const BLOCK_CUT = `${SET}, and no other edge out; or just one, if the set splits a block`;

/** @type {Record<string, Kind>} */
export const CLAIMS = {
  "two paths": {
    how: `If so, click the edges of two such paths. If not, click ${THIN_CUT}. Then press your verdict.`,
    onPaper: `If so, draw two such paths. If not, circle ${THIN_CUT}.`,
    picksEdges: true,
    ...edgeTest(false),
  },
  "same blocks": {
    how: `If not, first click ${BLOCK_CUT}. Then press your verdict.`,
    onPaper: `If not, circle ${BLOCK_CUT}.`,
    ...edgeTest(true),
  },
  components: {
    how: "Click the vertices of one, and press “This is a component”.",
    onPaper: "Circle each.",
    claims: { "This is a component": isComponent },
    answers: ({ picture }) =>
      componentsOf(picture).flatMap((component) => (component.length > 1 ? [asComponent(component, picture)] : [])),
  },
};
