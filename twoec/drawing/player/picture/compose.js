// A scene as vis options and positions. A vertex without room for its label becomes a dot.

import { roleOf, rowsWhere } from "../base/pictures.js";
import { cached, clamp, oncePer } from "../base/values.js";
import { boxesAt, dotAt, gapBetween, isInView, liesWithin, lineAlong, polyline } from "../layout/geometry.js";
import { glyphOf } from "../layout/glyphs.js";
import { LANE_WIDTH, routesOf } from "../layout/routes.js";
import { Annotator } from "./annotations.js";
import { trailBand } from "./decorations.js";
import { byVertex, groupFill, groupInk, tintOf } from "./scene.js";
import { curveBetween } from "./sheet.js";
import { edgeOptions, merged, vertexOptions } from "./styling.js";

// vis is too slow for more than this. It gets a small picture whole, and what is in view of a large one.
const WHOLE = { vertices: 300, edges: 5000 };
const IN_VIEW = { vertices: 150, edges: 700 };
// Placed vertices have room if this share of those in view can be labelled.
const ROOMY = 0.6;

/** @param {Picture} picture */
export const isLarge = ({ ids, tail }) => ids.length > WHOLE.vertices || tail.length > WHOLE.edges;

/** The places and rows to draw, or null if there are too many. @param {Scene} scene */
function selection({ picture, points, arrangement }) {
  if (!isLarge(picture)) return { places: [...picture.ids.keys()], rows: [...picture.tail.keys()] };
  const seen = points.map((point) => isInView(point, arrangement, -20));
  const places = [...seen.keys()].filter((place) => seen[place]);
  if (places.length > IN_VIEW.vertices) return null;
  const rows = rowsWhere(picture, (e) => seen[picture.tail[e]] || seen[picture.head[e]]);
  if (rows.length > IN_VIEW.edges && places.length > 12) return null;
  return { places: [...new Set([...places, ...rows.flatMap((e) => [picture.tail[e], picture.head[e]])])], rows };
}

/** The routes of each picture that has this arrangement. @type {(arrangement: Arrangement) => WeakMap<Picture, ReturnType<routesOf>>} */
const routesIn = oncePer(() => new WeakMap());

/**
 * The outline of each vertex in view that has room for its label. Those that matter most choose first.
 * @param {Scene} scene @param {number[]} inView @param {(place: number) => Glyph} glyphAt @param {number} dot
 */
function labelled({ picture, panel, points, named, arrangement }, inView, glyphAt, dot) {
  const rank = (/** @type {number} */ place) =>
    (named.includes(picture.ids[place]) ? 2 : 0) + (byVertex(panel).roles.has(picture.ids[place]) ? 1 : 0);
  const boxes = inView.map((place) => dotAt(points[place], dot));
  /** @type {Map<number, Box & Glyph>} */
  const chosen = new Map();
  for (const [turn, place] of [...inView.entries()].sort((a, b) => rank(b[1]) - rank(a[1]))) {
    const box = { ...boxes[turn], ...glyphAt(place) };
    const room = arrangement.fits ? 0 : rank(place) > 1 ? 3 : 9;
    const isCrowded = boxes.some((other, i) => i !== turn && gapBetween(box, other) < room);
    if (isCrowded || !liesWithin(box, arrangement)) continue;
    boxes[turn] = box;
    chosen.set(place, box);
  }
  return chosen;
}

/** Null if the scene is for the map: too much is in view for vis, or the vertices lack room. @param {Scene} scene @returns {Drawing | null} */
export function compose(scene) {
  const isCramped = scene.isPlaced && !scene.arrangement.fits && scene.picture.layout === "shared";
  // vis cannot follow a street, so a street map stays a map at every zoom.
  if (isCramped && (scene.edgeData?.courses || Object.keys(scene.naming.titles).length)) return null;
  const chosen = selection(scene);
  if (!chosen) return null;
  const { picture, panel, points, arrangement, theme, naming, zoom } = scene;
  const { font, wrapped, width, height } = arrangement;
  const glyphAt = (/** @type {number} */ place) =>
    glyphOf(naming.labelIn(picture, picture.ids[place]) || " ", font, wrapped);
  const inView = chosen.places.filter((place) => isInView(points[place], arrangement));
  const dot = clamp(Math.round(Math.sqrt((width * height) / (inView.length + 1)) / 9), 3, 6);
  const withLabel = labelled(scene, inView, glyphAt, dot);
  if (isCramped && withLabel.size < ROOMY * inView.length) return null;
  const { roles, groups } = byVertex(panel);

  /** @type {DrawnVertex[]} */
  const vertexAt = [];
  for (const place of chosen.places) {
    const id = picture.ids[place];
    const glyph = withLabel.get(place) ?? { ...dotAt(points[place], dot), text: "" };
    const group = groups.get(id);
    const fill = group && (glyph.text ? groupFill : groupInk)(group, theme);
    const style = vertexOptions(theme, roles.get(id) ?? [], fill, glyph, font);
    vertexAt[place] = { ...glyph, id, label: glyph.text, options: merged(style, picture.ownNodes[place]) };
  }

  const scale = arrangement.fits ? clamp(font / 15, 0.8, 2) : dot / 7;
  const { lanes, bulges } = cached(routesIn(arrangement), picture, () =>
    routesOf(picture, arrangement.fits ? boxesAt(arrangement.points, [...points.keys()].map(glyphAt)) : []),
  );
  const styles = new Map();
  /** @type {Map<string, number>} */
  const repeats = new Map();
  const edges = chosen.rows.map((row) => {
    const [from, to] = [vertexAt[picture.tail[row]], vertexAt[picture.head[row]]];
    const [role, shortcut] = [roleOf(panel, row, theme), Boolean(picture.shortcut[row])];
    const tint = tintOf(scene, row, role);
    const style = cached(styles, `${role} ${shortcut} ${tint?.colour}`, () =>
      edgeOptions(theme, role, shortcut, scale, tint),
    );
    const bulge = bulges[row] * zoom + lanes[row] * LANE_WIDTH * scale * (arrangement.fits ? 1 : 0.6);
    const ends = `${from.id} ${to.id}`;
    repeats.set(ends, (repeats.get(ends) ?? 0) + 1);
    const options = picture.ownEdges[row] ? merged(style, picture.ownEdges[row]) : style;
    const id = `${ends} ${repeats.get(ends)}`;
    return { id, row, from: from.id, to: to.id, bulge, curve: curveBetween(from, to, bulge), options };
  });
  // The roles that matter most come last in the table, and lie on top.
  edges.sort((a, b) => panel.roles.charCodeAt(a.row) - panel.roles.charCodeAt(b.row));

  const under = (panel.trails ?? []).flatMap((rows, i) =>
    edges.filter(({ row }) => rows.includes(row)).map(({ curve }) => trailBand(lineAlong(curve), i, theme)),
  );
  const drawing = { vertices: chosen.places.map((place) => vertexAt[place]), edges, under, over: [] };
  // In a crowded picture, a tag could hide an edge that the text names.
  const named = arrangement.fits ? [] : edges.filter(({ row }) => scene.namedEdges.includes(picture.origin[row]));
  const keptClear = named.flatMap(({ curve }) => polyline(curve, 12)).map((at) => ({ ...at, rx: 4, ry: 4 }));
  const shown = inView.map((place) => vertexAt[place]);
  new Annotator(scene, drawing, keptClear).markAll(shown, scene.named);
  return drawing;
}
