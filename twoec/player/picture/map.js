// A picture too large for labels, as plain lines and dots in the same colours.

import { clamp } from "../base/dom.js";
import { annotate } from "./annotations.js";
import { decorate } from "./decorations.js";
import { byVertex, groupInk, isInView } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */

// A canvas strokes many short paths faster than one long one, and they darken where they cross.
const EDGES_A_PATH = 60;
const MOST_RINGED = 30;
const BACKGROUND = ["faint", "plain", "kept"];

/** @param {Scene} scene */
function filters({ only, panel }) {
  const group = only.startsWith("group ") ? panel.groups[Number(only.slice(6))] : undefined;
  return { group, role: group ? "" : only };
}

/** The edges in view, by role and colour, with their length on the screen. @param {Scene} scene */
function layers(scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [roles, { groups }, only] = [Object.keys(theme.edges), byVertex(panel), filters(scene)];
  const groupAt = picture.ids.map((v) => groups.get(v));
  /** @type {Map<number, { role: string, colour: string, rows: number[], length: number }>} */
  const found = new Map();
  for (let e = 0; e < picture.tail.length; e++) {
    const [a, b] = [points[picture.tail[e]], points[picture.head[e]]];
    if (Math.max(a[0], b[0]) < 0 || Math.min(a[0], b[0]) > arrangement.width) continue;
    if (Math.max(a[1], b[1]) < 0 || Math.min(a[1], b[1]) > arrangement.height) continue;
    const code = panel.roles.charCodeAt(e) - 97;
    const group = groupAt[picture.tail[e]] === groupAt[picture.head[e]] ? groupAt[picture.tail[e]] : undefined;
    if ((only.role && only.role !== roles[code]) || (only.group && only.group !== group)) continue;
    const tinted = group && (roles[code] === "plain" || roles[code] === "kept") ? group : undefined;
    const key = code * 100 + (tinted ? 2 + ((tinted.colour ?? -1) % theme.groups.length) : 0);
    let layer = found.get(key);
    if (!layer) {
      const colour = tinted ? groupInk(tinted, theme) : theme.edges[roles[code]].color.color;
      layer = { role: roles[code], colour, rows: [], length: 0 };
      found.set(key, layer);
    }
    layer.rows.push(e);
    layer.length += Math.min(arrangement.width, Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]));
  }
  return [...found].sort(([a], [b]) => a - b).map(([, layer]) => layer);
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene */
function paintEdges(context, scene) {
  const { picture, points, theme, arrangement, unit } = scene;
  const all = layers(scene);
  const cover = (/** @type {number} */ length) => length / (arrangement.width * arrangement.height);
  const total = cover(all.reduce((sum, { length }) => sum + length, 0));
  for (const { role, colour, rows, length } of all) {
    const isBackground = BACKGROUND.includes(role);
    const isThick = !isBackground && cover(length) < 0.08;
    context.globalAlpha = clamp(isBackground ? 0.3 / total : 0.2 / cover(length), 0.03, 1);
    context.strokeStyle = colour;
    // A line of at most one device pixel is many times faster to paint.
    context.lineWidth = isThick
      ? theme.edges[role].width * unit * (rows.length < 40 ? 1.8 : 0.6)
      : total < 0.3
        ? 1
        : 1 / devicePixelRatio;
    for (let first = 0; first < rows.length; first += EDGES_A_PATH) {
      context.beginPath();
      for (const e of rows.slice(first, first + EDGES_A_PATH)) {
        context.moveTo(points[picture.tail[e]][0], points[picture.tail[e]][1]);
        context.lineTo(points[picture.head[e]][0], points[picture.head[e]][1]);
      }
      context.stroke();
    }
  }
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene */
export function paintMap(context, scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [{ groups, roles }, only] = [byVertex(panel), filters(scene)];
  paintEdges(context, scene);
  const inView = [...points.keys()].filter((place) => isInView(points[place], arrangement));
  const radius = clamp(Math.sqrt((arrangement.width * arrangement.height) / (inView.length + 1)) / 16, 0.5, 3);
  context.globalAlpha = radius < 0.7 ? 0.5 : 1;
  for (const place of only.role ? [] : inView) {
    const group = groups.get(picture.ids[place]);
    if (only.group && group !== only.group) continue;
    context.fillStyle = group ? groupInk(group, theme) : theme.edge;
    context.fillRect(points[place][0] - radius, points[place][1] - radius, 2 * radius, 2 * radius);
  }
  context.globalAlpha = 1;

  const firsts = panel.groups.slice(0, 24).map(({ vertices }) => vertices[0]);
  const notable = new Set([
    ...scene.named,
    ...(panel.vertices.start ?? []),
    ...(roles.size <= MOST_RINGED ? roles.keys() : []),
    ...firsts,
    ...Object.keys(panel.vertexTags).map(Number),
  ]);
  const vertices = [...notable].flatMap((id) => {
    const point = points[picture.place.get(id) ?? -1];
    return point && isInView(point, arrangement)
      ? [{ id, x: point[0], y: point[1], rx: 3, ry: 3, round: true, label: "", options: {} }]
      : [];
  });
  const notes = { vertices, edges: [], under: [], over: [] };
  const tagged = Object.entries(panel.edgeTags).map(([row, text]) => {
    const [a, b] = [picture.tail, picture.head].map((ends) => points[ends[Number(row)]]);
    return { text, box: { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, rx: 2, ry: 2, round: true } };
  });
  annotate(scene, notes, vertices, tagged);
  decorate(context, [...notes.under, ...notes.over]);
}
