// Trying a failure on any step: what the start still reaches without one vertex or edge.

import { prepare, roleOf } from "../base/pictures.js";
import { restyled } from "./restyle.js";
import { endsOf, reach } from "./search.js";
import { say, wordsFor } from "./wording.js";

/** @typedef {{ vertex?: number, origin?: number }} Failure */

/** A tree's edges are not the graph's, and a part of a large graph lacks its paths. @param {Picture} picture */
export const canFailIn = (picture) => picture.layout !== "tree" && !picture.leftOut;

/** Only the edges that the panel shows as present count. @param {Panel} panel @param {Failure} failure @param {Deck} deck @param {Theme} theme */
export function afterFailure(panel, { vertex, origin }, deck, theme) {
  const picture = prepare(deck.pictures[panel.picture]);
  const source = panel.vertices.start?.[0] ?? picture.standsFor[deck.start] ?? deck.start;
  const [gone, rows] = [picture.standsFor[vertex ?? -1] ?? vertex, [...picture.tail.keys()]];
  const isPresent = (/** @type {number} */ row) => !["faint", "cut", "spared"].includes(roleOf(panel, row, theme));
  const failed = rows.filter((row) => picture.origin[row] === origin || endsOf(picture, row).includes(gone ?? -1));
  const [before, after] = [
    reach(picture, source, isPresent),
    reach(picture, source, (row) => isPresent(row) && !failed.includes(row)),
  ];
  const lost = [...before.keys()].filter((v) => !after.has(v) && v !== gone);
  const vertices = { start: [source], lost, failed: gone === undefined ? [] : [gone] };
  return { picture, source, lost, panel: restyled(panel, theme, { cut: failed.filter(isPresent) }, vertices) };
}

/** @param {Shown} step @param {Failure | null} failure @param {Deck} deck @param {Theme} theme @returns {Shown} */
export function withFailure(step, failure, deck, theme) {
  const title = ["Try a failure"];
  if (!failure)
    return {
      ...step,
      title,
      caption: say`Click a vertex or an edge to make it fail, and see what the start still reaches by the edges shown.`,
    };
  /** @type {Part[]} */
  const caption = [];
  const panels = step.panels.map((panel, i) => {
    if (!canFailIn(prepare(deck.pictures[panel.picture]))) return panel;
    const { picture, source, lost, panel: changed } = afterFailure(panel, failure, deck, theme);
    const { vertex, list } = wordsFor(picture);
    const where = step.panels.length > 1 ? `In picture ${i + 1}` : "Without it";
    const outcome = lost.length
      ? say`can no longer reach ${list(lost.map(vertex))}`
      : say`still reaches all that it did`;
    caption.push(...say`${where}, ${vertex(source)} ${outcome}. `);
    return changed;
  });
  const legend = [
    { edge: "cut", text: "failed" },
    { vertex: "lost", text: "out of reach" },
    { vertex: "start", text: "start" },
  ];
  return { ...step, title, caption, panels, legend };
}
