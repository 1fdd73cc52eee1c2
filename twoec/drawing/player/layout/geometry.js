// Boxes, segments and curves.

import { clamp } from "../base/values.js";

/** @param {Point} point @param {number} radius @returns {Box} */
export const dotAt = ([x, y], radius) => ({ x, y, rx: radius, ry: radius, round: true });

/** @param {{ x: number, y: number }[]} spots @returns {Point[]} */
export const lineThrough = (spots) => spots.map(({ x, y }) => [x, y]);

/** @param {Point} point @param {Size} size */
export const isInView = ([x, y], { width, height }, margin = 0) =>
  x >= margin && y >= margin && x <= width - margin && y <= height - margin;

/** @param {Box} box @param {Size} size */
export const liesWithin = ({ x, y, rx, ry }, { width, height }) =>
  x >= rx && y >= ry && x <= width - rx && y <= height - ry;

/** The room between two boxes; negative if they overlap. @param {Box} a @param {Box} b */
export function gapBetween(a, b) {
  const dx = a.x - b.x;
  const dy = a.y - b.y;
  if (a.round && b.round) return Math.sqrt(dx * dx + dy * dy) - a.rx - b.rx;
  return Math.max(Math.abs(dx) - a.rx - b.rx, Math.abs(dy) - a.ry - b.ry);
}

/**
 * How far the segment from a to b reaches into a box and its margin; 0 if it stays clear.
 * @param {{ x: number, y: number }} a @param {{ x: number, y: number }} b @param {Box} box @param {number} margin
 */
export function depthInto(a, b, box, margin) {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const px = box.x - a.x - dx / 2;
  const py = box.y - a.y - dy / 2;
  if (Math.abs(px) > Math.abs(dx) / 2 + box.rx + margin || Math.abs(py) > Math.abs(dy) / 2 + box.ry + margin) return 0;
  const length = Math.sqrt(dx * dx + dy * dy) || 1;
  const reach = box.round ? box.rx : (Math.abs(dy) * box.rx + Math.abs(dx) * box.ry) / length;
  return Math.max(0, reach + margin - Math.abs(px * dy - py * dx) / length);
}

/** @param {Curve} curve @param {number} t */
export function pointOn({ x1, y1, cx, cy, x2, y2 }, t) {
  const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
  return { x: a * x1 + b * cx + c * x2, y: a * y1 + b * cy + c * y2 };
}

/** @param {Curve} curve @param {number} pieces */
export const polyline = (curve, pieces) => Array.from({ length: pieces + 1 }, (_, i) => pointOn(curve, i / pieces));

/** A line that looks like the curve. @param {Curve} curve */
export const lineAlong = (curve) => lineThrough(polyline(curve, 16));

/** @param {{ x: number, y: number }[]} line @param {Box} box @param {number} margin */
export function lineDepthInto(line, box, margin) {
  let depth = 0;
  for (let i = 1; i < line.length; i++) depth = Math.max(depth, depthInto(line[i - 1], line[i], box, margin));
  return depth;
}

/** @param {Point} point @param {Point[]} line */
export function distanceToLine([x, y], line) {
  let least = Infinity;
  for (let i = 1; i < line.length; i++) {
    const [a, b] = [line[i - 1], line[i]];
    const [px, py, dx, dy] = [x - a[0], y - a[1], b[0] - a[0], b[1] - a[1]];
    const t = clamp((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, (t * dx - px) ** 2 + (t * dy - py) ** 2);
  }
  return Math.sqrt(least);
}

/** @param {Point[]} points @param {Glyph[]} glyphs @returns {Box[]} */
export const boxesAt = (points, glyphs) =>
  points.map(([x, y], i) => ({ x, y, rx: glyphs[i].rx, ry: glyphs[i].ry, round: glyphs[i].round }));

/**
 * Whether the boxes keep `gap` apart, and linked ones far enough for an arrowhead.
 * @param {Box[]} boxes @param {Point[]} links @param {number} gap @param {number} linkedGap
 */
export function areApart(boxes, links, gap, linkedGap) {
  if (links.some(([u, v]) => gapBetween(boxes[u], boxes[v]) < linkedGap)) return false;
  return boxes.every((a, i) => boxes.every((b, j) => j <= i || gapBetween(a, b) >= gap));
}

/** How many times a straight link runs under a box that is not one of its ends. @param {Box[]} boxes @param {Point[]} links */
export function linksUnderBoxes(boxes, links) {
  const over = (/** @type {Point} */ [u, v]) =>
    boxes.filter((box, w) => w !== u && w !== v && depthInto(boxes[u], boxes[v], box, 2));
  return links.flatMap(over).length;
}

/**
 * The frame that fills a panel with the points and their glyphs.
 * @param {Point[]} points @param {(i: number) => { rx: number, ry: number }} glyph @param {Size} size
 * @param {{ margin: number, aspect: number, stretch: number }} how `stretch` is how unequal the two scales may get.
 * @returns {Frame}
 */
export function framing(points, glyph, { width, height }, { margin, aspect, stretch }) {
  const [across, down] = [width, height].map((room, axis) => {
    const span = (/** @type {number} */ scale, withGlyphs = 1) => {
      let [low, high] = [Infinity, -Infinity];
      for (let i = 0; i < points.length; i++) {
        const reach = withGlyphs * (axis ? glyph(i).ry : glyph(i).rx);
        low = Math.min(low, points[i][axis] * scale - reach);
        high = Math.max(high, points[i][axis] * scale + reach);
      }
      return points.length ? [low, high] : [0, 0];
    };
    const [low, high] = span(1, 0);
    let scale = Math.max(1, room - 2 * margin) / (high - low);
    for (let i = 0; i < 3 && high > low; i++) {
      const [from, to] = span(scale);
      scale = Math.max(scale / 4, scale - (to - from - room + 2 * margin) / (high - low));
    }
    const offset = (/** @type {number} */ chosen) => (room - span(chosen)[0] - span(chosen)[1]) / 2;
    return { scale: high > low ? scale : Infinity, offset };
  });
  const even = Math.min(across.scale / aspect, down.scale);
  const limit = even === Infinity ? 1 : even * stretch;
  const [sx, sy] = [Math.min(across.scale, limit * aspect), Math.min(down.scale, limit)];
  return { across: sx, down: sy, x: across.offset(sx), y: down.offset(sy) };
}

/** @param {Point[]} points @param {Frame} frame @returns {Point[]} */
export const framed = (points, { across, down, x, y }) => points.map(([px, py]) => [px * across + x, py * down + y]);
