// The player: a deck's steps one at a time, with caption, legend, pseudocode and controls.
// Every step is already in the browser, so stepping asks nothing of a server.

import { button, clamp, div, el, isTyping, isWithin } from "../base/dom.js";
import { edgesNamed, plainText, richText, verticesNamed } from "../base/rich-text.js";
import { tableBeside } from "../base/table.js";
import { exportChoices } from "../export/menu.js";
import { forgetWidths } from "../layout/glyphs.js";
import { Stage } from "../picture/stage.js";
import { stressedIn } from "../picture/subject.js";
import { Controls } from "./controls.js";
import { Finder } from "./finder.js";
import { detourSteps, nearestStep } from "./nearest.js";
import { Popup } from "./popup.js";
import { Story } from "./story.js";

/**
 * @typedef {object} Host What the page around the player can do.
 * @property {boolean} [standalone]
 * @property {string} [graphName]
 * @property {(event: Loose) => void} [send]
 * @property {(hit: Hit, view: import("../picture/panel.js").PanelView) => void} [click]
 * @property {(place: Place) => void} [stepped]
 * @property {(choice: { chapters?: string, other?: string }) => void} [choose] For a lesson.
 * @property {number} [mostSeeds]
 * @property {boolean} [choosesStart]
 * @property {string[]} [parts] The parts of a large graph that can be opened from a vertex.
 */

// Below this, two panels do not fit side by side.
const NARROW_WIDTH = 650;
const CONTROL = "a, button, summary, input, [role=button], [role=tab], [role=dialog], [role=menu], .tw-player";

export class Player {
  track = 0;
  index = 0;
  /** @type {Step[]} */
  steps = [];
  root = el("section", { className: "tw-player", tabIndex: -1, "aria-label": "Pictures" });
  title = el("div", { className: "tw-title", role: "heading", "aria-level": "2" });
  tracks = div("tw-tracks");
  tools = div("tw-tools");
  offer = div("tw-offer");
  tally = div("tw-tally");
  beside = div("tw-beside");
  popup = new Popup(this.root);
  listeners = new AbortController();
  resizes = new ResizeObserver(() => this.resized());
  size = "";

  /** @param {Element} parent @param {Host} host */
  constructor(parent, host = {}) {
    this.host = host;
    this.stage = new Stage(this.root, {
      moved: () =>
        this.host.send?.({ positions: this.stage.board.positions, floating: [...this.stage.board.floating] }),
      click: (hit, view) => {
        this.offerFor(hit.vertex);
        this.host.click?.(hit, view);
      },
    });
    this.story = new Story(this.stage);
    this.controls = new Controls(this);
    this.finder = new Finder(
      this.stage,
      (vertex) => this.found(vertex),
      () => this.refresh(),
    );
    this.bar = div("tw-bar", this.title, this.finder.element, this.tracks, this.tools);
    this.tools.append(...this.makeTools());
    const { stage, story } = this;
    this.root.append(
      this.bar,
      this.popup.element,
      div("tw-pictures", stage.element, this.beside, this.tally, this.offer),
      stage.key,
    );
    this.root.append(story.legend, story.element, this.controls.element, stage.speaker);
    parent.append(this.root);
    Object.assign(this.root, { player: this });
    this.listen();
  }

  makeTools() {
    const { popup, stage } = this;
    const glossary = () =>
      Object.entries(this.deck.glossary).flatMap(([term, text]) => [el("dt", {}, term), el("dd", {}, text)]);
    const choices = () =>
      exportChoices(stage, [this.host.graphName ?? document.title, this.title.title], () => popup.close());
    const otherTheme = () => this.setTheme(stage.themeName === "dark" ? "light" : "dark");
    return [
      button("Terms", "What the words mean", (anchor) => popup.toggle(anchor, "glossary", el("dl", {}, ...glossary()))),
      button("Fit", "Show the whole graph", () => stage.fit()),
      button("Export", "Save this picture", (anchor) => popup.toggle(anchor, "menu", ...choices())),
      button("Present", "Full screen (F)", () => this.toggleFullScreen()),
      ...(this.host.standalone ? [button("Theme", "Light or dark", otherTheme)] : []),
    ];
  }

  listen() {
    /** @param {EventTarget} target @param {string} type @param {(event: Event) => unknown} action */
    const on = (target, type, action) => target.addEventListener(type, action, { signal: this.listeners.signal });
    on(document, "keydown", (event) => this.isLoaded && event instanceof KeyboardEvent && this.keyPressed(event));
    on(document, "pointerdown", (event) => isWithin(event, ".tw-popup, .tw-tools") || this.popup.close());
    for (const type of ["pointerdown", "keydown"])
      on(document, type, (event) => {
        this.stage.isHandled &&= isWithin(event, ".tw-frame");
      });
    on(document.fonts, "loadingdone", () => {
      forgetWidths();
      this.stage.board.arrangements?.clear();
      this.refresh();
    });
    for (const text of [this.story.caption, this.title]) {
      for (const type of ["pointerover", "focusin"])
        on(text, type, ({ target }) => this.point(/** @type {HTMLElement} */ (target)));
      for (const type of ["pointerout", "focusout"]) on(text, type, () => this.point(text));
    }
    this.resizes.observe(this.root);
    if (this.host.standalone) this.setTheme(matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  }

  /** @param {KeyboardEvent} event */
  keyPressed(event) {
    if (event.key === "Escape") this.popup.close();
    const isOnAnotherControl = isWithin(event, CONTROL) && !event.composedPath().includes(this.root);
    // No button or link has a use for a presenter's page keys, or for Ctrl+Z.
    const isSpare = event.key.startsWith("Page") || event.ctrlKey || event.metaKey;
    if (!isTyping(event) && (isSpare || !isOnAnotherControl)) this.key(event);
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const stepping = this.steps.length > 1 && {
      ArrowRight: () => this.advance(1),
      PageDown: () => this.advance(1),
      ArrowLeft: () => this.advance(-1),
      PageUp: () => this.advance(-1),
      Home: () => this.jump(0),
      End: () => this.jump(Infinity),
      // A button reached with the keyboard keeps the space bar.
      " ": isWithin(event, "button:focus-visible, summary, label") ? undefined : () => this.controls.toggle(),
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = { f: () => this.toggleFullScreen(), ...stepping };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  get deck() {
    return this.stage.deck;
  }

  get isLoaded() {
    return "tracks" in this.deck;
  }

  /** The steps that Next leads through. */
  route() {
    return this.deck.tracks[this.track].steps;
  }

  get step() {
    return this.steps[this.index];
  }

  /** @returns {Place} */
  get place() {
    return { track: this.track, key: this.step.key, chapter: this.step.chapter };
  }

  /** @param {Deck} deck @param {{ graphId?: string, viewId?: string }} context @param {Place} place Where to open, as far as this deck has such a step. */
  load(deck, context = {}, place = {}) {
    this.stage.rest(false);
    this.stage.load(deck, context);
    this.offerFor(undefined);
    this.root.classList.toggle("tw-still", deck.tracks[0].steps.length < 2);
    this.size = "";
    this.switchTo(deck.tracks[place.track ?? 0] ? (place.track ?? 0) : 0, place);
  }

  /** @param {number} track @param {Place} place */
  switchTo(track, place) {
    const hadFocus = this.tracks.contains(document.activeElement);
    this.track = track;
    const switches = this.deck.tracks.map(({ title }, i) => {
      const control = button(title, `Follow the ${title.toLowerCase()} algorithm`, () => this.switchTo(i, this.place));
      return Object.assign(control, { ariaPressed: String(i === track) });
    });
    this.tracks.replaceChildren(...(switches.length > 1 ? switches : []));
    if (hadFocus) switches[track].focus({ preventScroll: true });
    this.steps = this.route();
    this.index = -2;
    this.controls.load(this.steps);
    this.open(nearestStep(this.steps, place));
  }

  /** @param {Step} wanted For a step of a detour, this goes to where the detour begins. */
  open(wanted) {
    this.go(this.steps.findIndex((step) => step === wanted || detourSteps(step).includes(wanted)));
  }

  /** @param {number} by */
  advance(by) {
    this.jump(this.index + by);
  }

  /** @param {number} index */
  jump(index) {
    this.controls.pause();
    this.go(index);
  }

  /** @param {number} index */
  go(index) {
    const before = this.index;
    this.index = clamp(index, 0, this.steps.length - 1);
    this.arrive(Math.abs(this.index - before) === 1 ? this.index - before : 0);
  }

  /** @param {number} direction Of the motion, if any. */
  arrive(direction) {
    const { key, chapter } = this.step;
    if (direction) this.stage.isHandled = false;
    this.popup.close();
    this.controls.show(this.index, this.steps.length);
    this.refresh(direction);
    Object.assign(this.root.dataset, { step: this.index, key, chapter });
    this.host.stepped?.(this.place);
  }

  /** A narrow player grows with its content, so there only its width counts. */
  measure() {
    const { root } = this;
    const isNarrow = root.clientWidth < NARROW_WIDTH;
    root.classList.toggle("tw-narrow", isNarrow);
    return `${root.clientWidth} ${isNarrow || root.clientHeight} ${getComputedStyle(root).fontSize}`;
  }

  resized() {
    if (this.measure() === this.size) return;
    // An automatic view is worked out again for the new size, or its subject would slide to the edge.
    const { stage } = this;
    stage.hasNewSubject ||= stage.panels.some(({ scene }) => scene.picture && stage.viewOf(scene.picture).isAutomatic);
    this.refresh();
  }

  /** @returns {Shown} */
  shown() {
    return { ...this.step, panels: this.step.panels.map((i) => this.deck.panels[i]) };
  }

  refresh(direction = 0) {
    if (!this.steps.length) return;
    const [{ stage, deck }, step] = [this, this.shown()];
    const { tally, panels } = step;
    if (this.measure() !== this.size) this.story.makeRoomFor(deck.tracks.flatMap(({ steps }) => steps));
    const gauge = tally
      ? [el("progress", { max: tally.limit, value: tally.value, "aria-hidden": "true" }), tally.text]
      : [];
    this.tally.replaceChildren(...gauge);
    this.beside.replaceChildren(...tableBeside(step.table));
    this.finder.show(panels, step.legend);
    const texts = [step.caption, step.title, ...panels.map(({ title }) => title)];
    const [named, namedEdges] = [texts.flatMap(verticesNamed), texts.flatMap(edgesNamed)];
    const legend = [...step.legend, ...stage.colourEdges()];
    // The text takes room from the panels, so it goes in before they are measured.
    this.write(step, legend);
    const { naming } = stage;
    stage.show(panels, { named, namedEdges, subject: this.subjectOf(step, { named, namedEdges }) }, legend, direction);
    // The pictures may have changed what the vertices are called, and with that the text's height.
    if (stage.naming !== naming) {
      const height = stage.element.offsetHeight;
      this.write(step, legend);
      if (stage.element.offsetHeight !== height) {
        stage.redraw();
        this.write(step, legend);
      }
    }
    this.size = this.measure();
  }

  /** @param {Shown} step @param {LegendEntry[]} legend */
  write(step, legend) {
    const { naming } = this.stage;
    this.story.show(step, legend);
    this.title.replaceChildren(...richText(step.title, naming));
    this.title.title = plainText(step.title, naming);
    this.title.ariaHidden = step.title.length ? null : "true";
  }

  /** A question stays on the whole, where its answer may lie anywhere. @param {Shown} step @param {Mentions} mentions @returns {number[]} */
  subjectOf(step, mentions) {
    if (this.step.question) return [];
    return step.subject ?? stressedIn(step.panels, mentions, this.deck);
  }

  /** @param {number} vertex */
  found(vertex) {
    for (const view of this.stage.panels) view.reveal(vertex);
    this.stage.named = [vertex, ...this.stage.named];
    this.stage.redraw();
    this.stage.select({ vertices: new Set([vertex]) });
    this.offerFor(vertex);
  }

  /** What can be done with the vertex that was clicked. @param {number | undefined} vertex */
  offerFor(vertex) {
    const { choosesStart, parts = [], send } = this.host;
    this.offer.replaceChildren();
    if (vertex === undefined || !send) return;
    const name = this.stage.naming.of(vertex);
    if (choosesStart)
      this.offer.append(
        button(`Start from ${name}`, "Run the algorithm from this vertex", () => send({ start: vertex })),
      );
    if (parts.length) this.offer.append(el("b", {}, `Open ${name}'s`));
    this.offer.append(
      ...parts.map((part) => button(part, `Draw its ${part}, with labels`, () => send({ part, vertex }))),
    );
  }

  /** Pointing at a vertex or an edge in the text lights it up, and at a term defines it. @param {HTMLElement} target */
  point(target) {
    const { term, vertex, edge } = target.dataset;
    this.stage.hover(vertex ? { vertices: new Set([Number(vertex)]) } : edge ? { edge: Number(edge) } : null);
    if (term) this.popup.open(target, "definition", el("b", {}, term), ": ", this.deck.glossary[term]);
    else if (this.popup.kind === "definition") this.popup.close();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.requestFullscreen?.();
  }

  /** @param {string} name */
  setTheme(name) {
    if (name === this.stage.themeName) return;
    this.stage.applyTheme(name);
    this.refresh();
  }

  destroy() {
    this.controls.pause();
    this.listeners.abort();
    this.resizes.disconnect();
    this.stage.destroy();
    this.root.remove();
  }
}
