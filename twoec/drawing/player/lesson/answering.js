// The two ways to answer: by clicks that are each marked at once, or by a claim that is marked with its evidence.

import { Attempt } from "./attempt.js";
import { CLAIMS } from "./claims.js";
import { isOnEdges, mark, rightChoice, solution, takesAnyOne } from "./marking.js";
import { neither } from "./marks.js";
import { say } from "./wording.js";

/** @typedef {ConstructorParameters<typeof Attempt>} Setting */

const MOST_ASKED = 8;
const ASKED_OF_MANY = 5;

/** How many a learner must find, if there are `count` to be found. @param {number} count */
const askedOf = (count) => (count <= MOST_ASKED ? count : ASKED_OF_MANY);

class ByClicks extends Attempt {
  /** @param {Setting} setting */
  constructor(...setting) {
    super(...setting);
    const { question } = this.task;
    this.onEdges = isOnEdges(question);
    this.isTree = question.example.length > 0;
    this.answer = solution(this.task);
    this.total = takesAnyOne(question) ? 1 : this.answer.length;
    this.needed = this.isTree ? this.total : askedOf(this.total);
    this.name = this.words[this.onEdges ? "edge" : "vertex"];
    if (this.isTree) this.how = "Click your last edge again to take it back.";
  }

  /** @param {Hit} hit @param {boolean} onFirstPanel */
  click({ vertex, row }, onFirstPanel) {
    const choice = this.onEdges ? row : vertex;
    if (this.isDone || (vertex ?? row) === undefined) return;
    if (choice === undefined || (this.onEdges && !onFirstPanel))
      return this.remark(say`Click ${this.onEdges ? "an edge" : "a vertex"} of the first picture.`);
    if (choice === this.chosen.at(-1) && this.isTree) {
      this.chosen.pop();
      return this.remark(say`${this.name(choice)} is taken back.`);
    }
    if (this.chosen.includes(choice)) return this.remark(say`You have ${this.name(choice)} already.`);
    this.record(mark(choice, this.task), choice);
  }

  hint() {
    if (this.hintInWords()) return;
    const next = rightChoice(this.task);
    // Only a tree too large for second-tree.js to search through can be left with no right click.
    const choice = this.name(next ?? this.chosen[this.chosen.length - 1]);
    this.remark(say`Hint: click ${choice}${next === undefined ? " again, to take it back" : ""}.`);
  }

  /** Marks a whole answer on the picture, and returns it in words, for an answer key. */
  solve() {
    const { answer, task } = this;
    this.chosen.push(...answer);
    const isAny = takesAnyOne(task.question) && answer.length > 1;
    const hasOthers = this.isTree || rightChoice({ ...task, chosen: [] }, answer) !== undefined;
    const which = isAny ? "Any one of" : hasOthers ? "One answer" : "The answer";
    return say`${which}: ${this.words.list(answer.map(this.name), 60)}.`;
  }

  markings() {
    const { chosen, onEdges } = this;
    // A plus sign would say that an edge is added.
    const role = this.task.question.kind === "condense" ? "dropped" : "new";
    const legend = chosen.length ? [{ ...(onEdges ? { edge: role } : { vertex: "right" }), text: "right" }] : [];
    return onEdges ? { edges: { [role]: chosen }, legend } : { vertices: { right: chosen }, legend };
  }
}

class ByClaim extends Attempt {
  /** @param {Setting} setting */
  constructor(...setting) {
    super(...setting);
    const { how, onPaper, picksEdges, rules } = CLAIMS[this.task.question.kind];
    const { claims, answers } = rules(this.task);
    Object.assign(this, { how, onPaper, claims: Object.keys(claims), needed: askedOf(answers.length) });
    this.total = answers.length;
    this.picksEdges = picksEdges;
    this.judges = claims;
    this.answers = answers;
  }

  /** A second click takes a pick back. @param {Hit} hit */
  click({ vertex, row }) {
    const [{ picked }, { question }, { words }] = [this.work, this.task, this];
    const choice = vertex ?? row;
    if (this.isDone || choice === undefined) return;
    if (vertex === undefined && !this.picksEdges) return this.remark(say`Click a vertex.`);
    if (row === question.edge && vertex === undefined)
      return this.remark(say`The paths must do without ${words.edge(choice)}.`);
    const picks = vertex === undefined ? picked.rows : picked.vertices;
    if (picks.includes(choice)) picks.splice(picks.indexOf(choice), 1);
    else picks.push(choice);
    const all = [...picked.vertices.map(words.vertex), ...picked.rows.map(words.edge)];
    this.remark(say`Picked: ${all.length ? words.list(all) : "nothing"}.`);
  }

  /** @param {string} claim */
  handIn(claim) {
    const reply = this.judges[claim](this.work.picked);
    this.record(reply, reply.found);
    if (reply.verdict !== "right") return;
    this.work.picked = { vertices: [], rows: [] };
    // `markings` draws this set, beside those that were found before.
    if (this.needed > 1) delete reply.sets;
  }

  hint() {
    const next = this.answers.find(({ found = -1 }) => !this.chosen.includes(found));
    if (!this.hintInWords() && next) this.work.latest = neither(say`Hint: ${next.words}`, next);
  }

  /** Marks a whole answer on the picture, and returns it in words, for an answer key. */
  solve() {
    const { answers } = this;
    this.work.latest = { ...answers[0], sets: answers.flatMap(({ sets = [] }) => sets) };
    return answers.flatMap(({ words }, i) => (i ? [" ", ...words] : words));
  }

  markings() {
    const { vertices, rows } = this.work.picked;
    const sets = this.chosen.flatMap((each) => this.answers.find(({ found }) => found === each)?.sets ?? []);
    const legend = [
      ...(rows.length ? [{ edge: "first", text: "picked" }] : []),
      ...(vertices.length ? [{ vertex: "focus", text: "picked" }] : []),
    ];
    return { edges: { first: rows }, vertices: { focus: vertices }, sets: this.needed > 1 ? sets : [], legend };
  }
}

/** @param {Setting} setting */
export const attemptFor = (...setting) =>
  setting[1].kind in CLAIMS ? new ByClaim(...setting) : new ByClicks(...setting);
