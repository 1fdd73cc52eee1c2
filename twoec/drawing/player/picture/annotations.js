// Tags, rings and pointers. A tag goes where it covers no vertex and no other text, or is left out.

import { plainText } from "../base/rich-text.js";
import { gapBetween, lineDepthInto, pointOn, polyline } from "../layout/geometry.js";
import { SMALLEST_FONT, textWidth } from "../layout/glyphs.js";
import { byVertex, groupFill, isInView, trailStyle } from "./scene.js";
import { cornerOf } from "./styling.js";

const DIRECTIONS = Array.from({ length: 16 }, (_, i) => (Math.ceil(i / 2) * (i % 2 ? -1 : 1) * Math.PI) / 8);
const MOST_TAGGED_GROUPS = 24;
const MOST_EDGES_AVOIDED = 250;
const RANK = /^#\d/;

/**
 * @typedef {object} MapNotes
 * @property {number[]} labelled The vertices to label.
 * @property {{ text: string, box: Box, row?: number }[]} callOuts
 * @property {{ text: string, box: Box & { angle: number } }[]} streets Names that only help to find one's way.
 * @property {Box[]} keptClear
 */

export class Annotator {
  /** @param {import("./scene.js").Scene} scene @param {Drawing} drawing @param {Box[]} keptClear What no tag may cover. */
  constructor(scene, drawing, keptClear) {
    this.scene = scene;
    this.drawing = drawing;
    this.size = Math.max(SMALLEST_FONT, Math.round(scene.arrangement.font * 0.72));
    /** @type {Box[]} */
    this.taken = drawing.vertices.filter((vertex) => vertex.label).map((vertex) => ({ ...vertex, round: false }));
    this.keptClear = keptClear;
    // The panel's note stands there.
    if (!scene.arrangement.fits || scene.picture.leftOut)
      this.taken.push({ x: 90, y: scene.arrangement.height, rx: 110, ry: 16 });
    this.dots = drawing.vertices.filter((vertex) => !vertex.label);
    const avoided = drawing.edges.length > MOST_EDGES_AVOIDED ? [] : drawing.edges;
    this.lines = avoided.map(({ curve, options }) => ({ line: polyline(curve, 4), weight: options.width ** 2 / 2 }));
  }

  /** @param {Box} box @param {Box} [owner] */
  isFree(box, owner) {
    const { width, height } = this.scene.arrangement;
    if (box.x < box.rx || box.y < box.ry || box.x > width - box.rx || box.y > height - box.ry) return false;
    return this.taken.every((other) => (other.x === owner?.x && other.y === owner.y) || gapBetween(box, other) > 0.5);
  }

  /** The free spot beside a vertex that hides least. @param {Box} owner @param {number} rx @param {number} ry @param {number} towards @param {number[]} distances */
  beside(owner, rx, ry, towards, distances = [0]) {
    for (const distance of distances) {
      let best = null;
      for (const turn of DIRECTIONS) {
        const [cos, sin] = [Math.cos(towards + turn), Math.sin(towards + turn)];
        const clear = Math.min((owner.rx + rx) / Math.abs(cos), (owner.ry + ry) / Math.abs(sin));
        // A round outline leaves its corners free.
        const reach = distance + (owner.round ? Math.min(clear, owner.rx + Math.hypot(rx, ry) - 3) : clear);
        const box = { x: owner.x + reach * cos, y: owner.y + reach * sin, rx, ry };
        if (!this.isFree(box, owner) || this.keptClear.some((other) => gapBetween(box, other) < 0)) continue;
        const hidden = this.lines.reduce(
          (sum, { line, weight }) => sum + (lineDepthInto(line, box, 1) ? weight : 0),
          0,
        );
        const cost = hidden + 2 * this.dots.filter((dot) => gapBetween(dot, box) < 0).length;
        if (!best || cost < best.cost) best = { box, cost, angle: towards + turn };
        if (!cost) break;
      }
      if (best) return best;
    }
    return null;
  }

  /** @param {Box} box @param {string} text @param {string} fill @param {number} size @param {number} [row] The edge that a click on the tag picks. */
  addTag(box, text, fill, size = this.size, row = undefined) {
    const { muted, ink, page } = this.scene.theme;
    this.taken.push(box);
    this.drawing.over.push({ kind: "tag", box, text, size, row, fill, stroke: muted, ink: fill === ink ? page : ink });
  }

  /** A rank is set light on dark, so that it cannot be taken for a name. @param {string} text @param {string} usual */
  fillFor(text, usual) {
    return RANK.test(text) ? this.scene.theme.ink : usual;
  }

  /** A vertex that has no room for its label gets it on a line. @param {Box} vertex @param {string} text @param {string} fill @param {number} [row] */
  callOut(vertex, text, fill = this.scene.theme.page, row = undefined) {
    const { theme, arrangement } = this.scene;
    const { font } = arrangement;
    const distances = [6, 22, 42, 66, 95, 130, 170, 220];
    const spot = this.beside(vertex, textWidth(text, font) / 2 + 4, font * 0.7, -Math.PI / 4, distances);
    if (!spot) return;
    const curve = { x1: vertex.x, y1: vertex.y, cx: vertex.x, cy: vertex.y, x2: spot.box.x, y2: spot.box.y };
    this.drawing.over.unshift({ kind: "band", curve, stroke: theme.ink, width: 1 });
    this.addTag(spot.box, text, fill, font, row);
  }

  /** In small, pale type, right beside its street or not at all. @param {Box & { angle: number }} street @param {string} text */
  nameStreet(street, text) {
    const { canvas, muted } = this.scene.theme;
    const box = this.beside(
      street,
      textWidth(text, this.size) / 2 + 2,
      this.size * 0.55,
      street.angle - Math.PI / 2,
    )?.box;
    if (!box) return;
    this.taken.push({ ...box, rx: box.rx + 12, ry: box.ry + 12 });
    this.drawing.under.push({ kind: "tag", box, text, size: this.size, fill: canvas, stroke: canvas, ink: muted });
  }

  /** @param {DrawnVertex} vertex @param {string[]} roles */
  markRoles(vertex, roles) {
    const { theme, arrangement } = this.scene;
    const scale = vertex.label ? arrangement.font / 15 : 0.6;
    let grown = 0;
    const ring = (/** @type {string} */ stroke, /** @type {number} */ width) => {
      grown += 2.2 * scale + width / 2;
      const box = { ...vertex, rx: vertex.rx + grown, ry: vertex.ry + grown };
      const corner = roles.includes("boundary") ? grown : cornerOf(vertex) + grown;
      this.drawing.under.push({ kind: "ring", box, corner, stroke, width });
    };
    if (roles.includes("marked")) ring(theme.ink, 1.2 * scale);
    if (roles.includes("focus")) ring(theme.purple, 2 * scale + 1);
    const half = 3 + 3.5 * scale;
    const spot = roles.includes("start") && this.beside(vertex, half, half, (-3 * Math.PI) / 4, [2 + grown]);
    if (!spot) return;
    this.taken.push(spot.box);
    this.drawing.over.push({ kind: "pointer", box: spot.box, angle: spot.angle, fill: theme.ink });
  }

  /** Crosses and plus signs, which vis has no arrowhead for, and numbers. */
  markEdges() {
    const { theme, panel } = this.scene;
    for (const { curve, options, row } of this.drawing.edges) {
      const text = panel.edgeTags[row];
      if (!text && !options.badge) continue;
      const half = text ? this.size * 0.68 : 2 + 1.2 * options.width + (options.badge === "cross" ? 1.5 : 0);
      const rx = text ? Math.max(half, textWidth(text, this.size) / 2 + 3) : half;
      const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((t) => ({ ...pointOn(curve, t), rx, ry: half }));
      const box = spots.find((spot) => this.isFree(spot));
      const angle = Math.atan2(curve.y2 - curve.y1, curve.x2 - curve.x1);
      if (box && text) this.addTag(box, text, this.fillFor(text, theme.canvas), this.size, row);
      else if (box)
        this.drawing.over.push({ kind: options.badge, box, angle, stroke: options.color.color, fill: theme.canvas });
    }
  }

  /** Says which of several parallel edges the text names. @param {DrawnEdge[]} named */
  tagCopies(named) {
    const { picture, panel, theme } = this.scene;
    for (const { curve, row } of named.filter((edge) => picture.copies?.[edge.row] && !panel.edgeTags[edge.row])) {
      const text = String(picture.copies?.[row]);
      const size = { rx: Math.max(this.size * 0.55, textWidth(text, this.size) / 2 + 2), ry: this.size * 0.55 };
      const spots = [0.35, 0.65, 0.25, 0.75, 0.5].map((t) => ({ ...pointOn(curve, t), ...size }));
      const box = spots.find((spot) => this.isFree(spot));
      if (box) this.addTag(box, text, theme.canvas, this.size, row);
    }
  }

  /** @param {DrawnVertex} vertex */
  tagVertex(vertex) {
    const text = this.scene.panel.vertexTags[Number(vertex.id)];
    const ry = this.size * 0.66;
    const spot =
      text && this.beside(vertex, Math.max(ry, textWidth(text, this.size) / 2 + 3), ry, -Math.PI / 4, [0, 7]);
    if (spot) this.addTag(spot.box, text, this.fillFor(text, this.scene.theme.page));
  }

  /** One tag for each group. Short tags go on every member too, as long as the picture is not busy. @param {Map<number | string, DrawnVertex>} shown */
  tagGroups(shown) {
    const { panel, naming, theme, arrangement } = this.scene;
    const rest = [];
    const largest = Math.max(...panel.groups.slice(0, MOST_TAGGED_GROUPS).map(({ vertices }) => vertices.length));
    for (const group of panel.groups.slice(0, MOST_TAGGED_GROUPS)) {
      const text = plainText(group.tag, naming);
      const named = group.tag.flatMap((part) => (typeof part === "string" ? [] : part[3]));
      const members = [...new Set([...named, ...group.vertices])].flatMap((v) => shown.get(v) ?? []);
      const [ry, fill] = [this.size * 0.66, groupFill(group, theme)];
      const rx = Math.max(ry, textWidth(text, this.size) / 2 + 3);
      const tag = (/** @type {Box} */ member, most = Infinity) => {
        const spot = this.beside(member, rx, ry, -Math.PI / 4);
        if (spot && spot.cost <= most) this.addTag(spot.box, text, fill);
        return spot !== null && spot.cost <= most;
      };
      if (!text) continue;
      const own = members.filter((member) => byVertex(panel).groups.get(Number(member.id)) === group).slice(0, 40);
      const first =
        own.find((member) => tag(member, named.includes(Number(member.id)) ? 3 : 0)) ??
        own.find((member) => tag(member));
      const isPlainest = shown.size > 16 && group.vertices.length === largest && largest > 4;
      if (arrangement.fits && text.length <= 4 && !isPlainest) {
        rest.push(...own.filter((member) => member !== first).map((member) => () => tag(member, 1)));
      }
    }
    for (const place of rest) place();
  }
}

/** @param {import("./scene.js").Scene} scene @param {Drawing} drawing @param {DrawnVertex[]} shown The vertices in view. @param {MapNotes} [map] */
export function annotate(scene, drawing, shown, map) {
  const named = map?.labelled ?? new Set(scene.named);
  const namedEdges = drawing.edges.filter(({ row }) => scene.namedEdges?.includes(scene.picture.origin[row]));
  const alongNamed = (scene.arrangement.fits ? [] : namedEdges).flatMap(({ curve }) => polyline(curve, 12));
  const annotator = new Annotator(scene, drawing, map?.keptClear ?? alongNamed.map((at) => ({ ...at, rx: 4, ry: 4 })));
  scene.panel.trails?.forEach((rows, i) => {
    for (const { curve } of drawing.edges.filter(({ row }) => rows.includes(row)))
      drawing.under.push({ kind: "band", curve, ...trailStyle(i, scene.theme) });
  });
  const byId = new Map(shown.map((vertex) => [vertex.id, vertex]));
  for (const { box, text, row } of map?.callOuts ?? [])
    if (isInView([box.x, box.y], scene.arrangement))
      annotator.callOut(box, text, annotator.fillFor(text, scene.theme.page), row);
  for (const v of named) {
    const vertex = byId.get(v);
    if (vertex && !vertex.label) annotator.callOut(vertex, scene.naming.labelIn(scene.picture, v));
  }
  for (const vertex of shown) annotator.markRoles(vertex, byVertex(scene.panel).roles.get(Number(vertex.id)) ?? []);
  for (const vertex of shown) annotator.tagVertex(vertex);
  annotator.markEdges();
  annotator.tagCopies(namedEdges);
  annotator.tagGroups(byId);
  for (const { box, text } of map?.streets ?? []) annotator.nameStreet(box, text);
}
