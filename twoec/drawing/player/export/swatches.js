// The legend's samples: tiny drawings, made as the pictures are.

import { el } from "../base/dom.js";
import { spelled } from "../base/rich-text.js";
import { cached } from "../base/values.js";
import { dotAt } from "../layout/geometry.js";
import { textWidth } from "../layout/glyphs.js";
import { badgeOf, ringAround, trailBand } from "../picture/decorations.js";
import { groupFill } from "../picture/scene.js";
import { curveBetween } from "../picture/sheet.js";
import { edgeOptions, merged, vertexOptions } from "../picture/styling.js";
import { shapesOf } from "./recorder.js";
import { svgRoot } from "./svg.js";

/** @typedef {{ theme: Theme, naming: Naming, deck: Deck }} Look */

export const SWATCH_HEIGHT = 24;
const Y = SWATCH_HEIGHT / 2;

/** @param {LegendEntry} entry @param {Theme} theme @param {string} tag @returns {Partial<Drawing> & { width: number }} */
function sample({ edge, shortcut = false, vertex, group, tint, trail }, theme, tag) {
  const pointAt = (/** @type {number} */ x) => /** @type {Point} */ ([x, Y]);
  if (trail !== undefined) return { width: 35, under: [trailBand([7, 28].map(pointAt), trail, theme)] };
  const fill = group && groupFill(group, theme);
  const dot = (/** @type {number} */ x, /** @type {number} */ radius, style = {}) => {
    const glyph = { ...dotAt(pointAt(x), radius), text: "" };
    const options = merged(vertexOptions(theme, vertex ? [vertex] : [], fill, glyph, 12), style);
    return { ...glyph, id: x, label: "", options };
  };
  if (edge) {
    const [from, to] = [2, 34].map((x) => dot(x, 0.1, { borderWidth: 0 }));
    const [curve, options] = [curveBetween(from, to, 0), edgeOptions(theme, edge, shortcut, 0.85, tint)];
    const edges = [{ id: "sample", row: 0, from: from.id, to: to.id, bulge: 0, curve, options }];
    const over = options.badge ? [badgeOf(options, dotAt([13, Y], 5.5), 0, theme)] : [];
    return { width: 35, vertices: [from, to], edges, over };
  }
  if (fill && tag) {
    const rx = Math.max(8, textWidth(tag, 12) / 2 + 4);
    const box = { x: rx + 1, y: Y, rx, ry: 8 };
    const colours = { fill, stroke: theme.muted, ink: theme.ink };
    return { width: 2 * rx + 2, over: [{ kind: "tag", box, text: tag, size: 12, ...colours }] };
  }
  const middle = dot(16, 7);
  /** @type {Record<string, Decoration[]>} */
  const around = {
    marked: [ringAround(middle, 3, theme.ink, 1)],
    focus: [ringAround(middle, 3, theme.purple, 2.2)],
    start: [{ kind: "pointer", box: { x: 5, y: 5, rx: 4, ry: 4 }, angle: Math.PI - 2.5, fill: theme.ink }],
  };
  return { width: 27, vertices: [middle], over: around[vertex ?? ""] ?? [] };
}

/** @type {Map<string, { width: number, shapes: Shape[] }>} */
const swatches = new Map();

/** @param {LegendEntry} entry @param {Look} look */
export function swatch(entry, { theme, naming, deck }) {
  const texts = (entry.group?.tag ?? []).map((part) => spelled(part, naming).text);
  // A long name would say no more about the kind of tag.
  const tag = texts.map((text) => (text.length > 4 ? "…" : text)).join("");
  const { edge, trail, shortcut, vertex, group, tint } = entry;
  const key = [theme.canvas, edge, trail, shortcut, vertex, group?.colour, tint?.colour, tag].join();
  return cached(swatches, key, () => {
    const { width, ...drawing } = sample(entry, theme, tag);
    return { width, shapes: shapesOf({ vertices: [], edges: [], under: [], over: [], ...drawing }, deck.options) };
  });
}

/** @param {LegendEntry[]} entries @param {Look} look */
export function legendItems(entries, look) {
  return entries.map((entry) => {
    const { width, shapes } = swatch(entry, look);
    const picture = svgRoot({ width, height: SWATCH_HEIGHT }, shapes);
    picture.setAttribute("aria-hidden", "true");
    picture.setAttribute("style", `width: ${width / 13}em; height: ${SWATCH_HEIGHT / 13}em; font-family: inherit`);
    return el("span", { className: "tw-legend-item" }, picture, entry.text);
  });
}
