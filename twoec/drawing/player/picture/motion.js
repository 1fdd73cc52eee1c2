// From one step's pictures to the next. vis draws every frame, from both drawings at once.
//
// First the structure moves: vertices travel, contracted ones slide into the vertex that stands for them, and
// arrows turn round. Then trees grow. Going back runs the same film backwards.

import { div } from "../base/dom.js";
import { roleOf, rowsWhere } from "../base/pictures.js";
import { clamp } from "../base/values.js";
import { dotAt, lineAlong } from "../layout/geometry.js";
import { along } from "./courses.js";
import { curveBetween } from "./sheet.js";

/**
 * @typedef {{ drawing: Drawing, scene: Scene }} Still
 * @typedef {{ view: PanelView, before: Still, after: Still }} Change
 * @typedef {{ edge: DrawnEdge, bulge: number, fades?: "in" | "out", turns?: boolean, growsAt?: number, goesAt?: number }} Strand
 */

const MOVE = 900;
const GROW = 280;
const ALL_GROWTH = 1900;
const FLIGHT = 450;

/** @param {number} t */
const eased = (t) => t * t * (3 - 2 * t);
/** @param {number} a @param {number} b @param {number} t */
const between = (a, b, t) => a + (b - a) * t;

/** Where the middle of an edge is in the player. @param {Change["view"]} view @param {number} row @returns {Point} */
function middleOf(view, row) {
  const [frame, root] = [view.frame, view.stage.root].map((element) => element.getBoundingClientRect());
  const { x, y } = along(view.lineOf(row), 0.5);
  return [x + frame.left - root.left, y + frame.top - root.top];
}

/** An arrowhead on its way along an edge. vis draws its own only at the end. @param {Curve} curve @param {Loose} options @param {Box[]} ends @param {number} share Of the way. @param {number} spin */
function arrowheadOn(curve, { width, color }, [from, to], share, spin) {
  const [line, radius] = [lineAlong(curve), 2.5 + 1.2 * width];
  const length = along(line, 0).length || 1;
  const at = between(Math.min(0.5, from.ry / length), Math.max(0.5, 1 - (to.ry + radius) / length), share);
  const { x, y, angle } = along(line, at);
  /** @type {Decoration} */
  const pointer = { kind: "pointer", box: dotAt([x, y], radius), angle: angle + spin, fill: color.color };
  return { pointer, distance: at * length };
}

/** When each row starts to grow. An edge that joins the certificate follows the edge that stands for it. @param {Change[]} changes @param {number} start */
function schedule(changes, start) {
  /** By the graph's edge, the edge that stands for it and has begun to grow. @type {Map<number, { at: number, view: Change["view"], picture: Picture, row: number }>} */
  const sources = new Map();
  /** A token flies from a shortcut to the edge that it stands for. @type {{ at: number, from: Point, to: Point }[]} */
  const flights = [];
  const times = changes.map(({ view, after }) => {
    const { panel, picture, theme } = after.scene;
    const stagger = Math.min(GROW, ALL_GROWTH / panel.growth.length);
    const own = new Map(panel.growth.map((row, i) => [row, start + i * stagger]));
    for (const row of rowsWhere(picture, (each) => !own.has(each) && roleOf(panel, each, theme) === "new")) {
      const source = sources.get(picture.origin[row]);
      const flies = source?.picture.shortcut[source.row];
      own.set(row, (source?.at ?? start) + (flies ? GROW + FLIGHT : 0));
      if (flies)
        flights.push({ at: source.at + GROW, from: middleOf(source.view, source.row), to: middleOf(view, row) });
    }
    for (const row of panel.growth) sources.set(picture.origin[row], { at: own.get(row) ?? 0, view, picture, row });
    return own;
  });
  return { times, flights };
}

class PanelMotion {
  /** @param {Change} change @param {Map<number, number>} growth @param {boolean} backwards */
  constructor({ view, before, after }, growth, backwards) {
    this.view = view;
    const [was, is] = [before, after].map(({ drawing }) => new Map(drawing.vertices.map((v) => [v.id, v])));
    const stays = (/** @type {number} */ id) => Number(was.has(id) && is.has(id));
    // Contracted vertices come first, and so slide underneath.
    const ids = [...new Set([...was.keys(), ...is.keys()])].sort((a, b) => stays(a) - stays(b));
    this.vertices = ids.map((id) => ({
      vertex: /** @type {DrawnVertex} */ (backwards ? (was.get(id) ?? is.get(id)) : (is.get(id) ?? was.get(id))),
      from: was.get(id) ?? was.get(before.scene.picture.standsFor[id]),
      to: is.get(id) ?? is.get(after.scene.picture.standsFor[id]),
      goes: !is.has(id),
    }));
    this.strands = strandsOf(before, after, growth);
    this.isStill = this.vertices.every(({ from, to }) => from?.x === to?.x && from?.y === to?.y);
    this.ends = [before.drawing, after.drawing];
    const [vertices, edges] = [this.vertices.map(({ vertex }) => vertex), this.strands.map(({ edge }) => edge)];
    view.sheet.take({ vertices, edges, under: [], over: [] }, true);
  }

  /** @param {number} time @param {number} moved From 0 to 1. */
  paint(time, moved) {
    const { sheet, scene } = this.view;
    /** @type {Map<number, Box>} */
    const shown = new Map();
    for (const { vertex, from, to, goes } of this.vertices) {
      const [a, b] = [from ?? vertex, to ?? vertex];
      if ((!from && moved < 0.5) || (!to && moved > 0.5) || (goes && moved === 1)) continue;
      shown.set(vertex.id, { ...vertex, x: between(a.x, b.x, moved), y: between(a.y, b.y, moved) });
    }
    const poses = this.strands.flatMap(({ edge, bulge, fades, turns, growsAt, goesAt = Infinity }) => {
      const [from, to] = [shown.get(edge.from), shown.get(edge.to)];
      const grown = growsAt === undefined ? 1 : clamp((time - growsAt) / GROW, 0, 1);
      const arrival = clamp((moved - 0.55) / 0.45, 0, 1);
      const opacity = fades === "in" ? arrival : fades === "out" ? 1 - arrival : 1;
      if (!from || !to || !opacity || !grown || time >= goesAt) return [];
      const curve = curveBetween(from, to, between(bulge, edge.bulge, moved));
      const [share, spin] = grown < 1 ? [grown, 0] : [turns ? moved : 1, Math.PI * (1 - moved)];
      const tip = share < 1 ? arrowheadOn(curve, edge.options, [from, to], share, spin) : null;
      // One long dash is the part of a line that has grown so far.
      const dashes = tip && grown < 1 ? [tip.distance, 1e5] : edge.options.dashes;
      return [{ edge, curve, opacity, dashes, hasArrows: !tip, tip }];
    });
    const { under = [], over = [] } = this.isStill || moved === 1 ? this.ends[1] : moved === 0 ? this.ends[0] : {};
    // A plus sign would mark an edge before it has grown.
    const withoutPlus = over.filter(({ kind }) => kind !== "plus");
    sheet.pose(shown, poses, under, [...poses.flatMap(({ tip }) => tip?.pointer ?? []), ...withoutPlus]);
    sheet.paint(scene.arrangement);
  }
}

/** A copy of an edge, under an id of its own. @param {DrawnEdge} edge @param {string} prefix */
const ghostOf = (edge, prefix, options = edge.options) => ({ ...edge, id: `${prefix} ${edge.id}`, options });

/** @param {Still} before @param {Still} after @param {Map<number, number>} growth @returns {Strand[]} */
function strandsOf(before, after, growth) {
  const left = new Map(before.drawing.edges.map((edge) => [edge.id, edge]));
  const byOrigin = new Map(before.drawing.edges.map((edge) => [before.scene.picture.origin[edge.row], edge]));
  /** @type {Strand[]} */
  const strands = [];
  for (const edge of after.drawing.edges) {
    const origin = after.scene.picture.origin[edge.row];
    const same = origin >= 0 ? byOrigin.get(origin) : undefined;
    const turns = same?.from === edge.to && same?.to === edge.from;
    const old = turns ? same : left.get(edge.id);
    if (old) left.delete(old.id);
    const [bulge, growsAt] = [old ? old.bulge * (turns ? -1 : 1) : edge.bulge, growth.get(edge.row)];
    // An edge that grows does so over its old look.
    if (old && growsAt !== undefined)
      strands.push({ edge: ghostOf(edge, "was", old.options), bulge, turns, goesAt: growsAt + GROW });
    if (growsAt === undefined) strands.push({ edge, bulge, turns, fades: old ? undefined : "in" });
    else strands.push({ edge, bulge, growsAt });
  }
  /** @type {Strand[]} */
  const gone = [...left.values()].map((edge) => ({ edge: ghostOf(edge, "gone"), bulge: edge.bulge, fades: "out" }));
  return [...gone, ...strands];
}

/** @param {Change} change */
const reshapes = ({ before, after }) =>
  before.scene.picture !== after.scene.picture || before.scene.arrangement !== after.scene.arrangement;

export class Motion {
  frames = 0;

  /** @param {Change[]} changes @param {boolean} backwards @param {HTMLElement} root @param {() => void} ended */
  constructor(changes, backwards, root, ended) {
    this.move = changes.some(reshapes) ? MOVE : 0;
    const { times, flights } = schedule(changes, this.move);
    this.length = Math.max(this.move, ...times.flatMap((own) => [...own.values()].map((at) => at + GROW)));
    this.panels = changes.flatMap((change, i) =>
      reshapes(change) || times[i].size ? [new PanelMotion(change, times[i], backwards)] : [],
    );
    this.tokens = flights.map((flight) => ({ ...flight, element: root.appendChild(div("tw-token")) }));
    const began = performance.now();
    const tick = () => {
      const passed = this.frames++ ? performance.now() - began : 0;
      if (passed >= this.length) return ended();
      this.paint(backwards ? this.length - passed : passed);
      this.request = requestAnimationFrame(tick);
    };
    this.request = 0;
    this.start = tick;
  }

  /** @param {number} time */
  paint(time) {
    const moved = this.move ? eased(clamp(time / this.move, 0, 1)) : 1;
    for (const panel of this.panels) panel.paint(time, moved);
    for (const { at, from, to, element } of this.tokens) {
      const t = (time - at) / FLIGHT;
      element.hidden = t <= 0 || t >= 1;
      element.style.translate = from.map((start, axis) => `${between(start, to[axis], eased(t))}px`).join(" ");
    }
  }

  /** The panels are left to be painted afresh. */
  stop() {
    cancelAnimationFrame(this.request);
    for (const { element } of this.tokens) element.remove();
  }
}
