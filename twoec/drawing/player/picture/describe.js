// A picture in words: for the note under the pointer, and as a list for a screen reader.

import { el } from "../base/dom.js";
import { entryOf, factsOf } from "../base/edge-data.js";
import { contentsOf, roleOf, whichCopy } from "../base/pictures.js";
import { plainText } from "../base/rich-text.js";
import { byVertex } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */

const MOST_LISTED = 300;
const MOST_EDGES_LISTED = 40;

/** @param {Scene} scene @param {LegendEntry[]} legend @param {number} row */
function edgeMeaning({ panel, picture, theme }, legend, row) {
  const role = roleOf(panel, row, theme);
  return [
    legend.find((entry) => entry.edge === role && !entry.shortcut)?.text,
    picture.shortcut[row] ? "shortcut" : "",
  ];
}

/** @param {Scene} scene @param {LegendEntry[]} legend @param {number} vertex */
function vertexMeaning({ panel, naming }, legend, vertex) {
  const { roles, groups } = byVertex(panel);
  const group = groups.get(vertex);
  const groupedBy = group?.colour === null ? "contracted" : panel.groupedBy;
  return [
    ...(roles.get(vertex) ?? []).map((role) => legend.find((entry) => entry.vertex === role)?.text),
    group && `${groupedBy} ${plainText(group.tag, naming)}`.trim(),
  ];
}

/** @param {(string | undefined)[]} words */
const inBrackets = (words) => (words.some(Boolean) ? ` (${words.filter(Boolean).join(", ")})` : "");

/** @param {Scene} scene @param {Partial<Hit>} hit @param {(origin: number) => string} edgeName */
export function note(scene, { vertex, row }, edgeName) {
  const { picture, naming, edgeData } = scene;
  if (vertex !== undefined) {
    const inside = [...contentsOf(picture, vertex)];
    const names =
      inside
        .slice(0, 8)
        .map((v) => naming.full(v))
        .join(", ") + (inside.length > 8 ? ", …" : "");
    return inside.length > 1 ? `${naming.labelIn(picture, vertex)} stands for ${names}` : naming.withId(vertex);
  }
  if (row === undefined)
    return picture.leftOut ? `${picture.leftOut.toLocaleString("en")} more vertices are not drawn` : "";
  const ends = [picture.tail[row], picture.head[row]].map((place) => naming.full(picture.ids[place])).join(" → ");
  const edge = picture.origin[row];
  if (picture.shortcut[row]) return `${ends}, a shortcut for ${edgeName(edge)}`;
  const street = entryOf(edgeData, edgeData?.titles, edge);
  return [(street ? `${street}: ${ends}` : ends) + whichCopy(picture, row), ...factsOf(edgeData, edge)].join(" · ");
}

/** @param {Scene} scene @param {LegendEntry[]} legend @param {Partial<Hit>} hit */
export function meaning(scene, legend, { vertex, row }) {
  if (vertex !== undefined) return inBrackets(vertexMeaning(scene, legend, vertex));
  return row === undefined ? "" : inBrackets(edgeMeaning(scene, legend, row));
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
  return [...lines, ...(more ? [`And ${more} more vertices. Find goes to any of them.`] : [])].map((line) =>
    el("li", {}, line),
  );
}
