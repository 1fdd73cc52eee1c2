// A learner's answers in one lesson, on one graph, and whether Practice is on. The tab keeps them through a reload.

import { pictureOf, prepare } from "../base/pictures.js";
import { fromTab, keepInTab } from "../base/tab.js";
import { cached } from "../base/values.js";
import { attemptFor } from "./answering.js";

/** @type {Map<string, Progress>} */
const opened = new Map();

/** A short name for some data, by the FNV-1a hash. @param {unknown} data */
function fingerprint(data) {
  const text = JSON.stringify(data);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

/** What an answer's numbers refer to. @param {Picture} picture */
const outline = ({ ids, tail, head }) => [ids, tail, head];

export class Progress {
  isPractising = false;
  /** By the question's fingerprint, so tracks and starts share an answer only where they ask the same. @type {Record<string, import("./attempt.js").Work>} */
  answers = {};
  /** @type {WeakMap<Step, ReturnType<attemptFor>>} */
  attempts = new WeakMap();

  /** @param {Deck} deck */
  static of(deck) {
    const graph = fingerprint([outline(prepare(deck.pictures[0])), deck.names]);
    const name = `twoec-practice ${location.pathname} ${deck.lesson} ${graph}`;
    return cached(opened, name, () => new Progress(name));
  }

  /** @param {string} name Of its entry in the tab's storage. */
  constructor(name) {
    this.name = name;
    Object.assign(this, fromTab(name));
  }

  save() {
    const answers = Object.fromEntries(Object.entries(this.answers).filter(([, { latest }]) => latest));
    keepInTab(this.name, { isPractising: this.isPractising, answers });
  }

  get isBegun() {
    return Object.values(this.answers).some(({ latest }) => latest);
  }

  /** @param {Step} step @param {Deck} deck */
  attemptAt(step, deck) {
    const { key, question, panels } = step;
    if (!question) return undefined;
    return cached(this.attempts, step, () => {
      // Answers are marked on the first picture. Of a second, the marking reads only what it contracts.
      const [first, second] = panels.map((i) => pictureOf(deck.panels[i], deck));
      const asked = fingerprint([key, question, outline(first), second?.standsFor]);
      const attempt = attemptFor(step, question, deck, this.answers[asked]);
      this.answers[asked] = attempt.work;
      return attempt;
    });
  }

  forgetAnswers() {
    Object.assign(this, { answers: {}, attempts: new WeakMap() });
  }
}
