// A player for a deck of many steps: with detours, practice, failures to try, a choice of chapters and a handout.

import { button, div, el } from "../base/dom.js";
import { prepare } from "../base/pictures.js";
import { Player } from "../deck/player.js";
import { canFailIn, withFailure } from "./failure.js";
import { openHandout } from "./handout.js";
import { Progress } from "./progress.js";

/** @param {string} label @param {string} title @param {boolean} isOn @param {() => void} action */
const toggle = (label, title, isOn, action) => button(label, title, action, { ariaPressed: String(isOn) });

export class Lesson extends Player {
  /** Empty for all. @type {string[]} */
  chapters = [];
  /** The seed of the graph that is shown in place of the user's, or "sample", or nothing. */
  other = "";
  isTrying = false;
  /** @type {import("./failure.js").Failure | null} */ failure = null;
  /** @type {{ title: string, steps: Step[], at: number } | null} */ detour = null;
  /** Set by `load`, before anything reads it. */
  progress = /** @type {Progress} */ ({});
  asides = div("tw-asides");

  /** @param {Element} parent @param {import("../deck/player.js").Host} host */
  constructor(parent, host) {
    super(parent, host);
    this.controls.element.before(this.asides);
    const usual = this.stage.hooks.click;
    this.stage.hooks.click = (hit, view) => {
      if (!this.attempt && !this.isTrying) return usual?.(hit, view);
      const { picture } = view.scene;
      this.attempt?.click(hit, view.index === 0);
      const origin = picture.origin[hit.row ?? -1];
      if (this.isTrying)
        this.failure = hit.vertex !== undefined ? { vertex: hit.vertex } : origin >= 0 ? { origin } : null;
      this.stage.select(null);
      this.refresh();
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
    const all = super.route();
    const chosen = all.filter(({ chapter }) => this.chapters.includes(chapter));
    return chosen.length ? chosen : all;
  }

  route() {
    return this.mainSteps.flatMap((step) => [...(this.isPractising ? (step.practice ?? []) : []), step]);
  }

  get step() {
    return this.detour ? this.detour.steps[this.detour.at] : super.step;
  }

  get place() {
    return { ...super.place, isDetour: this.detour !== null, isPractising: this.isPractising };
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

  /** @param {number} track @param {Place} place */
  switchTo(track, place) {
    this.progress.isPractising = place.isPractising ?? (this.isPractising || Boolean(place.key?.startsWith("ask-")));
    super.switchTo(track, place);
  }

  /** @param {Step} wanted */
  open(wanted) {
    super.open(wanted);
    const detour = this.step.detours?.find(({ steps }) => steps.includes(wanted));
    if (detour) this.turnTo({ ...detour, at: detour.steps.indexOf(wanted) }, 0);
  }

  /** @param {number} index */
  go(index) {
    Object.assign(this, { detour: null, failure: null, isTrying: false });
    super.go(index);
  }

  /** @param {Lesson["detour"]} detour @param {number} direction */
  turnTo(detour, direction) {
    this.controls.pause();
    Object.assign(this, { detour, failure: null, isTrying: false });
    this.arrive(direction);
    if (detour) this.controls.back.disabled = this.controls.forward.disabled = false;
  }

  /** Either end of a detour leads back to the step that it left. @param {number} by */
  advance(by) {
    if (!this.detour) return super.advance(by);
    const at = this.detour.at + by;
    return at in this.detour.steps ? this.turnTo({ ...this.detour, at }, by) : this.turnTo(null, 0);
  }

  /** @param {number} direction */
  arrive(direction) {
    super.arrive(direction);
    // Only the user's own step may scroll the page, and not one that loading has caused.
    if (navigator.userActivation?.isActive ?? direction) this.revealCaption();
  }

  /** On a phone the buttons lie far below the title and the caption, which may have scrolled off the top. */
  revealCaption() {
    if (this.root.classList.contains("tw-narrow")) this.title.scrollIntoView({ block: "nearest" });
  }

  refresh(direction = 0) {
    this.root.classList.toggle("tw-asking", Boolean(this.step?.question));
    super.refresh(direction);
    if (this.isLoaded) this.progress.save();
  }

  shown() {
    const { attempt, stage } = this;
    this.showAsides();
    if (attempt) return attempt.shown(stage.theme);
    return this.isTrying ? withFailure(super.shown(), this.failure, this.deck, stage.theme) : super.shown();
  }

  showAsides() {
    const focused = this.asides.contains(document.activeElement) ? document.activeElement?.textContent : null;
    const { pictures, panels } = this.deck;
    const canFail = this.step.panels.some((i) => canFailIn(prepare(pictures[panels[i].picture])));
    const switches = div("tw-tools");
    if (canFail && !this.attempt)
      switches.append(toggle("Try a failure", "Fail a vertex or an edge", this.isTrying, () => this.toggleTrying()));
    if (this.host.choose)
      switches.append(
        toggle("Practice", "Do each step yourself before you see it", this.isPractising, () => this.togglePractice()),
        button("Chapters", "Choose the chapters to include", (anchor) => this.chooseChapters(anchor)),
      );
    const mine = this.other
      ? [button("Back to my graph", "Leave this example", () => this.host.choose?.({ other: "" }))]
      : [];
    this.asides.replaceChildren(...(this.attempt ? this.practiceTools() : this.detourTools()), ...mine, switches);
    if (typeof focused !== "string") return;
    const again = [...this.asides.querySelectorAll("button")].find((each) => each.textContent === focused);
    (again && !again.disabled ? again : this.root).focus({ preventScroll: true });
  }

  detourTools() {
    const { detour, step } = this;
    const sample = button("See it on a sample", "This graph has no example", () =>
      this.host.choose?.({ other: "sample" }),
    );
    const offered = step.offersSample && this.host.choose && this.other !== "sample" ? [sample] : [];
    if (detour) {
      const where = el(
        "b",
        {},
        `${detour.title} ${detour.steps.length > 1 ? `(${detour.at + 1} of ${detour.steps.length})` : ""}`,
      );
      return [button("Back to the lesson", "Leave this detour", () => this.turnTo(null, 0)), where, ...offered];
    }
    const detours = (step.detours ?? []).map((each) =>
      button(each.title, "A detour; Next leads through it and back", () => this.turnTo({ ...each, at: 0 }, 1), {
        className: "tw-detour",
      }),
    );
    const hasQuestions = this.steps.some(({ question }) => question);
    return this.isPractising && !hasQuestions
      ? [el("span", {}, "This graph is too large or too plain for questions."), ...this.otherGraph()]
      : [...detours, ...offered];
  }

  practiceTools() {
    const { attempt } = this;
    /** @param {string} label @param {string} title @param {() => void} action */
    const asking = (label, title, action, className = "") => {
      const act = () => {
        action();
        this.refresh();
        this.revealCaption();
      };
      return button(label, title, act, { className, disabled: Boolean(attempt?.isDone) });
    };
    const claims =
      attempt && "handIn" in attempt
        ? attempt.claims.map((claim) => asking(claim, "Hand in your answer", () => attempt.handIn(claim), "tw-primary"))
        : [];
    const hint = asking("Hint", "First in words, then part of the answer", () => attempt?.hint());
    const again = button("Start over", "Forget all your answers in this lesson, on this graph", () => {
      this.progress.forgetAnswers();
      this.refresh();
    });
    again.disabled = !this.progress.isBegun;
    const score = (/** @type {Step[]} */ steps) =>
      `${steps.filter((step) => this.progress.attemptAt(step, this.deck)?.isClean).length} of ${steps.length}`;
    const asked = this.steps.filter(({ question }) => question);
    const text = `${this.step.chapter}: ${score(asked.filter(({ chapter }) => chapter === this.step.chapter))} · all: ${score(asked)}`;
    return [
      ...claims,
      hint,
      el("span", { className: "tw-score", title: "Questions answered with no slip and no hint" }, `Score in ${text}`),
      again,
      ...this.otherGraph(),
    ];
  }

  otherGraph() {
    const seed = el("input", {
      type: "number",
      min: 1,
      max: this.host.mostSeeds ?? 1e9,
      value: Number(this.other) || "",
      "aria-label": "Seed",
      placeholder: "seed",
    });
    const open = (/** @type {number} */ wanted) =>
      this.host.choose?.({ other: String(((wanted - 1) % Number(seed.max)) + 1) });
    seed.onchange = () => seed.reportValidity() && seed.value && open(Number(seed.value));
    return [
      button("Another graph", "A small graph to practise on; a seed always gives the same one", () =>
        open((Number(this.other) || 0) + 1),
      ),
      seed,
    ];
  }

  toggleTrying() {
    Object.assign(this, { isTrying: !this.isTrying, failure: null });
    this.refresh();
  }

  /** Switched on, it goes to the question of this step or the next one that has any. */
  togglePractice() {
    const here = this.steps.slice(this.index).find(({ question }) => !question) ?? this.step;
    const isPractising = !this.isPractising;
    const onwards = this.mainSteps.slice(this.mainSteps.indexOf(here));
    const question = isPractising
      ? [...onwards, ...this.mainSteps].find(({ practice }) => practice)?.practice?.[0]
      : undefined;
    const { key, chapter } = question ?? here;
    this.switchTo(this.track, { key, chapter, isPractising });
  }

  /** @param {HTMLElement} anchor */
  chooseChapters(anchor) {
    const all = [...new Set(super.route().map(({ chapter }) => chapter))];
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
}
