// How far each edge bends: apart from the others between its ends, and around vertices in its way.

import { bundlesOf } from "../base/pictures.js";
import { curveBetween } from "../picture/sheet.js";
import { depthInto, lineDepthInto, polyline } from "./geometry.js";

const DETOURS = [8, 14, 20, 27, 35, 45, 58];
export const LANE_WIDTH = 13;

/** @param {Box} from @param {Box} to @param {Box[]} boxes @param {number} margin */
function detour(from, to, boxes, margin) {
  const others = boxes.filter((box) => box !== from && box !== to);
  if (!others.some((box) => depthInto(from, to, box, margin))) return 0;
  const near = others.filter((box) => depthInto(from, to, box, 70));
  let best = { bulge: 0, depth: Infinity };
  for (const bulge of [0, ...DETOURS.flatMap((size) => [size, -size])]) {
    const line = polyline(curveBetween(from, to, bulge), 8);
    const depth = near.reduce((sum, box) => sum + lineDepthInto(line, box, margin) ** 2, 0);
    if (depth < best.depth - 1) best = { bulge, depth };
    if (!depth) break;
  }
  return best.bulge;
}

/**
 * For each edge, to its left: its lane, and the bulge that clears the boxes.
 * @param {Picture} picture @param {Box[]} boxes Empty if there are too many to steer around.
 */
export function routesOf(picture, boxes) {
  const { tail, origin } = picture;
  const [lanes, bulges] = [new Float32Array(tail.length), new Float32Array(tail.length)];
  for (const { low, high, rows } of bundlesOf(picture)) {
    const bulge = boxes.length ? detour(boxes[low], boxes[high], boxes, rows.length > 1 ? 8 : 4) : 0;
    // By original edge, so that an edge keeps its lane in the reverse graph.
    rows.sort((e, f) => origin[e] - origin[f]);
    rows.forEach((e, i) => {
      const side = tail[e] === low ? 1 : -1;
      lanes[e] = side * ((rows.length - 1) / 2 - i) * Math.min(1, 4 / rows.length);
      bulges[e] = side * bulge;
    });
  }
  return { lanes, bulges };
}
