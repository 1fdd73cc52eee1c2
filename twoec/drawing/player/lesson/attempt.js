// One learner's work on one question, and how it is shown. answering.js has the two ways to answer.

import { pictureOf, restyled, withPanels } from "../base/pictures.js";
import { ifAny } from "../base/values.js";
import { neither } from "./marks.js";
import { say, wordsFor } from "./wording.js";

/**
 * @typedef {object} Work What the learner has done, as plain data that can be stored.
 * @property {number[]} chosen What they have found, and was right.
 * @property {import("./claims.js").Picked} picked The evidence for their next claim.
 * @property {Mark | null} latest The reply to their latest click or hint.
 * @property {number} slips
 * @property {number} hints
 *
 * @typedef {object} Markings The learner's own marks on the picture.
 * @property {Record<string, number[]>} [edges] Rows by role.
 * @property {Record<string, number[]>} [vertices]
 * @property {number[][]} [sets]
 * @property {LegendEntry[]} legend
 */

/** @type {Part} */
const LINE_BREAK = ["", "break", null, [], []];

export class Attempt {
  /** How many things must be found. */
  needed = 1;
  /** How many there are, which may be more. */
  total = 1;
  /** What the prompt goes on to say, on the screen and on paper. */
  how = "";
  onPaper = "";
  /** The words on the buttons that hand an answer in. @type {string[]} */
  claims = [];

  /** @param {Step} step @param {Question} question @param {Deck} deck @param {Work} [work] */
  constructor(step, question, deck, work) {
    /** @type {Work} */
    this.work = { chosen: [], picked: { vertices: [], rows: [] }, latest: null, slips: 0, hints: 0, ...work };
    this.chosen = this.work.chosen;
    this.step = withPanels(step, deck);
    const [picture, other] = this.step.panels.map((panel) => pictureOf(panel, deck));
    this.task = { question, picture, other, chosen: this.chosen };
    this.words = wordsFor(picture);
  }

  get isDone() {
    return this.chosen.length >= this.needed;
  }

  get isClean() {
    return this.isDone && !this.work.slips && !this.work.hints;
  }

  /** @param {Part[]} words */
  remark(words) {
    this.work.latest = neither(words);
  }

  /** @param {Mark} mark @param {number | undefined} found */
  record(mark, found) {
    this.work.latest = mark;
    if (mark.verdict === "wrong") this.work.slips++;
    if (mark.verdict === "right" && found !== undefined) this.chosen.push(found);
  }

  /** Gives the first hint, which is in words. Returns false if the learner has had that one. */
  hintInWords() {
    if (this.work.hints++) return false;
    this.remark(say`Hint: ${this.task.question.hint}`);
    return true;
  }

  /** Only a question with `claims` takes one. @param {string} _claim */
  handIn(_claim) {}

  /** @returns {Markings} */
  markings() {
    return { legend: [] };
  }

  /** A counterexample's paths lie under the edges, so that they hide neither the question nor the answer. @param {Theme} theme @returns {Shown} */
  shown(theme) {
    const [{ step, chosen, needed }, { latest }, mine] = [this, this.work, this.markings()];
    const { paths = [], sets = [], leaving = [] } = latest ?? {};
    const edges = { ...mine.edges, bridge: leaving, cut: ifAny(latest?.edge) };
    const panel = restyled(step.panels[0], theme, edges, { ...mine.vertices, failed: ifAny(latest?.vertex) });
    const groups = (sets.length ? sets : (mine.sets ?? [])).map((vertices, colour) => ({ tag: [], colour, vertices }));
    const trails = paths.filter((path) => path.length);
    const panels = step.panels.with(0, { ...panel, groups: [...panel.groups, ...groups], trails });
    const legend = [
      ...step.legend,
      ...mine.legend,
      ...trails.map((_, trail) => ({ trail, text: trails.length > 1 ? ["one path", "the other"][trail] : "the path" })),
      ...(leaving.length ? [{ edge: "bridge", text: "named in the reply" }] : []),
    ];
    const verdict = { right: "Right. ", wrong: "Not so. ", neither: "" }[latest?.verdict ?? "neither"];
    /** @type {Part[]} */
    const feedback = latest ? [[verdict, latest.verdict, null, [], []], ...latest.words] : ["\u00a0"];
    const count = needed > 1 || !this.claims.length ? `: ${chosen.length} of ${needed} found` : "";
    const isPart = this.total > needed;
    const done = isPart ? `Done: ${needed} of the ${this.total}` : "Done";
    const title = this.isDone ? `${done}. Next shows the step` : `Your turn${count}`;
    const enough = isPart ? ` There are ${this.total}, and any ${needed} will do.` : "";
    const caption = [...step.caption, ` ${this.how}${enough}`, LINE_BREAK, ...feedback];
    return { ...step, title: [title], caption, legend, panels };
  }
}
