// From one step's pictures to the next. vis draws every frame, from both drawings at once.
//
// First the structure moves: vertices travel, contracted ones slide into the vertex that stands for them, and
// arrows turn round. Then trees grow. Going back runs the same film backwards.

import { clamp, div } from "../base/dom.js";
import { roleOf } from "../base/pictures.js";
import { pointOn, roundnessFor } from "../layout/geometry.js";

/**
 * @typedef {{ drawing: Drawing, scene: import("./scene.js").Scene }} Still
 * @typedef {{ view: import("./panel.js").PanelView, before: Still, after: Still }} Change
 * @typedef {{ edge: DrawnEdge, bulge: number, fades?: "in" | "out", turns?: boolean, growsAt?: number, goesAt?: number }} Strand
 */

const MOVE = 900;
const GROW = 280;
const ALL_GROWTH = 1900;
const HAND_OVER = 450;

/** @param {number} t */
const eased = (t) => t * t * (3 - 2 * t);
/** @param {number} a @param {number} b @param {number} t */
const between = (a, b, t) => a + (b - a) * t;

/** When each row starts to grow. An edge that joins the certificate follows the edge that stands for it. @param {Change[]} changes @param {number} start */
function schedule(changes, start) {
  /** @type {Map<number, { at: number, change: Change, row: number }>} */
  const sources = new Map();
  /** @type {{ at: number, ends: [Change, number][] }[]} */
  const handOvers = [];
  const times = changes.map((change) => {
    const { panel, picture, theme } = change.after.scene;
    const stagger = Math.min(GROW, ALL_GROWTH / panel.growth.length);
    const own = new Map(panel.growth.map((row, i) => [row, start + i * stagger]));
    for (const [row, origin] of picture.origin.entries()) {
      if (own.has(row) || roleOf(panel, row, theme) !== "new") continue;
      const source = sources.get(origin);
      const isHanded = source?.change.after.scene.picture.shortcut[source.row];
      own.set(row, (source?.at ?? start) + (isHanded ? GROW + HAND_OVER : 0));
      if (source && isHanded)
        handOvers.push({
          at: source.at + GROW,
          ends: [
            [source.change, source.row],
            [change, row],
          ],
        });
    }
    for (const row of panel.growth) sources.set(picture.origin[row], { at: own.get(row) ?? 0, change, row });
    return own;
  });
  return { times, handOvers };
}

class PanelMotion {
  /** @param {Change} change @param {Map<number, number>} growth @param {boolean} backwards */
  constructor({ view, before, after }, growth, backwards) {
    this.view = view;
    const [was, is] = [before, after].map(({ drawing }) => new Map(drawing.vertices.map((v) => [v.id, v])));
    const standIn = (/** @type {Still} */ still, /** @type {string | number} */ id) =>
      still.scene.picture.standsFor[Number(id)];
    // Those that are contracted come first, and so slide underneath.
    const ids = [...new Set([...was.keys(), ...is.keys()])].sort(
      (a, b) => Number(was.has(a) && is.has(a)) - Number(was.has(b) && is.has(b)),
    );
    this.vertices = ids.map((id) => ({
      vertex: /** @type {DrawnVertex} */ (backwards ? (was.get(id) ?? is.get(id)) : (is.get(id) ?? was.get(id))),
      from: was.get(id) ?? was.get(standIn(before, id)),
      to: is.get(id) ?? is.get(standIn(after, id)),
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
    /** @type {Map<string | number, Box>} */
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
      const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
      const [first, last] = [Math.min(0.5, from.ry / length), Math.max(0.5, 1 - to.ry / length)];
      const along = grown < 1 ? grown : turns ? moved : 1;
      const tip =
        along < 1 ? { at: between(first, last, along), spin: grown < 1 ? 0 : Math.PI * (1 - moved) } : undefined;
      const drawn = tip && grown < 1 ? tip.at * length : undefined;
      return [{ edge, opacity, roundness: roundnessFor(from, to, between(bulge, edge.bulge, moved)), tip, drawn }];
    });
    const { under = [], over = [] } = this.isStill || moved === 1 ? this.ends[1] : moved === 0 ? this.ends[0] : {};
    sheet.pose(
      shown,
      poses,
      under,
      over.filter(({ kind }) => kind !== "plus"),
    );
    sheet.paint(scene.arrangement);
  }
}

/** @param {Still} before @param {Still} after @param {Map<number, number>} growth @returns {Strand[]} */
function strandsOf(before, after, growth) {
  const left = new Map(before.drawing.edges.map((edge) => [edge.id, edge]));
  const byOrigin = new Map(before.drawing.edges.map((edge) => [before.scene.picture.origin[edge.row], edge]));
  const ghost = (/** @type {DrawnEdge} */ edge) => ({ ...edge, id: `was ${edge.id}` });
  /** @type {Strand[]} */
  const strands = after.drawing.edges.flatMap((edge) => {
    const origin = after.scene.picture.origin[edge.row];
    const same = origin >= 0 ? byOrigin.get(origin) : undefined;
    const turns = same?.from === edge.to && same?.to === edge.from;
    const old = turns ? same : left.get(edge.id);
    if (old) left.delete(old.id);
    const [bulge, growsAt] = [old ? old.bulge * (turns ? -1 : 1) : edge.bulge, growth.get(edge.row)];
    if (growsAt === undefined) return [{ edge, bulge, turns, fades: old ? undefined : /** @type {const} */ ("in") }];
    const underneath = old
      ? [{ edge: { ...ghost(edge), options: old.options }, bulge, turns, goesAt: growsAt + GROW }]
      : [];
    return /** @type {Strand[]} */ ([...underneath, { edge, bulge, growsAt }]);
  });
  return [
    ...[...left.values()].map(
      (edge) => /** @type {Strand} */ ({ edge: { ...edge, id: `gone ${edge.id}` }, bulge: edge.bulge, fades: "out" }),
    ),
    ...strands,
  ];
}

/** @param {Change} change */
export const reshapes = ({ before, after }) =>
  before.scene.picture !== after.scene.picture || before.scene.arrangement !== after.scene.arrangement;

export class Motion {
  frames = 0;

  /** @param {Change[]} changes @param {boolean} backwards @param {HTMLElement} root @param {() => void} ended */
  constructor(changes, backwards, root, ended) {
    this.move = changes.some(reshapes) ? MOVE : 0;
    const { times, handOvers } = schedule(changes, this.move);
    this.length = Math.max(this.move, ...times.flatMap((own) => [...own.values()].map((at) => at + GROW)));
    this.panels = changes.flatMap((change, i) =>
      reshapes(change) || times[i].size ? [new PanelMotion(change, times[i], backwards)] : [],
    );
    this.tokens = handOvers.map(({ at, ends }) => {
      const whole = root.getBoundingClientRect();
      const [from, to] = ends.map(([{ view }, row]) => {
        const [{ x, y }, frame] = [pointOn(view.curveOf(row), 0.5), view.frame.getBoundingClientRect()];
        return { x: x + frame.left - whole.left, y: y + frame.top - whole.top };
      });
      return { at, from, to, element: root.appendChild(div("tw-token")) };
    });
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
      const t = (time - at) / HAND_OVER;
      element.hidden = t <= 0 || t >= 1;
      element.style.translate = `${between(from.x, to.x, eased(t))}px ${between(from.y, to.y, eased(t))}px`;
    }
  }

  /** The panels are left to be painted afresh. */
  stop() {
    cancelAnimationFrame(this.request);
    for (const { element } of this.tokens) element.remove();
  }
}
