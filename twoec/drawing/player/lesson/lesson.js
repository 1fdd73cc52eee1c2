// A player for a deck of many steps: with detours, practice, failures to try, a choice of chapters and a handout.
// Every step is already in the browser, so stepping asks nothing of a server.

import { button, div, el, isWithin } from "../base/dom.js";
import { pictureOf } from "../base/pictures.js";
import { clamp } from "../base/values.js";
import { Player } from "../deck/player.js";
import { Controls } from "./controls.js";
import { canFailIn, withFailure } from "./failure.js";
import { openHandout } from "./handout.js";
import { detourSteps, nearestStep } from "./nearest.js";
import { Progress } from "./progress.js";

/** @param {string} label @param {string} title @param {boolean} isOn @param {() => void} action */
const toggle = (label, title, isOn, action) => button(label, title, action, { ariaPressed: String(isOn) });

export class Lesson extends Player {
  track = 0;
  /** The steps that Next leads through. @type {Step[]} */
  steps = [];
  index = 0;
  /** The chapters to include; empty for all. @type {string[]} */
  chapters = [];
  /** The seed of the graph that is shown in place of the user's, or "sample", or nothing. */
  other = "";
  isTrying = false;
  /** @type {import("./failure.js").Failure | null} */ failure = null;
  /** @type {{ title: string, steps: Step[], at: number } | null} */ detour = null;
  /** Set by `load`, before anything reads it. */
  progress = /** @type {Progress} */ ({});
  tracks = div("tw-tracks");
  asides = div("tw-asides");
  /** On a phone the buttons that hand an answer in go here, among the controls, which stay in view. */
  verdicts = div("tw-verdicts");
  controls = new Controls(this);

  /** @param {Element} parent @param {import("../deck/player.js").Host} host */
  constructor(parent, host) {
    super(parent, host);
    this.root.classList.remove("tw-still");
    this.tools.before(this.tracks);
    this.story.element.after(this.asides, this.controls.element);
    this.controls.element.prepend(this.verdicts);
  }

  /** @param {Hit} hit @param {PanelView} view */
  clicked(hit, view) {
    if (!this.attempt && !this.isTrying) return super.clicked(hit, view);
    this.attempt?.click(hit, view.index === 0);
    const origin = view.scene.picture.origin[hit.row ?? -1];
    if (this.isTrying)
      this.failure = hit.vertex !== undefined ? { vertex: hit.vertex } : origin >= 0 ? { origin } : null;
    this.stage.select(null);
    this.refresh();
  }

  /** @param {KeyboardEvent} event */
  shortcuts(event) {
    return {
      ...super.shortcuts(event),
      arrowright: () => this.advance(1),
      pagedown: () => this.advance(1),
      arrowleft: () => this.advance(-1),
      pageup: () => this.advance(-1),
      home: () => this.jump(0),
      end: () => this.jump(Infinity),
      // A button reached with the keyboard keeps the space bar.
      " ": !isWithin(event, "button:focus-visible, summary, label") && (() => this.controls.toggle()),
    };
  }

  makeTools() {
    const handout = button("Handout", "The steps as pages to print, or a worksheet", () =>
      openHandout(this.stage, this.mainSteps, this.graphTitle),
    );
    return super.makeTools().toSpliced(3, 0, handout);
  }

  get graphTitle() {
    if (this.other) return this.other === "sample" ? "The sample" : `Seed ${this.other}`;
    return this.host.graphName ?? document.title;
  }

  get mainSteps() {
    const all = this.deck.tracks[this.track].steps;
    const chosen = all.filter(({ chapter }) => this.chapters.includes(chapter));
    return chosen.length ? chosen : all;
  }

  get step() {
    return this.detour ? this.detour.steps[this.detour.at] : this.steps[this.index];
  }

  /** @returns {Place} */
  get place() {
    const [{ track, isPractising }, { key, chapter }] = [this, this.step];
    return { track, key, chapter, isDetour: this.detour !== null, isPractising };
  }

  get isPractising() {
    return this.progress.isPractising;
  }

  get attempt() {
    return this.progress.attemptAt(this.step, this.deck);
  }

  /** @param {Deck} deck @param {{ graphId?: string, viewId?: string }} context @param {Place} place */
  load(deck, context = {}, place = {}) {
    const isSameLesson = !this.isLoaded || this.deck.lesson === deck.lesson;
    this.progress = Progress.of(deck);
    super.load(deck, context, isSameLesson ? place : { ...place, isPractising: undefined });
  }

  /** @param {Place} place */
  open(place) {
    this.switchTo(this.deck.tracks[place.track ?? 0] ? (place.track ?? 0) : 0, place);
  }

  /** @param {number} track @param {Place} place */
  switchTo(track, place) {
    this.track = track;
    this.progress.isPractising = place.isPractising ?? (this.isPractising || Boolean(place.key?.startsWith("ask-")));
    const switches = this.deck.tracks.map(({ title }, i) =>
      toggle(title, `Follow the ${title.toLowerCase()} algorithm`, i === track, () => this.switchTo(i, this.place)),
    );
    this.replaceButtons(this.tracks, switches.length > 1 ? switches : []);
    this.steps = this.mainSteps.flatMap((step) => [...(this.isPractising ? (step.practice ?? []) : []), step]);
    this.controls.load(this.steps);
    const wanted = nearestStep(this.steps, place);
    this.index = this.steps.findIndex((step) => step === wanted || detourSteps(step).includes(wanted));
    const detour = this.steps[this.index].detours?.find(({ steps }) => steps.includes(wanted));
    this.turnTo(detour ? { ...detour, at: detour.steps.indexOf(wanted) } : null, 0);
  }

  /** Either end of a detour leads back to the step that it left. @param {number} by */
  advance(by) {
    if (!this.detour) return this.jump(this.index + by);
    const at = this.detour.at + by;
    return at in this.detour.steps ? this.turnTo({ ...this.detour, at }, by) : this.turnTo(null, 0);
  }

  /** Stops playing, and goes to a step. @param {number} index */
  jump(index) {
    this.controls.pause();
    this.go(index);
  }

  /** @param {number} index */
  go(index) {
    const before = this.index;
    this.index = clamp(index, 0, this.steps.length - 1);
    this.turnTo(null, Math.abs(this.index - before) === 1 ? this.index - before : 0);
  }

  /** Shows the step at `index`, or a step of one of its detours. @param {Lesson["detour"]} detour @param {number} direction Of the motion, if any. */
  turnTo(detour, direction) {
    Object.assign(this, { detour, failure: null, isTrying: false });
    if (direction) this.stage.isHandled = false;
    if (detour) this.controls.pause();
    this.controls.show(this.index, this.steps.length);
    if (detour) this.controls.back.disabled = this.controls.forward.disabled = false;
    this.arrive(this.index, direction);
    this.host.stepped?.(this.place);
    // Only the user's own step may scroll the page, and not one that loading has caused.
    if (navigator.userActivation?.isActive ?? direction) this.revealCaption();
  }

  /** On a phone the buttons lie far below the title and the caption, which may have scrolled off the top. */
  revealCaption() {
    if (this.isNarrow) this.title.scrollIntoView({ block: "nearest" });
  }

  refresh(direction = 0) {
    if (!this.isLoaded) return;
    this.root.classList.toggle("tw-asking", Boolean(this.step.question));
    super.refresh(direction);
    this.progress.save();
  }

  shown() {
    const { attempt, stage } = this;
    this.showAsides();
    if (attempt) return attempt.shown(stage.theme);
    return this.isTrying ? withFailure(super.shown(), this.failure, this.deck, stage.theme) : super.shown();
  }

  /** The keyboard's focus stays on the button with the same words. @param {HTMLElement} box @param {HTMLElement[]} content */
  replaceButtons(box, content) {
    const focused = box.contains(document.activeElement) ? document.activeElement?.textContent : null;
    box.replaceChildren(...content);
    if (typeof focused !== "string") return;
    const again = [...box.querySelectorAll("button")].find((each) => each.textContent === focused);
    (again && !again.disabled ? again : this.root).focus({ preventScroll: true });
  }

  showAsides() {
    const canFail = this.step.panels.some((i) => canFailIn(pictureOf(this.deck.panels[i], this.deck)));
    const switches = div("tw-tools");
    if (canFail && !this.attempt)
      switches.append(toggle("Try a failure", "Fail a vertex or an edge", this.isTrying, () => this.toggleTrying()));
    if (this.host.choose)
      switches.append(
        toggle("Practice", "Do each step yourself before you see it", this.isPractising, () => this.togglePractice()),
        button("Chapters", "Choose the chapters to include", (anchor) => this.chooseChapters(anchor)),
      );
    const tools = this.attempt ? this.practiceTools(this.attempt) : this.detourTools();
    if (this.other) tools.push(button("Back to my graph", "Leave this example", () => this.switchGraph("")));
    this.replaceButtons(this.verdicts, tools.splice(0, this.isNarrow ? this.attempt?.claims.length : 0));
    this.replaceButtons(this.asides, [...tools, switches]);
  }

  /** @param {string} other */
  switchGraph(other) {
    this.host.choose?.({ other });
  }

  detourTools() {
    const { detour, step } = this;
    const sample = button("See it on a sample", "This graph has no example", () => this.switchGraph("sample"));
    const offered = step.offersSample && this.host.choose && this.other !== "sample" ? [sample] : [];
    if (detour) {
      const count = detour.steps.length > 1 ? `(${detour.at + 1} of ${detour.steps.length})` : "";
      const back = button("Back to the lesson", "Leave this detour", () => this.turnTo(null, 0));
      return [back, el("b", {}, `${detour.title} ${count}`), ...offered];
    }
    const tip = "A detour; Next leads through it and back";
    const detours = (step.detours ?? []).map((each) =>
      button(each.title, tip, () => this.turnTo({ ...each, at: 0 }, 1), { className: "tw-detour" }),
    );
    const tools = [...detours, ...offered];
    return this.isPractising ? this.withPracticeNote(tools) : tools;
  }

  /** Adds why there are no questions, or at the last step the total. @param {HTMLElement[]} tools */
  withPracticeNote(tools) {
    const note = (/** @type {string} */ text) => el("span", { className: "tw-score" }, text);
    if (!this.deck.tracks[this.track].steps.some(({ practice }) => practice))
      return [note("This graph is too large or too plain for questions."), ...this.otherGraph()];
    const attempts = this.steps.flatMap((step) => this.progress.attemptAt(step, this.deck) ?? []);
    if (!attempts.length) return [...tools, note("The chosen chapters have no questions. Tick more under Chapters.")];
    if (this.index < this.steps.length - 1) return tools;
    const [done, clean] = [attempts.filter(({ isDone }) => isDone), attempts.filter(({ isClean }) => isClean)];
    const total = `Total: ${done.length} of ${attempts.length} answered, ${clean.length} with no slip or hint.`;
    return [...tools, note(total), ...this.otherGraph()];
  }

  /** @param {NonNullable<Lesson["attempt"]>} attempt */
  practiceTools(attempt) {
    /** @param {string} label @param {string} title @param {() => void} action */
    const acting = (label, title, action, className = "", disabled = attempt.isDone) => {
      const act = () => {
        action();
        this.refresh();
        this.revealCaption();
      };
      return button(label, title, act, { className, disabled });
    };
    const { progress, deck, step } = this;
    const score = (/** @type {Step[]} */ steps) =>
      `${steps.filter((each) => progress.attemptAt(each, deck)?.isClean).length} of ${steps.length}`;
    const asked = this.steps.filter(({ question }) => question);
    const text = `${step.chapter}: ${score(asked.filter(({ chapter }) => chapter === step.chapter))} · all: ${score(asked)}`;
    const forgetting = "Forget all your answers in this lesson, on this graph";
    return [
      ...attempt.claims.map((claim) => acting(claim, "Hand in your answer", () => attempt.handIn(claim), "tw-primary")),
      acting("Hint", "First in words, then part of the answer", () => attempt.hint()),
      el("span", { className: "tw-score", title: "Questions answered with no slip and no hint" }, `Score in ${text}`),
      acting("Start over", forgetting, () => progress.forgetAnswers(), "", !progress.isBegun),
      ...this.otherGraph(),
    ];
  }

  otherGraph() {
    const [now, max] = [Number(this.other) || 0, this.host.mostSeeds ?? 1e9];
    const seed = el("input", { type: "number", min: 1, max, value: now || "", ariaLabel: "Seed", placeholder: "seed" });
    seed.onchange = () => seed.reportValidity() && seed.value && this.switchGraph(String(Number(seed.value)));
    const tip = "A small graph to practise on; a seed always gives the same one";
    return [button("Another graph", tip, () => this.switchGraph(String((now % max) + 1))), seed];
  }

  toggleTrying() {
    Object.assign(this, { isTrying: !this.isTrying, failure: null });
    this.refresh();
  }

  /** Switching practice on goes to the question of this step, or of the next step that has any. */
  togglePractice() {
    const here = this.steps.slice(this.index).find(({ question }) => !question) ?? this.step;
    const isPractising = !this.isPractising;
    const onwards = this.mainSteps.slice(this.mainSteps.indexOf(here));
    const question = [...onwards, ...this.mainSteps].find(({ practice }) => practice)?.practice?.[0];
    const { key, chapter } = isPractising ? (question ?? here) : here;
    this.switchTo(this.track, { key, chapter, isPractising });
  }

  /** @param {HTMLElement} anchor */
  chooseChapters(anchor) {
    const all = [...new Set(this.deck.tracks[this.track].steps.map(({ chapter }) => chapter))];
    const boxes = all.map((chapter) =>
      el("input", { type: "checkbox", checked: !this.chapters.length || this.chapters.includes(chapter) }),
    );
    const apply = button("Show these", "Also for the handout and the saved file", () => {
      const chosen = all.filter((_, i) => boxes[i].checked);
      this.chapters = chosen.length < all.length ? chosen : [];
      this.switchTo(this.track, this.place);
      this.host.choose?.({ chapters: this.chapters.join() });
    });
    this.popup.toggle(anchor, "menu", ...all.map((chapter, i) => el("label", {}, boxes[i], ` ${chapter}`)), apply);
  }

  destroy() {
    this.controls.pause();
    super.destroy();
  }
}
