// What one panel shows at one moment, before it is drawn by vis or painted as a map.

import { oncePer } from "../base/values.js";

/**
 * @typedef {object} Scene
 * @property {Panel} panel
 * @property {Picture} picture
 * @property {Arrangement} arrangement
 * @property {Point[]} points On the screen, after the zoom.
 * @property {number} zoom
 * @property {Theme} theme
 * @property {Naming} naming
 * @property {number[]} named The vertices that must be labelled.
 * @property {number} unit
 * @property {string} only On a map: the one role, or "group N", to show; or nothing.
 * @property {number[]} namedEdges
 * @property {boolean} isPlaced Whether the vertices stand where a file or the user put them.
 * @property {EdgeData | null} edgeData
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

/** The view that shows at `to` what `view` shows at `from`. @param {View} view @param {Size} size @param {Point} from @param {Point} to @returns {View} */
export function shifted(view, size, from, to, zoom = view.zoom) {
  const [[x, y], { width, height }] = [unzoomed(from, size, view), size];
  return { zoom, x: (x - (to[0] - width / 2) / zoom) / width, y: (y - (to[1] - height / 2) / zoom) / height };
}

/** Each vertex's roles and group. */
export const byVertex = oncePer((/** @type {Panel} */ panel) => {
  /** @type {Map<number, string[]>} */
  const roles = new Map();
  for (const [role, vertices] of Object.entries(panel.vertices))
    for (const v of vertices) roles.set(v, [...(roles.get(v) ?? []), role]);
  return { roles, groups: new Map(panel.groups.flatMap((group) => group.vertices.map((v) => [v, group]))) };
});

export const BACKGROUND = ["faint", "plain", "kept"];

/** The colour that the chosen column gives an edge, unless its role says more. @param {Scene} scene @param {number} row @param {string} role */
export const tintOf = ({ colouring, picture }, row, role) =>
  role === "plain" || role === "kept" ? colouring?.tintOf(picture.origin[row]) : undefined;

/** @param {Group} group @param {Theme} theme */
export const groupFill = ({ colour }, theme) =>
  colour === null ? theme.grey : theme.groups[colour % theme.groups.length];

/** A stronger shade than `groupFill`, for marks too small to show the pale one. @param {Group} group @param {Theme} theme */
export const groupInk = ({ colour }, theme) =>
  colour === null ? theme.muted : theme.groupInks[colour % theme.groupInks.length];
