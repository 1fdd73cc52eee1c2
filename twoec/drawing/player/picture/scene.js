// What one panel shows at one moment, before it is drawn by vis or painted as a map.

import { cached } from "../base/dom.js";

/**
 * @typedef {object} Scene
 * @property {Panel} panel
 * @property {Picture} picture
 * @property {Arrangement} arrangement
 * @property {Point[]} points On the screen, after the zoom.
 * @property {number} zoom
 * @property {Theme} theme
 * @property {import("../base/names.js").Naming} naming
 * @property {number[]} named The vertices that must be labelled.
 * @property {number} unit
 * @property {string} only On a map: the one role, or "group N", to show; or nothing.
 * @property {number[]} [namedEdges]
 * @property {boolean} [isPlaced] Whether the vertices stand where a file or the user put them.
 * @property {EdgeData | null} [edgeData]
 * @property {Colouring} [colouring]
 */

/** @param {Arrangement} arrangement @param {View} view @returns {Point[]} */
export function zoomed({ points, width, height }, { zoom, x, y }) {
  return points.map((point) => [
    (point[0] - x * width) * zoom + width / 2,
    (point[1] - y * height) * zoom + height / 2,
  ]);
}

/** @param {Point} point @param {Size} size @param {View} view @returns {Point} */
export function unzoomed([px, py], { width, height }, { zoom, x, y }) {
  return [(px - width / 2) / zoom + x * width, (py - height / 2) / zoom + y * height];
}

/** @param {Point} point @param {Size} size */
export const isInView = ([x, y], { width, height }, margin = 0) =>
  x >= margin && y >= margin && x <= width - margin && y <= height - margin;

/** @type {WeakMap<Panel, { roles: Map<number, string[]>, groups: Map<number, Group> }>} */
const indexes = new WeakMap();

/** Each vertex's roles and group. @param {Panel} panel */
export function byVertex(panel) {
  return cached(indexes, panel, () => {
    /** @type {{ roles: Map<number, string[]>, groups: Map<number, Group> }} */
    const index = { roles: new Map(), groups: new Map() };
    for (const [role, vertices] of Object.entries(panel.vertices)) {
      for (const v of vertices) index.roles.set(v, [...(index.roles.get(v) ?? []), role]);
    }
    for (const group of panel.groups) for (const v of group.vertices) index.groups.set(v, group);
    return index;
  });
}

/** How the first or the second of a panel's trails is painted. @param {number} index @param {Theme} theme */
export const trailStyle = (index, theme) => ({
  stroke: `${index ? theme.purple : theme.orange}80`,
  width: index ? 9 : 12,
});

export const BACKGROUND = ["faint", "plain", "kept"];

/** The colour that the chosen column gives an edge, unless its role says more. @param {Scene} scene @param {number} row @param {string} role */
export const tintOf = ({ colouring, picture }, row, role) =>
  role === "plain" || role === "kept" ? colouring?.tintOf(picture.origin[row]) : undefined;

/** @param {Group} group @param {Theme} theme */
export const groupFill = ({ colour }, theme) =>
  colour === null ? theme.grey : theme.groups[colour % theme.groups.length];

/** A stronger shade, for marks too small to show the pale one. @param {Group} group @param {Theme} theme */
export const groupInk = ({ colour }, theme) =>
  colour === null ? theme.muted : theme.groupInks[colour % theme.groupInks.length];
