// A picture without room for labels, as plain lines and dots in the same colours.

import { streetOf } from "../base/edge-data.js";
import { endsOf, roleOf, rowsWhere } from "../base/pictures.js";
import { cached, clamp, sum } from "../base/values.js";
import { dotAt, isInView } from "../layout/geometry.js";
import { Annotator, MOST_TAGGED_GROUPS } from "./annotations.js";
import { along, courseOf, isCloseUp, traitsOf } from "./courses.js";
import { badgeOf, band, decorate, paintTriangle, trailBand } from "./decorations.js";
import { BACKGROUND, byVertex, groupInk, tintOf } from "./scene.js";

// A canvas strokes many short paths faster than one long one, and they darken where they cross.
const EDGES_A_PATH = 60;
const MOST_RINGED = 30;
const MOST_STREETS_NAMED = 8;
const SHORTEST_NAMED = 70;
const MOST_LETTERS = 110;
const FEW_EDGES = 40;
const SHORTEST_WITH_ARROW = 22;

/**
 * Whether the edges of a role are few enough to be drawn bolder. Panels are compared by their dropped edges, and the
 * one that drops the fewest must not look the boldest, so those count as few only when there are one or two.
 * @param {string} role @param {number[]} rows
 */
const areFew = (role, rows) => rows.length < (role === "dropped" ? 3 : FEW_EDGES);

/** The one role, or the one group, that the user has chosen to see. @param {Scene} scene */
function filters({ only, panel }) {
  const group = only.startsWith("group ") ? panel.groups[Number(only.slice(6))] : undefined;
  return { group, role: group ? "" : only };
}

/** The edges in view, by role and colour, with their length on the screen. @param {Scene} scene */
function layers(scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [{ groups }, only] = [byVertex(panel), filters(scene)];
  const groupAt = picture.ids.map((v) => groups.get(v));
  /** @type {Map<string, { role: string, colour: string, width?: number, order: number, rows: number[], length: number }>} */
  const found = new Map();
  for (let e = 0; e < picture.tail.length; e++) {
    const [a, b] = [points[picture.tail[e]], points[picture.head[e]]];
    // A street may bend into view though both its ends lie outside.
    const sway = scene.edgeData?.courses ? Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) : 0;
    if (Math.max(a[0], b[0]) < -sway || Math.min(a[0], b[0]) > arrangement.width + sway) continue;
    if (Math.max(a[1], b[1]) < -sway || Math.min(a[1], b[1]) > arrangement.height + sway) continue;
    const role = roleOf(panel, e, theme);
    const group = groupAt[picture.tail[e]] === groupAt[picture.head[e]] ? groupAt[picture.tail[e]] : undefined;
    if ((only.role && only.role !== role) || (only.group && only.group !== group)) continue;
    const tint = tintOf(scene, e, role);
    const tinted = group && !scene.colouring && (role === "plain" || role === "kept") ? group : undefined;
    const colour = tint?.colour ?? (tinted ? groupInk(tinted, theme) : theme.edges[role].color.color);
    const layer = cached(found, role + colour, () => {
      const height = tint?.width ?? (tinted ? 2 + ((tinted.colour ?? -1) % theme.groups.length) : 0);
      return { role, colour, width: tint?.width, order: panel.roles.charCodeAt(e) * 100 + height, rows: [], length: 0 };
    });
    layer.rows.push(e);
    layer.length += Math.min(arrangement.width, Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]));
  }
  return [...found.values()].sort((a, b) => a.order - b.order);
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene */
function paintEdges(context, scene) {
  const { theme, arrangement, unit } = scene;
  const all = layers(scene);
  const cover = (/** @type {number} */ length) => length / (arrangement.width * arrangement.height);
  const [total, isClose] = [cover(sum(all.map(({ length }) => length))), isCloseUp(scene)];
  const isSparse = total < 0.3;
  for (const { role, colour, width, rows, length } of all) {
    const [style, isBackground] = [theme.edges[role], BACKGROUND.includes(role)];
    const isThick = !isBackground && cover(length) < 0.08;
    const isBold = isThick && areFew(role, rows);
    context.globalAlpha = clamp(isBackground ? 0.3 / total : 0.2 / cover(length), 0.03, 1);
    context.strokeStyle = colour;
    if (isThick)
      context.lineWidth = style.width * unit * (isBold ? 1.5 : role === "dropped" ? 1 : isClose ? 0.75 : 0.6);
    // A line of at most one device pixel is many times faster to paint.
    else context.lineWidth = isSparse ? (width ?? (isClose ? 1.3 : 1)) : 1 / devicePixelRatio;
    context.setLineDash(((isClose || isBold) && style.dashes) || []);
    for (let first = 0; first < rows.length; first += EDGES_A_PATH) {
      context.beginPath();
      for (const e of rows.slice(first, first + EDGES_A_PATH)) {
        const line = courseOf(scene, e);
        context.moveTo(line[0][0], line[0][1]);
        for (let i = 1; i < line.length; i++) context.lineTo(line[i][0], line[i][1]);
      }
      context.stroke();
    }
    context.setLineDash([]);
    // One-way streets get an arrowhead, and so does every edge that the step stresses.
    for (const row of (isClose ? isSparse : isBold || (isThick && role === "one-way")) ? rows : []) {
      if (isBackground && traitsOf(scene.picture).isTwoWay[row]) continue;
      const pose = along(courseOf(scene, row), 0.68);
      if (pose.length >= SHORTEST_WITH_ARROW) paintTriangle(context, pose, 2.5 + 1.1 * context.lineWidth, colour);
    }
  }
  return all;
}

/** The longest stretch of each of a few streets in view. @param {Scene} scene @param {number[]} rows @param {string[]} named Streets that have a label already. */
function streetsInView(scene, rows, named) {
  const stretches = rows
    .map((row) => ({ ...along(courseOf(scene, row), 0.5), rx: 4, ry: 4, text: streetOf(scene, row) }))
    .filter(({ text }) => text && !named.includes(text))
    .filter(({ x, y, length }) => length > SHORTEST_NAMED && isInView([x, y], scene.arrangement))
    .sort((a, b) => b.length - a.length);
  return [...Map.groupBy(stretches, ({ text }) => text).values()].slice(0, MOST_STREETS_NAMED).map(([first]) => first);
}

/** Small boxes all along a line, as far as it may be in view. @param {Point[]} line @returns {Box[]} */
function boxesAlong(line) {
  const count = clamp(Math.ceil(along(line, 0).length / 10), 1, 80);
  return Array.from({ length: count + 1 }, (_, i) => ({ ...along(line, i / count), rx: 7, ry: 7 }));
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene */
function paintVertices(context, scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [{ groups, roles }, only] = [byVertex(panel), filters(scene)];
  const inView = [...points.keys()].filter((place) => isInView(points[place], arrangement));
  const radius = clamp(Math.sqrt((arrangement.width * arrangement.height) / (inView.length + 1)) / 16, 0.5, 3);
  context.globalAlpha = radius < 0.7 ? 0.5 : 1;
  for (const place of only.role ? [] : inView) {
    const group = groups.get(picture.ids[place]);
    if (only.group && group !== only.group) continue;
    // The roles that show in a vertex's border on a drawing colour the whole dot here.
    const role = roles.get(picture.ids[place])?.find((each) => theme.vertices[each]?.color?.border);
    const [[x, y], size] = [points[place], role ? 1.3 * radius + 0.5 : radius];
    const usual = group && !scene.colouring ? groupInk(group, theme) : theme.edge;
    context.fillStyle = role ? theme.vertices[role].color.border : usual;
    if (radius < 1.5) context.fillRect(x - size, y - size, 2 * size, 2 * size);
    else {
      context.beginPath();
      context.arc(x, y, size, 0, 2 * Math.PI);
      context.fill();
    }
  }
  context.globalAlpha = 1;
}

/** The vertices in view that may get a label, a ring or a tag. @param {Scene} scene @returns {DrawnVertex[]} */
function notableVertices({ picture, panel, points, arrangement, named, colouring }) {
  const { roles } = byVertex(panel);
  const firsts = panel.groups.slice(0, colouring ? 0 : MOST_TAGGED_GROUPS).map(({ vertices }) => vertices[0]);
  const ringed = [...(panel.vertices.start ?? []), ...(roles.size <= MOST_RINGED ? roles.keys() : [])];
  return [...new Set([...named, ...ringed, ...firsts, ...Object.keys(panel.vertexTags).map(Number)])].flatMap((id) => {
    const point = points[picture.place.get(id) ?? -1];
    return point && isInView(point, arrangement) ? [{ ...dotAt(point, 3), id, label: "", options: {} }] : [];
  });
}

/** The labels, tags and badges of a map. @param {Scene} scene @param {ReturnType<layers>} painted @param {number[]} namedRows */
function notesOn(scene, painted, namedRows) {
  const { picture, panel, theme, naming, named } = scene;
  const vertices = notableVertices(scene);
  const stressed = painted.flatMap(({ role, rows }) => (BACKGROUND.includes(role) || !areFew(role, rows) ? [] : rows));
  /** @type {Drawing} */
  const notes = { vertices, edges: [], under: [], over: [] };
  const annotator = new Annotator(scene, notes, [
    ...[...new Set([...namedRows, ...stressed])].slice(0, FEW_EDGES).flatMap((row) => boxesAlong(courseOf(scene, row))),
    ...vertices.filter(({ id }) => named.includes(id) || byVertex(panel).roles.has(id)),
  ]);
  for (const row of stressed) {
    const [style, pose] = [theme.edges[roleOf(panel, row, theme)], along(courseOf(scene, row), 0.4)];
    if (style.badge === "cross") notes.under.push(badgeOf(style, { ...pose, rx: 8, ry: 8 }, pose.angle, theme));
  }
  const callOut = (/** @type {number} */ row, /** @type {string} */ text) => {
    const { x, y } = along(courseOf(scene, row), 0.4);
    if (isInView([x, y], scene.arrangement)) annotator.callOut(dotAt([x, y], 2), text, annotator.fillFor(text), row);
  };
  // A street's name says in one label what its two junctions would say in two long ones.
  const onStreets = namedRows.filter((row) => streetOf(scene, row)).slice(0, Object.keys(naming.titles).length && 2);
  const streets = Map.groupBy(onStreets, (row) => streetOf(scene, row));
  for (const [street, [row]] of streets) callOut(row, street);
  for (const [row, text] of Object.entries(panel.edgeTags)) callOut(Number(row), text);
  const others = [...new Set(named)].filter((v) => !onStreets.some((row) => endsOf(picture, row).includes(v)));
  // Of a long list only the first is labelled. Pointing at another in the caption lights it up.
  const isBrief = others.map((v) => naming.of(v)).join("").length <= MOST_LETTERS;
  annotator.markAll(vertices, isBrief ? others : others.filter((v) => v === named[0]));
  const nearby = scene.zoom > 1 && isCloseUp(scene) ? painted.flatMap(({ rows }) => rows) : [];
  for (const street of streetsInView(scene, nearby, [...streets.keys()])) annotator.nameStreet(street, street.text);
  return notes;
}

/** Returns the tags and marks that lie on top. @param {CanvasRenderingContext2D} context @param {Scene} scene */
export function paintMap(context, scene) {
  const { picture, panel, theme, namedEdges } = scene;
  const namedRows = rowsWhere(picture, (row) => namedEdges.includes(picture.origin[row])).slice(0, FEW_EDGES);
  decorate(context, [
    ...namedRows.map((row) => band(courseOf(scene, row), theme.glow, 13)),
    ...(panel.trails ?? []).flatMap((rows, i) => rows.map((row) => trailBand(courseOf(scene, row), i, theme))),
  ]);
  const painted = paintEdges(context, scene);
  paintVertices(context, scene);
  const { under, over } = notesOn(scene, painted, namedRows);
  decorate(context, [...under, ...over]);
  return over;
}
