// The panels of a step, and what they share: the layout, the names, the view, the theme and what is lit.

import { div, el } from "../base/dom.js";
import { colouringBy } from "../base/edge-data.js";
import { Naming } from "../base/names.js";
import { contentsOf, pictureOf, prepare, roleOf, rowsWhere } from "../base/pictures.js";
import { clamp } from "../base/values.js";
import { MOST_LABELLED } from "../layout/arrange.js";
import { Board } from "../layout/board.js";
import { compose } from "./compose.js";
import { Motion } from "./motion.js";
import { PanelView } from "./panel.js";
import { zoomed } from "./scene.js";
import { nextView, viewOn } from "./subject.js";

/**
 * @typedef {object} Hooks
 * @property {(hit: Hit, view: PanelView) => void} [click]
 * @property {(hit: Hit) => void} [doubleClick]
 * @property {(vertex: number, over: Hit, ended: boolean) => void} [drag] In place of moving the vertex.
 * @property {() => void} [moved]
 * @property {string} [keys] What to say of the keyboard.
 */

export const UNZOOMED = { zoom: 1, x: 0.5, y: 0.5 };
const NARROWEST_PANEL = 300;
const LOWEST_PANEL = 250;
const MOST_IN_KEY = 80;
const MOST_MOVED = 100;
const NEIGHBOURS_REVEALED = 14;

/** What outlives the page that made it, so that a layout and its zoom follow the user around the app. @type {{ views: Map<string, View>, board?: Board }} */
const memory = { views: new Map() };

export class Stage {
  element = div("tw-stage");
  key = el("dl", { className: "tw-key", hidden: true, tabIndex: 0, "aria-label": "Key to the codes" });
  speaker = el("div", { className: "tw-unseen", "aria-live": "polite" });
  /** @type {PanelView[]} */ panels = [];
  /** @type {Panel[]} */ shown = [];
  /** @type {number[]} */ named = [];
  /** @type {number[]} */ namedEdges = [];
  /** @type {number[]} */ subject = [];
  /** @type {Colouring | undefined} */ colouring = undefined;
  /** @type {LegendEntry[]} */ legend = [];
  /** @type {Light} */ selected = {};
  /** @type {Light} */ light = {};
  /** @type {Motion | null} */ motion = null;
  themeName = "light";
  unit = 1;
  only = "";
  /** The column that colours the edges. */
  column = "";
  /** Whether the user last acted in a picture, whose view must then hold still. */
  isHandled = false;
  hasNewSubject = false;
  /** Whether the page acts on a click on an edge, and not on one on a vertex. */
  wantsEdges = false;
  // These are set by `load`, before anything reads them.
  deck = /** @type {Deck} */ ({});
  board = /** @type {Board} */ ({});
  naming = new Naming({}, false);
  plainNames = this.naming;
  /** @type {Naming | undefined} */ codes = undefined;

  /** @param {HTMLElement} root @param {Hooks} hooks */
  constructor(root, hooks) {
    this.root = root;
    this.hooks = hooks;
  }

  get theme() {
    return this.deck.themes[this.themeName];
  }

  /** The whole graph, as far as it is drawn. */
  get first() {
    return prepare(this.deck.pictures[0]);
  }

  /** What a panel shows, with the stage's present names, theme and view. @param {Panel} panel @param {Arrangement} arrangement @returns {Scene} */
  sceneOf(panel, arrangement, view = this.viewOf(pictureOf(panel, this.deck))) {
    const { theme, naming, named, namedEdges, unit, only, colouring, board, deck } = this;
    const isPlaced = 2 * board.floating.size < board.count || Object.keys(deck.titles).length > 0;
    const shared = { theme, naming, named, namedEdges, unit, only, colouring, isPlaced, edgeData: deck.edgeData };
    const points = zoomed(arrangement, view);
    return { ...shared, panel, picture: pictureOf(panel, deck), arrangement, points, zoom: view.zoom };
  }

  /** @param {Deck} deck @param {{ graphId?: string, viewId?: string }} context */
  load(deck, { graphId = deck.id, viewId = graphId }) {
    if (memory.board?.graphId !== graphId) memory.board = new Board(deck.placement, graphId, viewId, memory.board);
    if (graphId !== this.board.graphId) this.selected = this.light = {};
    Object.assign(this, { deck, board: memory.board, codes: undefined });
    this.naming = this.plainNames = new Naming(deck.names, false, deck.titles);
    this.applyTheme(this.themeName);
  }

  /** @param {string} name */
  applyTheme(name) {
    this.themeName = name;
    this.root.dataset.theme = name;
    for (const [key, colour] of Object.entries(this.deck.themes?.[name] ?? {})) {
      if (typeof colour === "string") this.root.style.setProperty(`--tw-${key}`, colour);
    }
  }

  /** @param {Panel[]} panels @param {Mentions & { subject: number[] }} about What the text names, and what to move to. @param {LegendEntry[]} legend @param {number} direction 1 or -1 for the next step or the one before, which move. */
  show(panels, about, legend, direction) {
    const before = panels.some((panel, i) => panel !== this.shown[i]) ? this.shown : null;
    this.rest(false);
    this.hasNewSubject ||= before !== null || about.subject.join() !== this.subject.join();
    Object.assign(this, { shown: panels, ...about, legend });
    while (this.panels.length > panels.length) this.panels.pop()?.destroy();
    for (const [i, { title }] of panels.entries()) {
      this.panels[i] ??= new PanelView(this, i);
      this.panels[i].heading.hidden = !title.length;
    }
    this.element.dataset.panels = String(panels.length);
    this.redraw(before, direction);
  }

  /** Applies the chosen column, and returns what that adds to the legend. */
  colourEdges() {
    const { edgeData } = this.deck;
    const column = edgeData?.columns.find(({ name }) => name === this.column);
    this.colouring =
      edgeData && column ? colouringBy(edgeData, column, this.theme, this.themeName === "dark") : undefined;
    return this.colouring?.legend ?? [];
  }

  /** Gives the stage as many columns as leave the panels nearest a landscape shape, and none too narrow. */
  chooseGrid() {
    const [count, { style, clientWidth }] = [this.panels.length, this.element];
    style.minHeight = "";
    this.root.classList.remove("tw-snug");
    const height = this.element.clientHeight;
    const rowsOf = (/** @type {number} */ columns) => Math.ceil(count / columns);
    const worth = (/** @type {number} */ columns) =>
      Math.min(clientWidth / columns / 1.1, Math.max(LOWEST_PANEL, height / rowsOf(columns)) - 30);
    let columns = 1;
    for (let more = 2; more <= count && clientWidth / more >= NARROWEST_PANEL; more++) {
      // On a low stage every grid has panels of the lowest height, and then the one with fewer rows wins.
      if (count === 2 || (rowsOf(more) < rowsOf(columns) && worth(more) >= worth(columns))) columns = more;
    }
    // The page scrolls anyway, so a panel can take the height that its labels need.
    const stacked = this.first.ids.length > MOST_LABELLED ? 360 : clamp(13 * this.first.ids.length, 360, 560);
    const rows = rowsOf(columns);
    this.root.classList.toggle("tw-tall", count > 2 && rows > 1);
    style.setProperty("--tw-columns", String(columns));
    // Two rows of panels are a little lower than more would be, so that they fit on a projector.
    const inGrid = rows === 2 ? 280 : 300;
    style.minHeight = `${rows * (rows > 1 ? (columns > 1 ? inGrid : stacked) : LOWEST_PANEL)}px`;
    // A wide layout that must keep its proportions would leave a row of tall panels half empty.
    const needed = columns > 2 ? this.board.heightAt(clientWidth / columns) + 70 : Infinity;
    if (rows * needed > height) return;
    this.root.classList.add("tw-snug");
    style.minHeight = `${Math.round(rows * Math.max(300, needed))}px`;
  }

  /** @param {PanelView} view @param {Naming} naming */
  roomOf(view, naming = this.naming) {
    return { size: view.size, unit: this.unit, naming };
  }

  /** @param {Naming} naming @param {Picture[]} pictures @param {number[]} named */
  keyFor(naming, pictures, named) {
    const labelled = pictures.flatMap(({ ids }) => (ids.length <= MOST_LABELLED ? ids : []));
    return naming.key([...labelled, ...named]).slice(0, MOST_IN_KEY + MOST_LABELLED);
  }

  /** Where a panel's vertices go. If it cuts a tree, the parts drift apart. @param {Panel} panel @param {import("../layout/board.js").Room} room */
  arrangementOf(panel, room) {
    const picture = pictureOf(panel, this.deck);
    const whole = this.board.arrange(picture, room, this.first);
    if (picture.layout !== "tree" || !whole.fits) return whole;
    const cut = rowsWhere(picture, (row) => roleOf(panel, row, this.theme) === "cut");
    return cut.length ? this.board.arrangeCut(picture, cut, room, whole) : whole;
  }

  /** Labels the vertices with names if they fit; else codes if those do; else names wherever there is room. @param {Picture[]} pictures @param {(naming: Naming) => Arrangement[]} arrange */
  bestNaming(pictures, arrange) {
    const attempt = (/** @type {Naming} */ naming) => ({ naming, arrangements: arrange(naming) });
    const byName = attempt(this.plainNames);
    const isCrowded = (/** @type {number} */ i) =>
      !byName.arrangements[i].fits && pictures[i].ids.length <= MOST_LABELLED;
    const crowded = [...pictures.keys()].filter(isCrowded);
    if (!crowded.length) return byName;
    this.codes ??= new Naming(this.deck.names, true, this.deck.titles);
    const byCode = this.codes.codes.size ? attempt(this.codes) : byName;
    return crowded.some((i) => byCode.arrangements[i].fits) ? byCode : attempt(this.plainNames);
  }

  /** @param {Panel[] | null} before The panels of the step before, if this is a new one. @param {number} direction */
  redraw(before = null, direction = 0) {
    this.rest(false);
    if (!this.element.clientWidth) return;
    this.unit = Number.parseFloat(getComputedStyle(this.root).fontSize) / 15;
    this.chooseGrid();
    const pictures = this.shown.map((panel) => pictureOf(panel, this.deck));
    const { naming, arrangements } = this.bestNaming(pictures, (each) => {
      // The key takes room from the panels, so it goes in before they are measured.
      const entries = this.keyFor(each, pictures, this.named);
      this.key.hidden = !entries.length;
      this.key.replaceChildren(...entries.map(([code, name]) => div("", el("dt", {}, code), el("dd", {}, name))));
      return this.shown.map((panel, i) => this.arrangementOf(panel, this.roomOf(this.panels[i], each)));
    });
    this.naming = naming;
    for (const [i, picture] of this.hasNewSubject ? pictures.entries() : [])
      this.keepView(picture, nextView(memory.views.get(this.board.viewKey(picture)), picture, arrangements[i], this));
    this.hasNewSubject = false;
    this.panels.forEach((view, i) => void view.take(this.shown[i], arrangements[i]));
    if (before && direction && !matchMedia("(prefers-reduced-motion: reduce)").matches)
      this.setMoving(before, direction);
    const moving = this.motion?.panels.map(({ view }) => view) ?? [];
    for (const view of this.panels) if (!moving.includes(view)) view.paint();
    this.motion?.start();
  }

  /** @param {Panel[]} before @param {number} direction */
  setMoving(before, direction) {
    const changes = this.panels.flatMap((view, i) => {
      const [earlier, later] = direction > 0 ? [before[i], this.shown[i]] : [this.shown[i], before[i]];
      const ends = [this.deck.panels[later?.comesFrom ?? -1] ?? earlier, later];
      const canMove = ends.every((panel) => panel && pictureOf(panel, this.deck).ids.length <= MOST_MOVED);
      if (!canMove || !view.map.hidden || !view.drawing) return [];
      const [from, to] = ends.map((panel) => {
        const isShown = panel === view.scene.panel;
        const scene = isShown ? view.scene : this.sceneOf(panel, this.arrangementOf(panel, this.roomOf(view)));
        const drawing = isShown ? view.drawing : compose(scene);
        return drawing && { scene, drawing };
      });
      return from && to ? [{ view, before: from, after: to }] : [];
    });
    const motion = new Motion(changes, direction < 0, this.root, () => this.rest());
    this.motion = motion.panels.length ? motion : null;
    this.root.dataset.moving = String(this.motion !== null);
    for (const { view } of motion.panels) view.overlay.hidden = true;
  }

  /** Ends any motion at once. */
  rest(paints = true) {
    const { motion } = this;
    this.motion = null;
    this.root.dataset.moving = "false";
    motion?.stop();
    for (const { view } of paints ? (motion?.panels ?? []) : []) view.paint();
  }

  /** @param {Picture} picture @returns {View} */
  viewOf(picture) {
    return memory.views.get(this.board.viewKey(picture)) ?? UNZOOMED;
  }

  /** @param {Picture} picture @param {View | null} view */
  keepView(picture, view) {
    if (view) memory.views.set(this.board.viewKey(picture), view);
    else memory.views.delete(this.board.viewKey(picture));
  }

  /** Pans or zooms every panel that shares this picture's view. @param {Picture} picture @param {View | null} view */
  setView(picture, view) {
    const key = this.board.viewKey(picture);
    this.rest();
    this.keepView(picture, view);
    for (const panel of this.panels) if (this.board.viewKey(panel.scene.picture) === key) panel.viewChanged();
  }

  /** Zooms to where a vertex and those nearest it have labels, and selects it. @param {number} vertex */
  reveal(vertex) {
    for (const { scene, cursor } of this.panels.filter((view) => view.scene.picture.place.has(vertex))) {
      cursor.goTo(vertex);
      this.keepView(scene.picture, viewOn([vertex], scene.picture, scene.arrangement, NEIGHBOURS_REVEALED));
    }
    this.named = [vertex, ...this.named];
    this.redraw();
    this.select({ vertices: new Set([vertex]) });
  }

  fit() {
    for (const { scene } of this.panels) this.keepView(scene.picture, null);
    this.board.release();
    this.redraw();
  }

  /** @param {PanelView} view @param {number} vertex @param {Point} point @param {boolean} ended */
  move(view, vertex, point, ended) {
    const { picture, arrangement } = view.scene;
    this.board.move(picture, this.roomOf(view), arrangement, vertex, point);
    this.redraw();
    if (ended && this.board.isWhole(picture)) this.hooks.moved?.();
  }

  /** A contracted vertex lights all that it stands for. @param {Partial<Hit>} hit @param {Picture} picture @returns {Light | null} */
  lightFor({ vertex, row }, picture) {
    if (row !== undefined) return { edge: picture.origin[row], row, picture };
    return vertex === undefined ? null : { vertices: contentsOf(picture, vertex) };
  }

  /** @param {Light | null} light */
  hover(light) {
    this.light = light ?? this.selected;
    for (const panel of this.panels) panel.paintOverlay();
  }

  /** @param {Light | null} light */
  select(light) {
    this.selected = light ?? {};
    this.hover(null);
  }

  /** @param {Hit} hit @param {PanelView} view */
  click(hit, view) {
    this.rest();
    this.isHandled = true;
    this.select(this.lightFor(hit, view.scene.picture));
    this.hooks.click?.(hit, view);
  }

  destroy() {
    this.rest(false);
    for (const panel of this.panels) panel.destroy();
  }
}
