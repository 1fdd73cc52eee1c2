// The legend's samples: tiny drawings, made as the pictures are.

import { cached, el } from "../base/dom.js";
import { plainText } from "../base/rich-text.js";
import { curveBetween } from "../layout/geometry.js";
import { textWidth } from "../layout/glyphs.js";
import { groupFill, trailStyle } from "../picture/scene.js";
import { edgeOptions, merged, vertexOptions } from "../picture/styling.js";
import { shapesOf } from "./recorder.js";
import { svgRoot, svgShape } from "./svg.js";

/** @typedef {import("../base/names.js").Naming} Naming */

export const SWATCH_HEIGHT = 24;
const Y = SWATCH_HEIGHT / 2;

/** @param {LegendEntry} entry @param {Theme} theme @param {string} tag @returns {Partial<Drawing> & { width: number }} */
function sample({ edge, shortcut = false, vertex, group, tint, trail }, theme, tag) {
  if (trail !== undefined) {
    const curve = { x1: 7, y1: Y, cx: 17, cy: Y, x2: 28, y2: Y };
    return { width: 35, under: [{ kind: "band", curve, ...trailStyle(trail, theme) }] };
  }
  const dot = (/** @type {number} */ x, /** @type {number} */ r, /** @type {Loose} */ style) => {
    const options = merged(
      vertexOptions(
        theme,
        vertex ? [vertex] : [],
        group && groupFill(group, theme),
        { text: "", rx: r, ry: r, round: true },
        12,
      ),
      style,
    );
    return { id: x, x, y: Y, rx: r, ry: r, round: true, label: "", options };
  };
  if (edge) {
    const [from, to] = [2, 34].map((x) => dot(x, 0.1, { borderWidth: 0 }));
    const options = edgeOptions(theme, edge, shortcut, 0.85, tint);
    const box = { x: 13, y: Y, rx: 5.5, ry: 5.5 };
    const over = options.badge
      ? [{ kind: options.badge, box, angle: 0, stroke: options.color.color, fill: theme.canvas }]
      : [];
    const drawn = {
      id: "sample",
      row: 0,
      from: from.id,
      to: to.id,
      bulge: 0,
      roundness: 0,
      curve: curveBetween(from, to, 0),
      options,
    };
    return { width: 35, vertices: [from, to], edges: [drawn], over };
  }
  if (group && tag) {
    const rx = Math.max(8, textWidth(tag, 12) / 2 + 4);
    const style = { fill: groupFill(group, theme), stroke: theme.muted, ink: theme.ink };
    return {
      width: 2 * rx + 2,
      over: [{ kind: "tag", box: { x: rx + 1, y: Y, rx, ry: 8 }, text: tag, size: 12, ...style }],
    };
  }
  const ring = { kind: /** @type {const} */ ("ring"), box: { x: 16, y: Y, rx: 10, ry: 10 }, corner: 10 };
  /** @type {Record<string, Decoration[]>} */
  const around = {
    marked: [{ ...ring, stroke: theme.ink, width: 1 }],
    focus: [{ ...ring, stroke: theme.purple, width: 2.2 }],
    start: [{ kind: "pointer", box: { x: 5, y: 5, rx: 4, ry: 4 }, angle: -2.5, fill: theme.ink }],
  };
  return { width: 27, vertices: [dot(16, 7, {})], over: around[vertex ?? ""] ?? [] };
}

/** @type {Map<string, { width: number, shapes: Shape[] }>} */
const swatches = new Map();

/** @param {LegendEntry} entry @param {Theme} theme @param {Naming} naming @param {Loose} options */
export function swatch(entry, theme, naming, options) {
  // A long name would say no more about the kind of tag.
  const tag = plainText(
    (entry.group?.tag ?? []).map((part) => (plainText([part], naming).length > 4 ? "…" : part)),
    naming,
  );
  const { edge, trail, shortcut, vertex, group, tint } = entry;
  const key = [theme.canvas, edge, trail, shortcut, vertex, group?.colour, tint?.colour, tag].join();
  return cached(swatches, key, () => {
    const { width, ...drawing } = sample(entry, theme, tag);
    return { width, shapes: shapesOf({ vertices: [], edges: [], under: [], over: [], ...drawing }, options) };
  });
}

/** @param {LegendEntry[]} entries @param {Theme} theme @param {Naming} naming @param {Loose} options */
export function legendItems(entries, theme, naming, options) {
  return entries.map((entry) => {
    const { width, shapes } = swatch(entry, theme, naming, options);
    const picture = svgRoot({ width, height: SWATCH_HEIGHT }, ...shapes.map(svgShape));
    picture.setAttribute("aria-hidden", "true");
    picture.setAttribute("style", `width: ${width / 13}em; height: ${SWATCH_HEIGHT / 13}em; font-family: inherit`);
    return el("span", { className: "tw-legend-item" }, picture, entry.text);
  });
}
