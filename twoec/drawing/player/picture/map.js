// A picture without room for labels, as plain lines and dots in the same colours.

import { clamp } from "../base/dom.js";
import { entryOf } from "../base/edge-data.js";
import { roleOf } from "../base/pictures.js";
import { annotate } from "./annotations.js";
import { along, courseOf, isCloseUp, traitsOf } from "./courses.js";
import { decorate } from "./decorations.js";
import { BACKGROUND, byVertex, groupInk, isInView, tintOf, trailStyle } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */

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

/** @param {Scene} scene */
function filters({ only, panel }) {
  const group = only.startsWith("group ") ? panel.groups[Number(only.slice(6))] : undefined;
  return { group, role: group ? "" : only };
}

/** The edges in view, by role and colour, with their length on the screen. @param {Scene} scene */
function layers(scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [roles, { groups }, only] = [Object.keys(theme.edges), byVertex(panel), filters(scene)];
  const groupAt = picture.ids.map((v) => groups.get(v));
  /** @type {Map<string, { role: string, colour: string, width?: number, order: number, rows: number[], length: number }>} */
  const found = new Map();
  for (let e = 0; e < picture.tail.length; e++) {
    const [a, b] = [points[picture.tail[e]], points[picture.head[e]]];
    // A street may bend into view though both its ends lie outside.
    const sway = scene.edgeData?.courses ? Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) : 0;
    if (Math.max(a[0], b[0]) < -sway || Math.min(a[0], b[0]) > arrangement.width + sway) continue;
    if (Math.max(a[1], b[1]) < -sway || Math.min(a[1], b[1]) > arrangement.height + sway) continue;
    const code = panel.roles.charCodeAt(e) - 97;
    const group = groupAt[picture.tail[e]] === groupAt[picture.head[e]] ? groupAt[picture.tail[e]] : undefined;
    if ((only.role && only.role !== roles[code]) || (only.group && only.group !== group)) continue;
    const tint = tintOf(scene, e, roles[code]);
    const tinted = group && !scene.colouring && (roles[code] === "plain" || roles[code] === "kept") ? group : undefined;
    const colour = tint?.colour ?? (tinted ? groupInk(tinted, theme) : theme.edges[roles[code]].color.color);
    const key = roles[code] + colour;
    let layer = found.get(key);
    if (!layer) {
      const order = code * 100 + (tint?.width ?? (tinted ? 2 + ((tinted.colour ?? -1) % theme.groups.length) : 0));
      layer = { role: roles[code], colour, width: tint?.width, order, rows: [], length: 0 };
      found.set(key, layer);
    }
    layer.rows.push(e);
    layer.length += Math.min(arrangement.width, Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]));
  }
  return [...found.values()].sort((a, b) => a.order - b.order);
}

/** Arrowheads on one-way streets, and on all that a step stresses. @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number[]} rows @param {boolean} isBackground */
function paintArrows(context, scene, rows, isBackground) {
  const size = 2.5 + 1.1 * context.lineWidth;
  context.fillStyle = context.strokeStyle;
  for (const row of rows) {
    if (isBackground && traitsOf(scene.picture).isTwoWay[row]) continue;
    const { x, y, angle, length } = along(courseOf(scene, row), 0.68);
    if (length < SHORTEST_WITH_ARROW) continue;
    context.beginPath();
    for (const turn of [0, 2.45, -2.45])
      context.lineTo(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
    context.fill();
  }
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene */
function paintEdges(context, scene) {
  const { theme, arrangement, unit } = scene;
  const all = layers(scene);
  const cover = (/** @type {number} */ length) => length / (arrangement.width * arrangement.height);
  const total = cover(all.reduce((sum, { length }) => sum + length, 0));
  for (const { role, colour, width, rows, length } of all) {
    const isBackground = BACKGROUND.includes(role);
    const isThick = !isBackground && cover(length) < 0.08;
    context.globalAlpha = clamp(isBackground ? 0.3 / total : 0.2 / cover(length), 0.03, 1);
    context.strokeStyle = colour;
    // A line of at most one device pixel is many times faster to paint.
    context.lineWidth = isThick
      ? theme.edges[role].width *
        unit *
        (areFew(role, rows) ? 1.5 : role === "dropped" ? 1 : isCloseUp(scene) ? 0.75 : 0.6)
      : total < 0.3
        ? (width ?? (isCloseUp(scene) ? 1.3 : 1))
        : 1 / devicePixelRatio;
    context.setLineDash(((isCloseUp(scene) || (isThick && areFew(role, rows))) && theme.edges[role].dashes) || []);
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
    if (isCloseUp(scene) ? total < 0.3 : isThick && areFew(role, rows)) paintArrows(context, scene, rows, isBackground);
  }
  return all;
}

/** @param {Scene} scene @param {number} row */
const streetOf = ({ edgeData, picture }, row) =>
  picture.shortcut[row] ? "" : (entryOf(edgeData, edgeData?.titles, picture.origin[row]) ?? "");

/** The longest stretches of a few streets in view. @param {Scene} scene @param {number[]} rows @param {string[]} named Streets that have a label already. */
function streetsInView(scene, rows, named) {
  const stretches = rows
    .map((row) => ({ text: streetOf(scene, row), box: { ...along(courseOf(scene, row), 0.5), rx: 4, ry: 4 } }))
    .filter(
      ({ text, box }) =>
        text && !named.includes(text) && box.length > SHORTEST_NAMED && isInView([box.x, box.y], scene.arrangement),
    )
    .sort((a, b) => b.box.length - a.box.length);
  return stretches
    .filter(({ text }, i) => stretches.findIndex((other) => other.text === text) === i)
    .slice(0, MOST_STREETS_NAMED);
}

/** Small boxes all along a line, as far as it may be in view. @param {Point[]} line @returns {Box[]} */
function boxesAlong(line) {
  const count = clamp(Math.ceil(along(line, 0).length / 10), 1, 80);
  return Array.from({ length: count + 1 }, (_, i) => ({ ...along(line, i / count), rx: 7, ry: 7 }));
}

/** Returns the tags and marks that lie on top. @param {CanvasRenderingContext2D} context @param {Scene} scene */
export function paintMap(context, scene) {
  const { picture, panel, points, theme, arrangement } = scene;
  const [{ groups, roles }, only] = [byVertex(panel), filters(scene)];
  const namedRows = scene.namedEdges?.length
    ? [...picture.origin.keys()].filter((row) => scene.namedEdges?.includes(picture.origin[row])).slice(0, FEW_EDGES)
    : [];
  decorate(
    context,
    namedRows.map((row) => ({ kind: "trail", line: courseOf(scene, row), stroke: theme.glow, width: 13 })),
  );
  panel.trails?.forEach((rows, i) => {
    decorate(
      context,
      rows.map((row) => ({ kind: "trail", line: courseOf(scene, row), ...trailStyle(i, theme) })),
    );
  });
  const painted = paintEdges(context, scene);
  const stressed = painted.flatMap(({ role, rows }) => (BACKGROUND.includes(role) || !areFew(role, rows) ? [] : rows));
  const inView = [...points.keys()].filter((place) => isInView(points[place], arrangement));
  const radius = clamp(Math.sqrt((arrangement.width * arrangement.height) / (inView.length + 1)) / 16, 0.5, 3);
  context.globalAlpha = radius < 0.7 ? 0.5 : 1;
  for (const place of only.role ? [] : inView) {
    const group = groups.get(picture.ids[place]);
    if (only.group && group !== only.group) continue;
    // The roles that show in a vertex's border on a drawing colour the whole dot here.
    const role = roles.get(picture.ids[place])?.find((each) => theme.vertices[each]?.color?.border);
    const [[x, y], size] = [points[place], role ? 1.3 * radius + 0.5 : radius];
    context.fillStyle = role
      ? theme.vertices[role].color.border
      : group && !scene.colouring
        ? groupInk(group, theme)
        : theme.edge;
    if (radius < 1.5) context.fillRect(x - size, y - size, 2 * size, 2 * size);
    else {
      context.beginPath();
      context.arc(x, y, size, 0, 2 * Math.PI);
      context.fill();
    }
  }
  context.globalAlpha = 1;

  const firsts = panel.groups.slice(0, scene.colouring ? 0 : 24).map(({ vertices }) => vertices[0]);
  const notable = new Set([
    ...scene.named,
    ...(panel.vertices.start ?? []),
    ...(roles.size <= MOST_RINGED ? roles.keys() : []),
    ...firsts,
    ...Object.keys(panel.vertexTags).map(Number),
  ]);
  const vertices = [...notable].flatMap((id) => {
    const point = points[picture.place.get(id) ?? -1];
    return point && isInView(point, arrangement)
      ? [{ id, x: point[0], y: point[1], rx: 3, ry: 3, round: true, label: "", options: {} }]
      : [];
  });
  /** @type {Drawing} */
  const notes = { vertices, edges: [], under: [], over: [] };
  const middleOf = (/** @type {number} */ row, r = 2) => ({
    ...along(courseOf(scene, row), 0.4),
    rx: r,
    ry: r,
    round: true,
  });
  const callOuts = Object.entries(panel.edgeTags).map(([row, text]) => ({
    text,
    row: Number(row),
    box: middleOf(Number(row)),
  }));
  const keptClear = [
    ...[...new Set([...namedRows, ...stressed])].slice(0, FEW_EDGES).flatMap((row) => boxesAlong(courseOf(scene, row))),
    ...vertices.filter(({ id }) => scene.named.includes(id) || roles.has(id)),
  ];
  for (const row of stressed) {
    const [{ badge, color }, box] = [theme.edges[roleOf(panel, row, theme)], middleOf(row, 8)];
    if (badge === "cross")
      notes.under.push({ kind: badge, box, angle: box.angle, stroke: color.color, fill: theme.canvas });
  }
  // A street's name says in one label what its two junctions would say in two long ones.
  const onStreets = Object.keys(scene.naming.titles).length
    ? namedRows.filter((row) => streetOf(scene, row)).slice(0, 2)
    : [];
  const ends = onStreets.flatMap((row) => [picture.ids[picture.tail[row]], picture.ids[picture.head[row]]]);
  const names = onStreets.map((row) => streetOf(scene, row));
  const firstOfEach = onStreets.filter((_, i) => names.indexOf(names[i]) === i);
  callOuts.unshift(...firstOfEach.map((row) => ({ text: streetOf(scene, row), row, box: middleOf(row) })));
  const others = [...new Set(scene.named)].filter((v) => !ends.includes(v));
  // Of a long list only the first is labelled. Pointing at another in the caption lights it up.
  const isBrief = others.map((v) => scene.naming.of(v)).join("").length <= MOST_LETTERS;
  const labelled = isBrief ? others : others.filter((v) => v === scene.named[0]);
  const streets =
    scene.zoom > 1 && isCloseUp(scene)
      ? streetsInView(
          scene,
          painted.flatMap(({ rows }) => rows),
          names,
        )
      : [];
  annotate(scene, notes, vertices, { labelled, callOuts, streets, keptClear });
  decorate(context, [...notes.under, ...notes.over]);
  return notes.over;
}
