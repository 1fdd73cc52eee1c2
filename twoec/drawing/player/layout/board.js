// One graph's layout, and the arrangements of its pictures in panels of each size.

import { cached, clamp } from "../base/values.js";
import { arrange, MOST_LABELLED } from "./arrange.js";
import { framed, framing, isInView } from "./geometry.js";
import { glyphOf } from "./glyphs.js";
import { driftedApart } from "./tree.js";

/** @typedef {{ size: Size, unit: number, naming: Naming }} Room */

const MOST_KEPT = 400;
// An edit may add lines to the legend, which take this many pixels at most from a panel. That must move no vertex.
const LEGEND_PIXELS = 100;

/** @param {Room} a @param {Room} b */
const isMuchTheSame = (a, b) =>
  a.size.width === b.size.width && a.unit === b.unit && Math.abs(a.size.height - b.size.height) <= LEGEND_PIXELS;

export class Board {
  /** @type {Map<string, Arrangement>} */
  arrangements = new Map();
  /** @type {{ room: Room, frame: Frame, font: number } | null} */
  held = null;

  /**
   * `graphId` changes with the graph, and `viewId` only when the drawing is a new one.
   * @param {Placement} placement @param {string} graphId @param {string} viewId @param {Board} [before]
   */
  constructor({ positions, floating, aspect, isLayered }, graphId, viewId, before) {
    this.graphId = graphId;
    this.viewId = viewId;
    this.positions = { ...positions };
    this.count = Object.keys(positions).length;
    this.floating = new Set(floating);
    this.aspect = aspect;
    this.isLayered = isLayered;
    if (before?.viewId === viewId) this.held = before.held;
  }

  /** Whether the picture has every vertex of the layout, and no other. @param {Picture} picture */
  isWhole({ layout, ids }) {
    return layout === "shared" && ids.length === this.count && ids.every((v) => v in this.positions);
  }

  /** The height of the layout at a width; infinite if it can be stretched. @param {number} width */
  heightAt(width) {
    const points = Object.values(this.positions);
    const how = { margin: 0, aspect: 1, stretch: Infinity };
    const { across, down } = framing(points, () => ({ rx: 0, ry: 0 }), { width: 1, height: 1 }, how);
    return this.aspect === null ? Infinity : (width * across) / down / this.aspect || Infinity;
  }

  /** Pictures with the same key pan and zoom together. @param {Picture} picture */
  viewKey(picture) {
    return this.isWhole(picture) ? this.viewId : `${this.graphId} ${picture.signature}`;
  }

  /** @param {Picture} picture @param {Room} room @param {Picture} first The deck's first picture. @returns {Arrangement} */
  arrange(picture, room, first) {
    if (this.arrangements.size > MOST_KEPT) this.arrangements.clear();
    return cached(this.arrangements, this.keyOf(picture, room), () => {
      const label = (/** @type {number} */ place) => room.naming.labelIn(picture, picture.ids[place]);
      if (this.isWhole(picture)) return this.arrangeWhole(this.isWhole(first) ? first : picture, room, label);
      const points = picture.layout === "tree" ? [] : (picture.points ?? this.pointsFor(picture, room, first));
      const stretch = picture.ids.length > MOST_LABELLED ? 1 : 1.5;
      return arrange({ ...room, picture, label, points, movable: [...picture.ids.keys()], aspect: 1, stretch });
    });
  }

  /** A tree whose parts have drifted apart along the edges that were cut. @param {Picture} picture @param {number[]} cut @param {Room} room @param {Arrangement} whole */
  arrangeCut(picture, cut, room, whole) {
    const glyphs = picture.ids.map((v) => glyphOf(room.naming.labelIn(picture, v), whole.font, whole.wrapped));
    const key = `${this.keyOf(picture, room)} ${cut}`;
    return cached(this.arrangements, key, () => driftedApart(picture, cut, whole, glyphs));
  }

  /** @param {Picture} picture @param {Room} room */
  keyOf(picture, room) {
    const { size, unit, naming } = room;
    return [this.isWhole(picture) ? "whole" : picture.signature, size.width, size.height, unit, naming.coded].join();
  }

  /** @param {Picture} picture @param {Room} room @param {(place: number) => string} label */
  arrangeWhole(picture, room, label) {
    const { size } = room;
    let points = picture.ids.map((v) => this.positions[v]);
    const held = this.held && isMuchTheSame(this.held.room, room) ? this.held : undefined;
    const request = { ...room, picture, label, aspect: this.aspect ?? 1, stretch: 1 };
    const isHeld = held && framed(points, held.frame).every((point) => isInView(point, size));
    if (isHeld) return arrange({ ...request, points, movable: [], held });
    const movable = [...picture.ids.keys()].filter((place) => this.floating.has(picture.ids[place]));
    const isLayered = this.isLayered && this.aspect === null;
    if (!isLayered && (this.aspect !== null || picture.ids.length > 2 * MOST_LABELLED))
      return arrange({ ...request, points, movable });
    // Any other layout's long axis lies flat.
    if (!isLayered && size.height > 1.15 * size.width) points = points.map(([x, y]) => [y, x]);
    const stretched = arrange({ ...request, points, movable, isLayered, stretch: isLayered ? 5 : 2.2 });
    return { ...stretched, frame: { across: 1, down: 1, x: 0, y: 0 } };
  }

  /** A part of the graph starts out as it lies in the whole. @param {Picture} picture @param {Room} room @param {Picture} first */
  pointsFor(picture, room, first) {
    const whole = this.isWhole(first) ? this.arrange(first, room, first) : null;
    const known = picture.ids.map((v) => (whole ? whole.points[first.place.get(v) ?? -1] : this.positions[v]));
    const placed = known.filter(Boolean).slice(0, 999);
    const [left, top] = [0, 1].map((axis) => (placed.length ? Math.min(...placed.map((point) => point[axis])) : 0));
    let strangers = 0;
    return known.map((point) => point ?? /** @type {Point} */ ([left - 40, top + 45 * strangers++]));
  }

  /** Makes what is on the screen the layout, so that nothing else moves when one vertex does. @param {Picture} picture @param {Room} room @param {Arrangement} shown */
  hold(picture, room, shown) {
    if (this.held?.frame === shown.frame) return;
    picture.ids.forEach((v, place) => {
      if (this.floating.has(v)) this.positions[v] = positionAt(shown.points[place], shown.frame);
    });
    this.aspect ??= 1;
    this.held = { room, frame: shown.frame, font: shown.fits ? shown.font : 16 * room.unit };
  }

  /** @param {Picture} picture @param {Room} room @param {Arrangement} shown @param {number} vertex @param {Point} point */
  move(picture, room, shown, vertex, point) {
    if (!this.isWhole(picture)) {
      const points = shown.points.with(picture.place.get(vertex) ?? 0, point);
      for (const [key, each] of this.arrangements) if (each === shown) this.arrangements.set(key, { ...shown, points });
      return;
    }
    this.hold(picture, room, shown);
    this.positions[vertex] = positionAt(point, shown.frame);
    this.floating.delete(vertex);
    for (const key of this.arrangements.keys()) if (key.startsWith("whole")) this.arrangements.delete(key);
  }

  release() {
    this.held = null;
    this.arrangements.clear();
  }
}

/** The position that is drawn at a point, with no more digits than the screen tells apart. @param {Point} point @param {Frame} frame @returns {Point} */
export function positionAt([x, y], frame) {
  const digits = clamp(Math.ceil(Math.log10(frame.down / 2)), 0, 12);
  const tidy = (/** @type {number} */ value) => Number(value.toFixed(digits));
  return [tidy((x - frame.x) / frame.across), tidy((y - frame.y) / frame.down)];
}
