// The player: one step of a deck, with its pictures, caption, legend and tools. lesson/lesson.js adds the stepping.

import { button, div, el, isTyping, isWithin } from "../base/dom.js";
import { withPanels } from "../base/pictures.js";
import { edgesNamed, plainText, richText, verticesNamed } from "../base/rich-text.js";
import { tableBeside } from "../base/table.js";
import { exportChoices } from "../export/menu.js";
import { forgetWidths } from "../layout/glyphs.js";
import { Stage } from "../picture/stage.js";
import { subjectOf } from "../picture/subject.js";
import { Finder } from "./finder.js";
import { Popup } from "./popup.js";
import { Story } from "./story.js";

/**
 * @typedef {object} Host What the page around the player can do.
 * @property {boolean} [standalone]
 * @property {string} [graphName]
 * @property {(event: Loose) => void} [send]
 * @property {(hit: Hit, view: PanelView) => void} [click]
 * @property {(place: Place) => void} [stepped]
 * @property {(choice: { chapters?: string, other?: string }) => void} [choose] For a lesson.
 * @property {number} [mostSeeds]
 * @property {boolean} [choosesStart]
 * @property {string[]} [parts] The parts of a large graph that can be opened from a vertex.
 */

// Below this width, two panels do not fit side by side.
const NARROW_WIDTH = 650;
const CONTROL = "a, button, summary, input, [role=button], [role=tab], [role=dialog], [role=menu], .tw-player";

export class Player {
  root = el("section", { className: "tw-player tw-still", tabIndex: -1, "aria-label": "Pictures" });
  title = el("div", { className: "tw-title", role: "heading", "aria-level": "2" });
  offer = div("tw-offer");
  tally = div("tw-tally");
  beside = div("tw-beside");
  popup = new Popup(this.root);
  listeners = new AbortController();
  resizes = new ResizeObserver(() => this.resized());
  /** What `measure` gave when the step was last drawn. */
  size = "";

  /** @param {Element} parent @param {Host} host */
  constructor(parent, host = {}) {
    this.host = host;
    this.stage = new Stage(this.root, { moved: () => this.moved(), click: (hit, view) => this.clicked(hit, view) });
    this.story = new Story(this.stage);
    this.finder = new Finder(this);
    const { stage, story } = this;
    this.tools = div("tw-tools", ...this.makeTools());
    this.bar = div("tw-bar", this.title, this.finder.element, this.tools);
    const pictures = div("tw-pictures", stage.element, this.beside, this.tally, this.offer);
    this.root.append(this.bar, this.popup.element, pictures, stage.key, story.legend, story.element, stage.speaker);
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

  /** Returns whether the key is a shortcut. @param {KeyboardEvent} event */
  key(event) {
    const modifiers = (event.ctrlKey || event.metaKey ? "ctrl+" : "") + (event.altKey ? "alt+" : "");
    const action = this.shortcuts(event)[modifiers + event.key.toLowerCase()];
    if (!action) return false;
    event.preventDefault();
    action();
    return true;
  }

  /** By the key's name in lower case, such as "ctrl+z". @param {KeyboardEvent} _event @returns {Record<string, (() => unknown) | false>} */
  shortcuts(_event) {
    return { f: () => this.toggleFullScreen() };
  }

  get deck() {
    return this.stage.deck;
  }

  get isNarrow() {
    return this.root.clientWidth < NARROW_WIDTH;
  }

  get isLoaded() {
    return "tracks" in this.deck;
  }

  get step() {
    return this.deck.tracks[0].steps[0];
  }

  /** @param {Deck} deck @param {{ graphId?: string, viewId?: string }} context @param {Place} place Where a lesson opens, as far as this deck has such a step. */
  load(deck, context = {}, place = {}) {
    this.stage.rest(false);
    this.stage.load(deck, context);
    this.offerFor(undefined);
    this.size = "";
    this.open(place);
  }

  /** @param {Place} _place */
  open(_place) {
    this.arrive(0, 0);
  }

  /** Shows the step that has become the present one. @param {number} index @param {number} direction Of the motion, if any. */
  arrive(index, direction) {
    this.popup.close();
    this.refresh(direction);
    Object.assign(this.root.dataset, { step: index, key: this.step.key, chapter: this.step.chapter });
  }

  /** The player's size, as text that can be compared. A narrow player grows with its content, so there only its width counts. */
  measure() {
    const { root, isNarrow } = this;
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
    return withPanels(this.step, this.deck);
  }

  refresh(direction = 0) {
    if (!this.isLoaded) return;
    const [{ stage, deck }, step] = [this, this.shown()];
    const { tally, panels } = step;
    if (this.measure() !== this.size) this.story.makeRoomFor(deck.tracks.flatMap(({ steps }) => steps));
    const gauge = tally && el("progress", { max: tally.limit, value: tally.value, "aria-hidden": "true" });
    this.tally.replaceChildren(...(gauge ? [gauge, tally.text] : []));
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

  /** @param {Shown} step @param {Mentions} mentions @returns {number[]} */
  subjectOf(step, mentions) {
    return subjectOf(step, mentions, this.deck);
  }

  /** @param {number} vertex */
  found(vertex) {
    this.stage.reveal(vertex);
    this.offerFor(vertex);
  }

  /** @param {Hit} hit @param {PanelView} view */
  clicked(hit, view) {
    this.offerFor(hit.vertex);
    this.host.click?.(hit, view);
  }

  moved() {
    this.host.send?.({ positions: this.stage.board.positions, floating: [...this.stage.board.floating] });
  }

  /** What can be done with the vertex that was clicked. @param {number | undefined} vertex */
  offerFor(vertex) {
    const { choosesStart, parts = [], send } = this.host;
    this.offer.replaceChildren();
    if (vertex === undefined || !send) return;
    const name = this.stage.naming.of(vertex);
    const start = button(`Start from ${name}`, "Run the algorithm from this vertex", () => send({ start: vertex }));
    const openers = parts.map((part) => button(part, `Draw its ${part}, with labels`, () => send({ part, vertex })));
    if (choosesStart) this.offer.append(start);
    if (parts.length) this.offer.append(el("b", {}, `Open ${name}'s`), ...openers);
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
    this.listeners.abort();
    this.resizes.disconnect();
    this.stage.destroy();
    this.root.remove();
  }
}
