// One panel: vis draws what has room for labels, the map shows anything larger, and a layer on top glows.

import { button, div, el, isTouchScreen } from "../base/dom.js";
import { rowsWhere } from "../base/pictures.js";
import { plainText, richText } from "../base/rich-text.js";
import { cheapest, clamp } from "../base/values.js";
import { distanceToLine, dotAt, gapBetween, isInView, lineAlong, lineThrough, polyline } from "../layout/geometry.js";
import { compose } from "./compose.js";
import { courseOf, isCloseUp } from "./courses.js";
import { CURSOR_KEYS, Cursor } from "./cursor.js";
import { band, decorate, erase, ringAround } from "./decorations.js";
import { listItems, meaning, note } from "./describe.js";
import { listenForGestures } from "./gestures.js";
import { paintMap } from "./map.js";
import { shifted, unzoomed } from "./scene.js";
import { Sheet } from "./sheet.js";
import { MOST_ZOOM } from "./subject.js";

const NOTHING = { vertices: [], edges: [], under: [], over: [] };
const MOST_LIT = 400;
// A map that takes longer than this to paint is slid as an image until the gesture pauses.
const FRAME_MILLISECONDS = 20;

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
  /** The tags and marks that lie on top, on a map too. @type {Decoration[]} */
  over = [];
  /** The view in which the map was last painted, if that was too slow to repeat at every frame. @type {View | null} */
  slowView = null;
  /** What a drag began with. @type {{ vertex?: number, view: View } | null} */
  grip = null;
  /** How many vertices and edges glow. */
  lit = 0;
  /** The timer that paints a slow map once the gesture pauses. */
  painting = 0;

  /** @param {Stage} stage @param {number} index */
  constructor(stage, index) {
    this.stage = stage;
    this.index = index;
    this.frame.append(this.map, this.surface, this.overlay, this.note);
    this.element = stage.element.appendChild(div("tw-panel", this.heading, this.frame, this.wayBack, this.list));
    Object.assign(this.wayBack, { className: "tw-way-back", hidden: true });
    this.sheet = new Sheet(this.surface, stage.deck.options);
    /** Set by `take`, before anything reads it. */
    this.scene = /** @type {Scene} */ ({});
    listenForGestures(this.frame, {
      tap: (at, isTouch) => this.tap(this.hit(at, isTouch ? 14 : 7, isTouch && stage.wantsEdges)),
      doubleTap: (at) => stage.hooks.doubleClick?.(this.hit(at)),
      hover: (at) => this.hover(at ? this.hit(at) : {}),
      drag: (from, at, ended, event) => this.drag(from, at, ended, event.shiftKey),
      zoom: (from, factor, to) => this.zoom(from, factor, to),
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

  /** Makes ready what `paint` shows. @param {Panel} panel @param {Arrangement} arrangement */
  take(panel, arrangement) {
    const { naming } = this.stage;
    const isNew = panel !== this.scene.panel || naming !== this.scene.naming;
    this.scene = this.stage.sceneOf(panel, arrangement);
    this.drawing = compose(this.scene);
    const { picture } = this.scene;
    if (document.activeElement !== this.frame) this.explain({});
    if (!isNew) return;
    this.heading.replaceChildren(...richText(panel.title, naming));
    this.heading.title = plainText(panel.title, naming);
    const size = `${picture.ids.length} vertices, ${picture.tail.length} edges`;
    this.frame.setAttribute("aria-label", `${this.heading.title || "The graph"}: ${size}`);
    this.list.setAttribute("aria-label", `${this.heading.title || "The graph"}, as a list`);
    this.list.replaceChildren(...listItems(this.scene, this.stage.legend));
  }

  paint() {
    const { arrangement, picture, zoom } = this.scene;
    clearTimeout(this.painting);
    this.sheet.take(this.drawing ?? NOTHING);
    this.sheet.paint(arrangement);
    this.map.hidden = this.drawing !== null;
    this.wayBack.hidden = arrangement.fits || zoom <= 1;
    this.map.style.transform = "";
    const began = performance.now();
    this.over = this.drawing?.over ?? paintMap(blank(this.map, arrangement), this.scene);
    // The canvas puts off most of the work, so the number of edges counts too.
    const isSlow = performance.now() - began + picture.tail.length / 400 >= FRAME_MILLISECONDS;
    this.slowView = isSlow && !this.drawing ? this.view : null;
    this.paintOverlay();
  }

  repaint() {
    this.take(this.scene.panel, this.scene.arrangement);
    this.paint();
  }

  viewChanged() {
    const [{ view, slowView }, { width, height }] = [this, this.scene.arrangement];
    if (!slowView) return this.repaint();
    const [dx, dy] = [(slowView.x - view.x) * width * view.zoom, (slowView.y - view.y) * height * view.zoom];
    this.map.style.transform = `translate(${dx}px, ${dy}px) scale(${view.zoom / slowView.zoom})`;
    this.overlay.hidden = true;
    clearTimeout(this.painting);
    this.painting = setTimeout(() => this.repaint(), 180);
  }

  /** @param {number} vertex @returns {Box | undefined} */
  boxOf(vertex) {
    const point = this.scene.points[this.scene.picture.place.get(vertex) ?? -1];
    return this.drawing?.vertices.find(({ id }) => id === vertex) ?? (point && dotAt(point, 3));
  }

  /** An edge's line on the screen. @param {number} row */
  lineOf(row) {
    const drawn = this.drawing?.edges.find((edge) => edge.row === row);
    return drawn ? lineAlong(drawn.curve) : courseOf(this.scene, row);
  }

  /** Paints the glow of what is lit, and anything that follows the pointer. @param {Decoration[]} extra */
  paintOverlay(extra = []) {
    const [{ picture, theme, arrangement }, { light }] = [this.scene, this.stage];
    if (!picture) return;
    const { vertices = [], edge } = light;
    const width = arrangement.fits ? 0.6 * arrangement.font : 6;
    const shown = [...new Set([...vertices].map((v) => picture.standsFor[v] ?? v))].slice(0, MOST_LIT);
    const boxes = shown.flatMap((v) => this.boxOf(v) ?? []);
    const rings = boxes.map((box) => ringAround(box, width / 2 + 1, theme.glow, width));
    const isLit = (/** @type {number} */ row) =>
      picture.origin[row] === edge && (edge >= 0 || (row === light.row && picture === light.picture));
    const rows = edge === undefined ? [] : rowsWhere(picture, isLit);
    const bands = rows.map((row) => band(this.lineOf(row), theme.glow, width));
    this.lit = rings.length + bands.length;
    // An empty layer would still be cleared and composited at every step.
    this.overlay.hidden = !this.lit && !extra.length;
    if (this.overlay.hidden) return;
    const context = blank(this.overlay, arrangement);
    const tags = this.over.flatMap((each) => (each.kind === "tag" ? each.box : []));
    decorate(context, bands);
    if (bands.length) erase(context, [...(this.drawing?.vertices ?? []), ...tags]);
    decorate(context, [...rings, ...extra]);
  }

  /** What lies at a point: an edge's tag, else a vertex, else an edge. @param {Point} at @returns {Hit} */
  hit(at, reach = 7, wantsEdges = false) {
    const [{ drawing, scene }, [x, y], pointer] = [this, at, dotAt(at, 0)];
    const { picture, points } = scene;
    for (const tag of this.over)
      if (tag.kind === "tag" && tag.row !== undefined && gapBetween(tag.box, pointer) <= 0)
        return { row: tag.row, x, y };
    // On a map some junction is always within a finger's reach, so no street could be picked if that counted.
    const [toVertex, toStreet] = wantsEdges ? [0, reach] : [reach, this.isWorkable ? reach : 3];
    const vertex = drawing
      ? cheapest(drawing.vertices, (box) => gapBetween(box, pointer), toVertex / 2)?.id
      : picture.ids[cheapest(points.keys(), (v) => Math.hypot(points[v][0] - x, points[v][1] - y), toVertex) ?? -1];
    if (vertex !== undefined) return { vertex, x, y };
    const row = drawing
      ? cheapest(drawing.edges, ({ curve }) => distanceToLine(at, lineThrough(polyline(curve, 6))), reach)?.row
      : cheapest(picture.tail.keys(), (e) => distanceToLine(at, courseOf(scene, e)), toStreet);
    return { row, x, y };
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
    const text = note(this.scene, hit, this.stage.first);
    const pointing = `${isTouchScreen() ? "Tap" : "Point at"} a vertex or an edge for its name`;
    const hint = this.drawing || !this.scene.isPlaced ? "Zoom in for more names" : pointing;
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
    const [{ hit }, { width, height }] = [this.cursor, this.size];
    if (!isInView([hit.x, hit.y], this.size)) {
      this.zoom([hit.x, hit.y], 1, [width / 2, height / 2]);
      this.repaint();
    }
    this.hover(hit);
    const said = this.note.textContent + meaning(this.scene, this.stage.legend, hit);
    this.stage.speaker.textContent = said;
    this.note.replaceChildren(el("b", {}, said), div("", this.stage.hooks.keys ?? CURSOR_KEYS));
  }

  /** @param {Point} from @param {Point} at @param {boolean} ended @param {boolean} shift */
  drag(from, at, ended, shift) {
    this.grip ??= {
      vertex: this.drawing || (this.stage.hooks.drag && this.isWorkable) ? this.hit(from).vertex : undefined,
      view: this.view,
    };
    const [{ vertex, view }, { picture, arrangement }] = [this.grip, this.scene];
    if (ended) this.grip = null;
    if (vertex === undefined) this.stage.setView(picture, shifted(view, arrangement, from, at));
    else if (this.stage.hooks.drag && !shift) this.stage.hooks.drag(vertex, this.hit(at), ended);
    else this.moveVertex(vertex, at, ended);
  }

  /** @param {number} vertex @param {Point} at @param {boolean} ended */
  moveVertex(vertex, [x, y], ended) {
    const [{ arrangement }, { rx = 0, ry = 0 } = {}] = [this.scene, this.boxOf(vertex)];
    const [left, top] = [clamp(x, rx + 1, arrangement.width - rx - 1), clamp(y, ry + 1, arrangement.height - ry - 1)];
    this.stage.move(this, vertex, unzoomed([left, top], arrangement, this.view), ended);
  }

  /** Zooms so that what is at `from` comes to `to`. @param {Point} from @param {number} factor */
  zoom(from, factor, to = from) {
    const { arrangement, picture } = this.scene;
    const zoom = clamp(this.view.zoom * factor, this.stage.hooks.drag ? 0.3 : 1, MOST_ZOOM);
    this.stage.setView(picture, zoom === 1 && factor < 1 ? null : shifted(this.view, arrangement, from, to, zoom));
  }

  destroy() {
    clearTimeout(this.painting);
    this.sheet.network.destroy();
    this.element.remove();
  }
}
