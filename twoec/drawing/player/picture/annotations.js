// Tags, rings and pointers. A tag goes where it covers no vertex and no other text, or is left out.

import { plainText, verticesNamed } from "../base/rich-text.js";
import { sum } from "../base/values.js";
import { gapBetween, liesWithin, lineDepthInto, lineThrough, pointOn, polyline } from "../layout/geometry.js";
import { SMALLEST_FONT, textWidth } from "../layout/glyphs.js";
import { badgeOf, band, ringAround } from "./decorations.js";
import { byVertex, groupFill } from "./scene.js";

const DIRECTIONS = Array.from({ length: 16 }, (_, i) => (Math.ceil(i / 2) * (i % 2 ? -1 : 1) * Math.PI) / 8);
const UP_RIGHT = -Math.PI / 4;
export const MOST_TAGGED_GROUPS = 24;
const MOST_EDGES_AVOIDED = 250;
const RANK = /^#\d/;

/** Adds to a drawing's decorations. What is added first gets the best spot. */
export class Annotator {
  /** @param {Scene} scene @param {Drawing} drawing @param {Box[]} keptClear What no tag may cover. */
  constructor(scene, drawing, keptClear) {
    this.scene = scene;
    this.drawing = drawing;
    this.size = Math.max(SMALLEST_FONT, Math.round(scene.arrangement.font * 0.72));
    /** @type {Box[]} */
    this.taken = drawing.vertices.filter((vertex) => vertex.label).map((vertex) => ({ ...vertex, round: false }));
    this.keptClear = keptClear;
    // The panel's note stands in the bottom left corner.
    if (!scene.arrangement.fits || scene.picture.leftOut)
      this.taken.push({ x: 90, y: scene.arrangement.height, rx: 110, ry: 16 });
    this.dots = drawing.vertices.filter((vertex) => !vertex.label);
    const avoided = drawing.edges.length > MOST_EDGES_AVOIDED ? [] : drawing.edges;
    this.lines = avoided.map(({ curve, options }) => ({ line: polyline(curve, 4), weight: options.width ** 2 / 2 }));
  }

  /** Whether a box lies in the panel, and clear of all labels but its owner's. @param {Box} box @param {Box} [owner] */
  isFree(box, owner) {
    const isClearOf = (/** @type {Box} */ other) =>
      (other.x === owner?.x && other.y === owner.y) || gapBetween(box, other) > 0.5;
    return liesWithin(box, this.scene.arrangement) && this.taken.every(isClearOf);
  }

  /** The free spot beside a vertex that hides least, at the first distance that has any. @param {Box} owner @param {{ rx: number, ry: number }} extent */
  beside(owner, { rx, ry }, towards = UP_RIGHT, distances = [0]) {
    for (const distance of distances) {
      let best = null;
      for (const turn of DIRECTIONS) {
        const [cos, sin] = [Math.cos(towards + turn), Math.sin(towards + turn)];
        const clear = Math.min((owner.rx + rx) / Math.abs(cos), (owner.ry + ry) / Math.abs(sin));
        // A round outline leaves its corners free.
        const reach = distance + (owner.round ? Math.min(clear, owner.rx + Math.hypot(rx, ry) - 3) : clear);
        const box = { x: owner.x + reach * cos, y: owner.y + reach * sin, rx, ry };
        if (!this.isFree(box, owner) || this.keptClear.some((other) => gapBetween(box, other) < 0)) continue;
        const hidden = sum(this.lines.map(({ line, weight }) => (lineDepthInto(line, box, 1) ? weight : 0)));
        const cost = hidden + 2 * this.dots.filter((dot) => gapBetween(dot, box) < 0).length;
        if (!best || cost < best.cost) best = { box, cost, angle: towards + turn };
        if (!cost) break;
      }
      if (best) return best;
    }
    return null;
  }

  /** The first free spot on an edge. @param {Curve} curve @param {{ rx: number, ry: number }} extent @param {number[]} shares Of the way along it. */
  upon(curve, extent, shares = [0.5, 0.4, 0.6, 0.3, 0.7]) {
    return shares.map((t) => ({ ...pointOn(curve, t), ...extent })).find((spot) => this.isFree(spot));
  }

  /** Half the width and height of a tag. @param {string} text */
  extentOf(text, height = 0.66, padding = 3) {
    const ry = this.size * height;
    return { rx: Math.max(ry, textWidth(text, this.size) / 2 + padding), ry };
  }

  /** Adds nothing if no spot was found. @param {Box | undefined} box @param {string} text @param {string} fill @param {number} [row] The edge that a click on the tag picks. */
  addTag(box, text, fill, row = undefined, size = this.size) {
    if (!box) return;
    const { muted, ink, page } = this.scene.theme;
    this.taken.push(box);
    this.drawing.over.push({ kind: "tag", box, text, size, row, fill, stroke: muted, ink: fill === ink ? page : ink });
  }

  /** A rank is set light on dark, so that it cannot be taken for a name. @param {string} text */
  fillFor(text, usual = this.scene.theme.page) {
    return RANK.test(text) ? this.scene.theme.ink : usual;
  }

  /** Labels a spot that has no room for a label, at the end of a line. @param {Box} from @param {string} text @param {number} [row] */
  callOut(from, text, fill = this.scene.theme.page, row = undefined) {
    const { font } = this.scene.arrangement;
    const extent = { rx: textWidth(text, font) / 2 + 4, ry: font * 0.7 };
    const box = this.beside(from, extent, UP_RIGHT, [6, 22, 42, 66, 95, 130, 170, 220])?.box;
    if (box) this.drawing.over.unshift(band(lineThrough([from, box]), this.scene.theme.ink, 1));
    this.addTag(box, text, fill, row, font);
  }

  /** Names a street in small, pale type, right beside it or not at all. @param {Box & { angle: number }} street @param {string} text */
  nameStreet(street, text) {
    const { canvas, muted } = this.scene.theme;
    const box = this.beside(street, this.extentOf(text, 0.55, 2), street.angle - Math.PI / 2)?.box;
    if (!box) return;
    this.taken.push({ ...box, rx: box.rx + 12, ry: box.ry + 12 });
    this.drawing.under.push({ kind: "tag", box, text, size: this.size, fill: canvas, stroke: canvas, ink: muted });
  }

  /** Adds all that the panel asks for. @param {DrawnVertex[]} shown The vertices in view. @param {number[]} labelled Those that must have a label. */
  markAll(shown, labelled) {
    const { panel, picture, naming } = this.scene;
    const byId = new Map(shown.map((vertex) => [vertex.id, vertex]));
    for (const v of new Set(labelled)) {
      const vertex = byId.get(v);
      if (vertex && !vertex.label) this.callOut(vertex, naming.labelIn(picture, v));
    }
    for (const vertex of shown) this.markRoles(vertex, byVertex(panel).roles.get(vertex.id) ?? []);
    for (const vertex of shown) {
      const text = panel.vertexTags[vertex.id];
      if (text) this.addTag(this.beside(vertex, this.extentOf(text), UP_RIGHT, [0, 7])?.box, text, this.fillFor(text));
    }
    this.markEdges();
    this.tagGroups(byId);
  }

  /** @param {DrawnVertex} vertex @param {string[]} roles */
  markRoles(vertex, roles) {
    const { theme, arrangement } = this.scene;
    const scale = vertex.label ? arrangement.font / 15 : 0.6;
    let gap = 0;
    const ring = (/** @type {string} */ stroke, /** @type {number} */ width) => {
      gap += 2.2 * scale + width / 2;
      this.drawing.under.push(ringAround(vertex, gap, stroke, width, roles.includes("boundary") ? 0 : undefined));
    };
    if (roles.includes("marked")) ring(theme.ink, 1.2 * scale);
    if (roles.includes("focus")) ring(theme.purple, 2 * scale + 1);
    const half = 3 + 3.5 * scale;
    const spot = roles.includes("start") && this.beside(vertex, { rx: half, ry: half }, 3 * UP_RIGHT, [2 + gap]);
    if (!spot) return;
    this.taken.push(spot.box);
    this.drawing.over.push({ kind: "pointer", box: spot.box, angle: spot.angle + Math.PI, fill: theme.ink });
  }

  /** Tags and badges, and then the number of each parallel copy that the text names. */
  markEdges() {
    const { theme, panel, picture, namedEdges } = this.scene;
    for (const { curve, options, row } of this.drawing.edges) {
      const text = panel.edgeTags[row];
      if (text) this.addTag(this.upon(curve, this.extentOf(text, 0.68)), text, this.fillFor(text, theme.canvas), row);
      const half = 2 + 1.2 * options.width + (options.badge === "cross" ? 1.5 : 0);
      const box = !text && options.badge && this.upon(curve, { rx: half, ry: half });
      if (box)
        this.drawing.over.push(badgeOf(options, box, Math.atan2(curve.y2 - curve.y1, curve.x2 - curve.x1), theme));
    }
    for (const { curve, row } of this.drawing.edges) {
      const copy = String(picture.copies?.[row] ?? "");
      if (!copy || panel.edgeTags[row] || !namedEdges.includes(picture.origin[row])) continue;
      const box = this.upon(curve, this.extentOf(copy, 0.55, 2), [0.35, 0.65, 0.25, 0.75, 0.5]);
      this.addTag(box, copy, theme.canvas, row);
    }
  }

  /** One tag for each group. Short tags go on every member too, as long as the picture is not busy. @param {Map<number, DrawnVertex>} shown */
  tagGroups(shown) {
    const { panel, naming, theme, arrangement } = this.scene;
    const groups = panel.groups.slice(0, MOST_TAGGED_GROUPS);
    const rest = [];
    const largest = Math.max(...groups.map(({ vertices }) => vertices.length));
    for (const group of groups) {
      const [text, named] = [plainText(group.tag, naming), verticesNamed(group.tag)];
      if (!text) continue;
      const members = [...new Set([...named, ...group.vertices])].flatMap((v) => shown.get(v) ?? []);
      const own = members.filter(({ id }) => byVertex(panel).groups.get(id) === group).slice(0, 40);
      const tag = (/** @type {Box} */ member, mostHidden = Infinity) => {
        const spot = this.beside(member, this.extentOf(text));
        if (spot && spot.cost <= mostHidden) this.addTag(spot.box, text, groupFill(group, theme));
        return spot && spot.cost <= mostHidden;
      };
      const first = own.find((each) => tag(each, named.includes(each.id) ? 3 : 0)) ?? own.find((each) => tag(each));
      const isPlainest = shown.size > 16 && group.vertices.length === largest && largest > 4;
      if (arrangement.fits && text.length <= 4 && !isPlainest)
        rest.push(...own.filter((member) => member !== first).map((member) => () => tag(member, 1)));
    }
    for (const place of rest) place();
  }
}
