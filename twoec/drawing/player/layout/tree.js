// Trees, laid out with the real size of each label: hanging down, on their side, or fanned out.

import { sum } from "../base/values.js";
import { anneal } from "./anneal.js";
import { areApart, boxesAt, framed, framing, lineThrough } from "./geometry.js";

/** Each edge as the places of its parent and its child. @param {Picture} picture @returns {Point[]} */
export const branchesOf = ({ tail, head }) => tail.map((parent, e) => [parent, head[e]]);

/** @param {Picture} picture */
function shapeOf({ ids, tail, head }) {
  /** @type {number[][]} */
  const children = ids.map(() => []);
  tail.forEach((parent, e) => void children[parent].push(head[e]));
  const hasParent = new Set(head);
  const roots = ids.map((_, v) => v).filter((v) => !hasParent.has(v));
  const depth = ids.map(() => 0);
  const order = [...roots];
  for (const v of order) {
    for (const child of children[v]) {
      depth[child] = depth[v] + 1;
      order.push(child);
    }
  }
  return { children, roots, depth, order, levels: depth.reduce((a, b) => Math.max(a, b), 0) + 1 };
}

/** Subtrees side by side, as close as their outlines allow. An outline lists its levels from the deepest up. */
class Outline {
  /** @type {number[]} */ low = [];
  /** @type {number[]} */ high = [];
  shift = 0;

  /** Takes in the next subtree, and says how far along that had to go. @param {Outline} next */
  append(next) {
    const shared = Math.min(this.low.length, next.low.length);
    const at = (/** @type {number[]} */ side, /** @type {number} */ level) => side[side.length - level];
    let along = shared ? -Infinity : 0;
    for (let level = 1; level <= shared; level++) {
      along = Math.max(along, at(this.high, level) + this.shift - at(next.low, level) - next.shift);
    }
    next.shift += along;
    const deeper = next.low.length > this.low.length ? next : this;
    for (let level = 1; level <= shared; level++) {
      const [low, high] = [at(this.low, level) + this.shift, at(next.high, level) + next.shift];
      deeper.low[deeper.low.length - level] = low - deeper.shift;
      deeper.high[deeper.high.length - level] = high - deeper.shift;
    }
    Object.assign(this, deeper);
    return along;
  }
}

/** Each vertex's place across the levels. @param {ReturnType<shapeOf>} tree @param {(v: number) => number} reach */
function tidy({ children, roots, order }, reach) {
  const outlines = order.map(() => new Outline());
  const across = order.map(() => 0);
  const gather = (/** @type {number[]} */ siblings, /** @type {Outline} */ outline) => {
    for (const v of siblings) across[v] = outline.append(outlines[v]);
    const middle = siblings.length ? across[siblings[siblings.length - 1]] / 2 : 0;
    for (const v of siblings) across[v] -= middle;
    outline.shift -= middle;
  };
  for (const v of order.toReversed()) {
    gather(children[v], outlines[v]);
    outlines[v].low.push(-reach(v) - outlines[v].shift);
    outlines[v].high.push(reach(v) - outlines[v].shift);
  }
  gather(roots, new Outline());
  for (const v of order) for (const child of children[v]) across[child] += across[v];
  return across;
}

/**
 * Each level gets room for its labels, and the rest goes to the levels whose edges spread most.
 * @param {Picture} picture @param {Glyph[]} glyphs @param {Size} size @param {boolean} sideways @returns {Point[]}
 */
export function layeredTree(picture, glyphs, size, sideways) {
  const tree = shapeOf(picture);
  const across = tidy(tree, (v) => (sideways ? glyphs[v].ry + 3 : glyphs[v].rx + 4));
  const thickness = Array(tree.levels).fill(0);
  const spread = Array(tree.levels).fill(60);
  tree.depth.forEach((level, v) => {
    thickness[level] = Math.max(thickness[level], sideways ? glyphs[v].rx : glyphs[v].ry);
    for (const child of tree.children[v]) spread[level] = Math.max(spread[level], Math.abs(across[child] - across[v]));
  });
  const spare = Math.max(tree.levels, (sideways ? size.width : size.height) - 30 - 2 * sum(thickness));
  const share = spare / (sum(spread.slice(0, -1)) || 1);
  const along = [0];
  for (let i = 1; i < tree.levels; i++)
    along.push(along[i - 1] + thickness[i - 1] + spread[i - 1] * share + thickness[i]);
  return across.map((at, v) => (sideways ? [along[tree.depth[v]], at] : [at, along[tree.depth[v]]]));
}

/**
 * The root at the top, and the leaves along the other three sides: the most room for a wide, flat tree.
 * @param {Picture} picture @param {Glyph[]} glyphs @param {Size} size @returns {Point[]}
 */
export function fannedTree(picture, glyphs, { width, height }) {
  const { children, roots, depth, order } = shapeOf(picture);
  const [leaves, below] = [order.map(() => 0), order.map(() => 0)];
  for (const v of order.toReversed()) {
    leaves[v] = sum(children[v].map((child) => leaves[child])) || 1;
    below[v] = children[v].reduce((most, child) => Math.max(most, below[child] + 1), 0);
  }
  // Among all the leaves, from left to right, the number of the first one below each vertex.
  const first = order.map(() => 0);
  for (const parent of [-1, ...order]) {
    let next = first[parent] ?? 0;
    for (const v of children[parent] ?? roots) [first[v], next] = [next, next + leaves[v]];
  }
  const total = sum(roots.map((v) => leaves[v]));
  const [rx, ry] = [Math.max(...glyphs.map((glyph) => glyph.rx)), Math.max(...glyphs.map((glyph) => glyph.ry))];
  // A rounded U, measured in the labels that fit along it.
  const rim = Array.from({ length: 201 }, (_, i) => {
    const [cos, sin] = [-Math.cos((Math.PI * i) / 200), Math.sin((Math.PI * (i * 0.96 + 4)) / 200)];
    return [Math.sign(cos) * Math.abs(cos) ** 0.7 * (width / 2 - rx), sin ** 0.7 * (height - 2 * ry)];
  });
  const passed = [0];
  for (let i = 1; i < rim.length; i++) {
    const [dx, dy] = [rim[i][0] - rim[i - 1][0], rim[i][1] - rim[i - 1][1]];
    passed.push(passed[i - 1] + Math.max(Math.abs(dx) / rx, Math.abs(dy) / ry));
  }
  return depth.map((level, v) => {
    const wanted = ((first[v] + leaves[v] / 2) / total) * passed[200];
    const [x, y] = rim[passed.findIndex((length) => length >= wanted)];
    const out = level ? (level + 1) / (level + 1 + below[v]) : 0;
    return [x * out, y * out];
  });
}

/** Each subtree below a cut edge moves on along that edge, as far as there is room. @param {Picture} picture @param {number[]} cut @param {Arrangement} whole @param {Glyph[]} glyphs @returns {Arrangement} */
export function driftedApart(picture, cut, whole, glyphs) {
  const { children, order } = shapeOf(picture);
  const links = branchesOf(picture);
  const roots = new Set(cut.map((row) => picture.head[row]));
  for (const distance of [60, 30, 14]) {
    const moved = [...whole.points];
    for (const v of order) {
      for (const child of children[v]) {
        const [dx, dy] = [0, 1].map((axis) => whole.points[child][axis] - whole.points[v][axis]);
        const stretch = roots.has(child) ? 1 + distance / (Math.hypot(dx, dy) || 1) : 1;
        moved[child] = [moved[v][0] + dx * stretch, moved[v][1] + dy * stretch];
      }
    }
    const how = { margin: Math.max(15, 200 / (order.length + 1)), aspect: 1, stretch: 1.6 };
    const frame = framing(moved, (v) => glyphs[v], whole, how);
    const boxes = boxesAt(framed(moved, frame), glyphs);
    anneal(boxes, links, [...order.keys()], whole, { unit: 0.7, heat: 0.2 });
    if (areApart(boxes, links, 3, 12)) return { ...whole, points: lineThrough(boxes) };
  }
  return whole;
}
