// Shifting vertices, one at a time, until labels have room and no edge runs under a vertex.
// The moves are seeded, so a graph always gets the same picture in a panel of the same size.

import { clamp } from "../base/values.js";
import { depthInto, gapBetween } from "./geometry.js";

const SWEEPS = 260;
const MOST_TESTS = 2_500_000;

/**
 * @param {Box[]} boxes Moved in place.
 * @param {Point[]} links In a tree, each runs from parent to child.
 * @param {number[]} movable @param {Size} size
 * @param {{ unit: number, growth?: "x" | "y", heat?: number, isLayered?: boolean }} how `growth` is the axis along which children stay beyond parents.
 *   Trees and layers start out tidy, so they get less `heat`. In layers, vertices only shift sideways.
 */
export function anneal(boxes, links, movable, { width, height }, how) {
  const { unit, growth, isLayered, heat: hottest = growth || isLayered ? 0.4 : 1 } = how;
  const homes = boxes.map(({ x, y }) => ({ x, y }));
  const incident = boxes.map((_, v) => links.filter((link) => link[0] === v || link[1] === v));
  const linked = incident.map((own) => new Set(own.flat()));
  let tests = 0;

  const faults = (/** @type {number} */ v) => {
    const box = boxes[v];
    let cost = 0;
    for (let w = 0; w < boxes.length; w++) {
      const gap = w === v ? Infinity : gapBetween(box, boxes[w]);
      if (gap > 30 * unit) continue;
      const short = (linked[v].has(w) ? 30 : 12) * unit - gap;
      if (short > 0) cost += 0.03 * short * short + (gap < 5 ? 40 - gap : 0);
    }
    for (let i = 0; i < links.length; i++) {
      const a = links[i][0];
      const b = links[i][1];
      const depth = a === v || b === v ? 0 : depthInto(boxes[a], boxes[b], box, 6);
      if (depth) cost += 1 + 0.7 * depth;
    }
    for (const link of incident[v]) {
      const a = boxes[link[0]];
      const b = boxes[link[1]];
      for (let w = 0; w < boxes.length; w++) {
        const depth = w === link[0] || w === link[1] ? 0 : depthInto(a, b, boxes[w], 6);
        if (depth) cost += 1 + 0.7 * depth;
      }
      if (growth) cost += Math.max(0, a[growth] + 30 - b[growth]);
    }
    tests += boxes.length * (1 + incident[v].length) + links.length;
    return cost;
  };
  const strayed = (/** @type {number} */ v) =>
    0.012 * Math.hypot(boxes[v].x - homes[v].x, boxes[v].y - homes[v].y) ** 1.3;

  let seed = 12345;
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  for (let sweep = 0; sweep < SWEEPS && tests < MOST_TESTS; sweep++) {
    const heat = (1 - Math.max(sweep / SWEEPS, tests / MOST_TESTS)) * hottest;
    let settled = true;
    for (const v of movable) {
      const box = boxes[v];
      let cost = faults(v);
      if (cost < 0.3) continue;
      settled = false;
      cost += strayed(v);
      for (let attempt = 0; attempt < 3; attempt++) {
        const { x, y } = box;
        const reach = (8 + 150 * heat * random() ** 2) * unit;
        box.x = clamp(x + (random() * 2 - 1) * reach, box.rx + 8, width - box.rx - 8);
        if (!isLayered) box.y = clamp(y + (random() * 2 - 1) * reach, box.ry + 8, height - box.ry - 8);
        const tried = faults(v) + strayed(v);
        if (tried < cost - 2.5 * heat * heat * Math.log(random())) cost = tried;
        else Object.assign(box, { x, y });
      }
    }
    if (settled) return;
  }
}
