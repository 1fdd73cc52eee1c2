// One panel: vis draws what has room for labels, the map shows anything larger, and a layer on top glows.

import { button, clamp, div, el, isTouchScreen } from "../base/dom.js";
import { prepare } from "../base/pictures.js";
import { plainText, richText } from "../base/rich-text.js";
import { distanceToSegment, gapBetween, polyline } from "../layout/geometry.js";
import { compose } from "./compose.js";
import { courseOf, isCloseUp } from "./courses.js";
import { CURSOR_KEYS, Cursor } from "./cursor.js";
import { decorate } from "./decorations.js";
import { listItems, meaning, note } from "./describe.js";
import { listenForGestures } from "./gestures.js";
import { paintMap } from "./map.js";
import { isInView, unzoomed, zoomed } from "./scene.js";
import { Sheet } from "./sheet.js";
import { cornerOf } from "./styling.js";

const NOTHING = { vertices: [], edges: [], under: [], over: [] };
const MOST_LIT = 400;
// A map that takes longer than this to paint is slid as an image until the gesture pauses.
const FRAME_MILLISECONDS = 20;
// The screen reader's list is written after the picture is painted, so that a step does not wait for it.
const LIST_MILLISECONDS = 100;

/** Clears a canvas, and makes it sharp at any pixel density. @param {HTMLCanvasElement} canvas @param {Size} size */
function blank(canvas, { width, height }) {
  const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

export class PanelView {
  heading = div("tw-panel-title");
  note = div("tw-panel-note");
  surface = el("div", { className: "tw-surface", "aria-hidden": "true" });
  map = el("canvas", { className: "tw-map", hidden: true });
  overlay = el("canvas", { className: "tw-overlay", hidden: true });
  list = el("ul", { className: "tw-unseen" });
  frame = el("div", { className: "tw-frame", tabIndex: 0, role: "application", "aria-description": CURSOR_KEYS });
  wayBack = button("Show all", "Zoom out to the whole picture", () => this.stage.setView(this.scene.picture, null));
  cursor = new Cursor(this);
  /** Null while the map shows. @type {Drawing | null} */
  drawing = null;
  /** @type {{ view: View, milliseconds: number, timer?: number } | null} */
  painted = null;
  /** @type {{ vertex?: number, view: View } | null} */
  grip = null;
  lit = 0;
  listing = 0;
  painting = 0;

  /** @param {import("./stage.js").Stage} stage @param {number} index */
  constructor(stage, index) {
    this.stage = stage;
    this.index = index;
    this.frame.append(this.map, this.surface, this.overlay, this.note);
    this.element = div("tw-panel", this.heading, this.frame, this.wayBack, this.list);
    Object.assign(this.wayBack, { className: "tw-way-back", hidden: true });
    this.sheet = new Sheet(this.surface, stage.deck.options);
    /** Set by `take`, before anything reads it. */
    this.scene = /** @type {import("./scene.js").Scene} */ ({});
    listenForGestures(this.frame, {
      tap: (at, isTouch) => this.tap(this.hit(at, isTouch ? 14 : 7)),
      doubleTap: (at) => stage.hooks.doubleClick?.(this.hit(at), this),
      hover: (at) => this.hover(at ? this.hit(at) : {}),
      drag: (from, at, ended, event) => this.drag(from, at, ended, event.shiftKey),
      zoom: (at, factor, shift) => this.zoom(at, factor, shift),
      keepsFinger: (at) => this.view.zoom > 1 || this.grip?.vertex !== undefined || this.hit(at).vertex !== undefined,
    });
    // After a click, the arrow keys still step.
    this.frame.addEventListener("mousedown", (event) => {
      if (event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      stage.root.focus({ preventScroll: true });
    });
    this.frame.addEventListener("keydown", (event) => this.key(event));
    this.frame.addEventListener("focus", () => this.showCursor());
    this.frame.addEventListener("blur", () => this.hover({}));
  }

  /** @returns {Size} */
  get size() {
    return { width: this.frame.clientWidth, height: this.frame.clientHeight };
  }

  get view() {
    return this.stage.viewOf(this.scene.picture);
  }

  /** Whether single vertices are far enough apart to be dragged, and new ones put between them. */
  get isWorkable() {
    return this.drawing !== null || isCloseUp(this.scene);
  }

  /** @param {Panel} panel @param {Arrangement} arrangement @returns {import("./scene.js").Scene} */
  sceneOf(panel, arrangement) {
    const { theme, naming, named, unit, only, deck } = this.stage;
    const picture = prepare(deck.pictures[panel.picture]);
    const view = this.stage.viewOf(picture);
    return {
      panel,
      picture,
      arrangement,
      points: zoomed(arrangement, view),
      zoom: view.zoom,
      theme,
      naming,
      named,
      unit,
      only,
      ...this.stage.mapping,
      namedEdges: this.stage.namedEdges,
      colouring: this.stage.colouring,
    };
  }

  /** Makes ready what `paint` shows. @param {Panel} panel @param {Arrangement} arrangement */
  take(panel, arrangement) {
    const { naming } = this.stage;
    const isNew = panel !== this.scene.panel || naming !== this.scene.naming;
    this.scene = this.sceneOf(panel, arrangement);
    this.drawing = compose(this.scene);
    const { picture } = this.scene;
    if (document.activeElement !== this.frame) this.explain({});
    if (!isNew) return;
    this.heading.replaceChildren(...richText(panel.title, naming));
    this.heading.title = plainText(panel.title, naming);
    const size = `${picture.ids.length} vertices, ${picture.tail.length} edges`;
    this.frame.setAttribute("aria-label", `${this.heading.title || "The graph"}: ${size}`);
    this.list.setAttribute("aria-label", `${this.heading.title || "The graph"}, as a list`);
    clearTimeout(this.listing);
    const fill = () => this.list.replaceChildren(...listItems(this.scene, this.stage.legend));
    this.listing = setTimeout(fill, LIST_MILLISECONDS);
  }

  paint() {
    const { arrangement } = this.scene;
    clearTimeout(this.painting);
    clearTimeout(this.painted?.timer);
    this.sheet.take(this.drawing ?? NOTHING);
    this.sheet.paint(arrangement);
    this.map.hidden = this.drawing !== null;
    this.wayBack.hidden = arrangement.fits || this.scene.zoom <= 1;
    this.map.style.transform = "";
    this.painted = null;
    if (!this.drawing) {
      const [began, context] = [performance.now(), blank(this.map, arrangement)];
      this.overMap = paintMap(context, this.scene);
      const edges = this.scene.picture.tail.length;
      // The canvas puts off most of the work, so its size counts too.
      this.painted = { view: this.view, milliseconds: performance.now() - began + edges / 400 };
    }
    this.paintOverlay();
  }

  /** Paints the panel once the timers that are already set have run. */
  paintSoon() {
    clearTimeout(this.painting);
    this.painting = setTimeout(() => this.paint());
  }

  repaint() {
    this.take(this.scene.panel, this.scene.arrangement);
    this.paint();
  }

  viewChanged() {
    const { view, painted } = this;
    const repaint = () => this.repaint();
    if (!painted || painted.milliseconds < FRAME_MILLISECONDS) return repaint();
    const { width, height } = this.scene.arrangement;
    const [dx, dy] = [(painted.view.x - view.x) * width * view.zoom, (painted.view.y - view.y) * height * view.zoom];
    this.map.style.transform = `translate(${dx}px, ${dy}px) scale(${view.zoom / painted.view.zoom})`;
    this.overlay.hidden = true;
    clearTimeout(painted.timer);
    painted.timer = setTimeout(repaint, 180);
  }

  /** @param {number} vertex @returns {Box | undefined} */
  boxOf(vertex) {
    const point = this.scene.points[this.scene.picture.place.get(vertex) ?? -1];
    return (
      this.drawing?.vertices.find(({ id }) => id === vertex) ??
      (point && { x: point[0], y: point[1], rx: 3, ry: 3, round: true })
    );
  }

  /** @param {number} row @returns {Curve} */
  curveOf(row) {
    const { points, picture } = this.scene;
    const [[x1, y1], [x2, y2]] = [points[picture.tail[row]], points[picture.head[row]]];
    return (
      this.drawing?.edges.find((edge) => edge.row === row)?.curve ?? {
        x1,
        y1,
        cx: (x1 + x2) / 2,
        cy: (y1 + y2) / 2,
        x2,
        y2,
      }
    );
  }

  /** @param {Decoration[]} extra */
  paintOverlay(extra = []) {
    const { picture, theme, arrangement } = this.scene;
    if (!picture) return;
    const { vertices = [], edge, row } = this.stage.light;
    const width = arrangement.fits ? 0.6 * arrangement.font : 6;
    /** @type {Decoration[]} */
    const glows = [];
    for (const vertex of [...new Set([...vertices].map((v) => picture.standsFor[v] ?? v))].slice(0, MOST_LIT)) {
      const box = this.boxOf(vertex);
      if (!box) continue;
      const grown = { ...box, rx: box.rx + width / 2 + 1, ry: box.ry + width / 2 + 1 };
      glows.push({ kind: "ring", box: grown, corner: cornerOf(box) + width / 2 + 1, stroke: theme.glow, width });
    }
    const isLit = (/** @type {number} */ e) =>
      edge !== undefined &&
      (edge >= 0 ? picture.origin[e] === edge : e === row && picture === this.stage.light.picture);
    for (const e of edge === undefined ? [] : [...picture.tail.keys()].filter(isLit)) {
      const style = { stroke: theme.glow, width };
      glows.push(
        this.drawing
          ? { kind: "band", curve: this.curveOf(e), ...style }
          : { kind: "trail", line: courseOf(this.scene, e), ...style },
      );
    }
    this.lit = glows.length;
    // An empty layer would still be cleared and composited at every step.
    this.overlay.hidden = !glows.length && !extra.length;
    if (!this.overlay.hidden) decorate(blank(this.overlay, arrangement), [...glows, ...extra]);
  }

  /** @param {Point} at @returns {Hit} */
  hit([x, y], reach = 7) {
    const { picture, points } = this.scene;
    const pointer = { x, y, rx: 0, ry: 0, round: true };
    const tagged = (this.drawing?.over ?? this.overMap ?? []).find(
      (item) => item.kind === "tag" && item.row !== undefined && gapBetween(item.box, pointer) <= 0,
    );
    if (tagged?.kind === "tag") return { row: tagged.row, x, y };
    /** @type {{ distance: number, vertex?: number, row?: number }} */
    let best = { distance: this.drawing ? reach / 2 : reach };
    const offer = (/** @type {number} */ distance, /** @type {{ vertex?: number, row?: number }} */ what) => {
      if (distance < best.distance) best = { distance, ...what };
    };
    if (this.drawing)
      for (const box of this.drawing.vertices) offer(gapBetween(box, pointer), { vertex: Number(box.id) });
    else
      points?.forEach(
        (point, place) => void offer(Math.hypot(point[0] - x, point[1] - y), { vertex: picture.ids[place] }),
      );
    if (best.vertex !== undefined) return { vertex: best.vertex, x, y };
    best = { distance: reach };
    for (const { curve, row } of this.drawing?.edges ?? []) {
      const line = polyline(curve, 6).map((point) => /** @type {Point} */ ([point.x, point.y]));
      for (let i = 1; i < line.length; i++) offer(distanceToSegment(x, y, line[i - 1], line[i]), { row });
    }
    for (let row = 0; !this.drawing && row < picture?.tail.length; row++) {
      const line = courseOf(this.scene, row);
      for (let i = 1; i < line.length; i++) {
        const distance = distanceToSegment(x, y, line[i - 1], line[i]);
        if (distance < 3 || this.isWorkable) offer(distance, { row });
      }
    }
    return { row: best.row, x, y };
  }

  /** @param {Hit} hit */
  tap(hit) {
    this.explain(hit);
    this.stage.click(hit, this);
  }

  /** @param {Partial<Hit>} hit */
  hover(hit) {
    if (!this.scene.picture) return;
    this.frame.style.cursor = (hit.vertex ?? hit.row) === undefined ? "" : "pointer";
    this.explain(hit);
    this.stage.hover(this.stage.lightFor(hit, this.scene.picture));
  }

  /** @param {Partial<Hit>} hit */
  explain(hit) {
    const { arrangement, zoom } = this.scene;
    const text = note(this.scene, hit, (origin) => this.stage.edgeName(origin));
    const hint =
      this.drawing || !this.scene.isPlaced
        ? "Zoom in for more names"
        : `${isTouchScreen() ? "Tap" : "Point at"} a vertex or an edge for its name`;
    this.note.textContent = text || (arrangement.fits || zoom > 1 ? "" : hint);
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.target !== this.frame || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") this.stage.root.focus({ preventScroll: true });
    if (!this.cursor.press(event)) return;
    event.preventDefault();
    event.stopPropagation();
    if (document.activeElement === this.frame) this.showCursor();
  }

  showCursor() {
    const { hit } = this.cursor;
    if (!isInView([hit.x, hit.y], this.size)) this.centreOn([hit.x, hit.y], 1);
    this.hover(hit);
    const said = this.note.textContent + meaning(this.scene, this.stage.legend, hit);
    this.stage.announce(said);
    this.note.replaceChildren(el("b", {}, said), div("", this.stage.hooks.keys ?? CURSOR_KEYS));
  }

  /** @param {Point} from @param {Point} at @param {boolean} ended @param {boolean} shift */
  drag(from, at, ended, shift) {
    this.grip ??= {
      vertex: this.drawing || (this.stage.hooks.drag && this.isWorkable) ? this.hit(from).vertex : undefined,
      view: this.view,
    };
    const [{ vertex, view }, { width, height }] = [this.grip, this.scene.arrangement];
    if (ended) this.grip = null;
    if (vertex === undefined) {
      const [x, y] = [view.x - (at[0] - from[0]) / width / view.zoom, view.y - (at[1] - from[1]) / height / view.zoom];
      this.stage.setView(this.scene.picture, { zoom: view.zoom, x, y });
    } else if (shift || !this.stage.hooks.drag?.(vertex, this.hit(at), ended, this)) {
      this.moveVertex(vertex, at, ended);
    }
  }

  /** @param {number} vertex @param {Point} at @param {boolean} ended */
  moveVertex(vertex, [x, y], ended) {
    const { arrangement } = this.scene;
    const { rx = 0, ry = 0 } = this.boxOf(vertex) ?? {};
    const inside = /** @type {Point} */ ([
      clamp(x, rx + 1, arrangement.width - rx - 1),
      clamp(y, ry + 1, arrangement.height - ry - 1),
    ]);
    this.stage.move(this, vertex, unzoomed(inside, arrangement, this.view), ended);
  }

  /** @param {Point} at Stays where it is. @param {number} factor @param {Point} shift */
  zoom(at, factor, shift = [0, 0]) {
    const { arrangement, picture } = this.scene;
    const { width, height } = arrangement;
    const [x, y] = unzoomed([at[0] - shift[0], at[1] - shift[1]], arrangement, this.view);
    const zoom = clamp(this.view.zoom * factor, this.stage.hooks.drag ? 0.3 : 1, 5000);
    const view = { zoom, x: (x - (at[0] - width / 2) / zoom) / width, y: (y - (at[1] - height / 2) / zoom) / height };
    this.stage.setView(picture, zoom === 1 && factor < 1 ? null : view);
  }

  /** @param {Point} at @param {number} factor */
  centreOn(at, factor) {
    const { arrangement, picture } = this.scene;
    const [x, y] = unzoomed(at, arrangement, this.view);
    const zoom = clamp(this.view.zoom * factor, 1, 5000);
    this.stage.setView(picture, { zoom, x: x / arrangement.width, y: y / arrangement.height });
    this.repaint();
  }

  /** Zooms to where a vertex and those nearest it have labels. @param {number} vertex */
  reveal(vertex) {
    const { points, picture, arrangement } = this.scene;
    const at = points[picture.place.get(vertex) ?? -1];
    if (!at) return;
    this.cursor.goTo(vertex);
    if (arrangement.fits) return this.stage.setView(picture, null);
    const distances = Float64Array.from(points, ([x, y]) => Math.hypot(x - at[0], y - at[1])).sort();
    this.centreOn(
      at,
      Math.min(arrangement.width, arrangement.height) / 2 / (distances[Math.min(14, points.length - 1)] || 1),
    );
  }

  destroy() {
    for (const timer of [this.listing, this.painting, this.painted?.timer]) clearTimeout(timer);
    this.sheet.network.destroy();
    this.element.remove();
  }
}
