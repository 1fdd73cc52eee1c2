// The line that an edge follows on a map: along its street, and to the right of the edge that comes back.

import { courseBetween, entryOf } from "../base/edge-data.js";
import { oncePer, sum } from "../base/values.js";
import { isInView } from "../layout/geometry.js";

// With no more vertices than this in view, a map shows directions, and its vertices can be dragged.
const MOST_CLOSE_UP = 300;
const LANE = 1.7;

export const isCloseUp = oncePer(
  (/** @type {Scene} */ scene) => scene.points.filter((at) => isInView(at, scene.arrangement)).length <= MOST_CLOSE_UP,
);

export const traitsOf = oncePer((/** @type {Picture} */ { tail, head, ids, standsFor }) => {
  const keys = new Set(tail.map((u, e) => u * ids.length + head[e]));
  const isTwoWay = tail.map((u, e) => keys.has(head[e] * ids.length + u));
  return { isTwoWay, isContracted: Object.keys(standsFor).length > 0 };
});

/** @param {Point[]} line @returns {Point[]} */
function keptRight(line) {
  return line.map(([x, y], i) => {
    const [a, b] = [line[i - 1] ?? line[i], line[i + 1] ?? line[i]];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
    return [x - (LANE * (b[1] - a[1])) / length, y + (LANE * (b[0] - a[0])) / length];
  });
}

/** An edge's line on the screen, from tail to head. @param {Scene} scene @param {number} row @returns {Point[]} */
export function courseOf(scene, row) {
  const { picture, points, edgeData } = scene;
  const [tail, head] = [picture.tail[row], picture.head[row]];
  const bends = entryOf(edgeData, edgeData?.courses, picture.origin[row]);
  let line = [points[tail], points[head]];
  if (bends?.length && picture.layout === "shared" && !picture.shortcut[row] && !traitsOf(picture).isContracted)
    line = tail < head ? courseBetween(bends, line[0], line[1]) : courseBetween(bends, line[1], line[0]).reverse();
  return isCloseUp(scene) && traitsOf(picture).isTwoWay[row] ? keptRight(line) : line;
}

/** The point at a share of a line's length, the direction there, and that length. @param {Point[]} line @param {number} share */
export function along(line, share) {
  const lengths = line.slice(1).map(([x, y], i) => Math.hypot(x - line[i][0], y - line[i][1]));
  const length = sum(lengths);
  let [i, left] = [0, share * length];
  while (i < lengths.length - 1 && left > lengths[i]) left -= lengths[i++];
  const [[x, y], [dx, dy]] = [line[i], [line[i + 1][0] - line[i][0], line[i + 1][1] - line[i][1]]];
  const t = left / (lengths[i] || 1);
  return { x: x + t * dx, y: y + t * dy, angle: Math.atan2(dy, dx), length };
}
