// A picture in words: for the note under the pointer, and as a list for a screen reader.

import { el } from "../base/dom.js";
import { factsOf, streetOf } from "../base/edge-data.js";
import { contentsOf, roleOf, whichCopy } from "../base/pictures.js";
import { plainText } from "../base/rich-text.js";
import { byVertex } from "./scene.js";

const MOST_LISTED = 300;
const MOST_EDGES_LISTED = 40;

/** @param {Scene} scene @param {Partial<Hit>} hit @param {Picture} whole The graph, as far as it is drawn. */
export function note(scene, { vertex, row }, whole) {
  const { picture, naming, edgeData } = scene;
  if (vertex !== undefined) {
    const inside = [...contentsOf(picture, vertex)];
    const names = inside.slice(0, 9).map((v, i) => (i < 8 ? naming.full(v) : "…"));
    if (inside.length === 1) return naming.withId(vertex);
    return `${naming.labelIn(picture, vertex)} stands for ${names.join(", ")}`;
  }
  if (row === undefined)
    return picture.leftOut ? `${picture.leftOut.toLocaleString("en")} more vertices are not drawn` : "";
  const ends = naming.ofEdge(picture, row);
  const edge = picture.origin[row];
  const original = picture.shortcut[row] ? whole.origin.indexOf(edge) : null;
  if (original !== null)
    return `${ends}, a shortcut for ${original < 0 ? "an edge that is not drawn" : naming.ofEdge(whole, original)}`;
  const street = streetOf(scene, row);
  return [(street ? `${street}: ${ends}` : ends) + whichCopy(picture, row), ...factsOf(edgeData, edge)].join(" · ");
}

/** What the legend says of a vertex or an edge, in brackets. @param {Scene} scene @param {LegendEntry[]} legend @param {Partial<Hit>} hit */
export function meaning({ panel, picture, theme, naming }, legend, { vertex = -1, row = -1 }) {
  const [{ roles, groups }, edgeRole] = [byVertex(panel), roleOf(panel, row, theme)];
  const group = groups.get(vertex);
  const words = [
    edgeRole && legend.find((entry) => entry.edge === edgeRole && !entry.shortcut)?.text,
    picture.shortcut[row] && "shortcut",
    ...(roles.get(vertex) ?? []).map((role) => legend.find((entry) => entry.vertex === role)?.text),
    group && `${group.colour === null ? "contracted" : panel.groupedBy} ${plainText(group.tag, naming)}`.trim(),
  ].filter(Boolean);
  return words.length ? ` (${words.join(", ")})` : "";
}

/** One item a vertex, with the edges that leave it. @param {Scene} scene @param {LegendEntry[]} legend */
export function listItems(scene, legend) {
  const { picture, naming } = scene;
  const name = (/** @type {number} */ place) =>
    naming.full(picture.ids[place]) + (picture.suffixes[picture.ids[place]] ?? "");
  /** @type {string[][]} */
  const targets = picture.ids.slice(0, MOST_LISTED).map(() => []);
  picture.tail.forEach((place, row) => {
    if (targets[place]?.length < MOST_EDGES_LISTED)
      targets[place].push(name(picture.head[row]) + whichCopy(picture, row) + meaning(scene, legend, { row }));
  });
  const lines = targets.map((to, place) => {
    const edges = to.length ? `edges to ${to.join(", ")}` : "no edges out";
    return `${name(place)}${meaning(scene, legend, { vertex: picture.ids[place] })}: ${edges}.`;
  });
  const more = picture.ids.length - lines.length;
  if (more) lines.push(`And ${more} more vertices. Find goes to any of them.`);
  return lines.map((line) => el("li", {}, line));
}
