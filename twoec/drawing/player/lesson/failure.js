// Trying a failure on any step: what a pair of vertices, or else the start, still reaches without one vertex or edge.

import { endsOf, pictureOf, restyled, roleOf, rowsWhere } from "../base/pictures.js";
import { cheapest, ifAny } from "../base/values.js";
import { among, reach } from "./search.js";
import { say, wordsFor } from "./wording.js";

/** @typedef {{ vertex?: number, origin?: number }} Failure */

const ABSENT = ["faint", "cut", "spared", "dropped"];

/** The edges of a tree, or of some other graph, are not the graph's; and a part of a large graph lacks its paths. @param {Picture} picture */
export const canFailIn = ({ layout, leftOut, origin }) =>
  layout !== "tree" && !leftOut && origin.some((edge) => edge >= 0);

/** One panel with the failure, and what that does. Only the edges that the panel shows as present count. @param {Panel} panel @param {Failure} failure @param {Deck} deck @param {Theme} theme */
function trial(panel, failure, deck, theme) {
  const picture = pictureOf(panel, deck);
  if (!canFailIn(picture)) return null;
  const [{ vertex, list }, { focus = [], start }] = [wordsFor(picture), panel.vertices];
  const gone = picture.standsFor[failure.vertex ?? -1] ?? failure.vertex;
  const present = rowsWhere(picture, (row) => !ABSENT.includes(roleOf(panel, row, theme)));
  const cut = present.filter((e) => picture.origin[e] === failure.origin || endsOf(picture, e).includes(gone ?? -1));
  const [was, isCut] = [among(present), among(cut)];
  const before = (/** @type {number} */ v) => reach(picture, v, was);
  const after = (/** @type {number} */ v) => reach(picture, v, (row) => was(row) && !isCut(row));
  const drawn = (/** @type {Record<string, number[]>} */ roles) =>
    restyled(panel, theme, { cut }, { ...roles, failed: ifAny(gone) });

  // If the panel is about two vertices, try each way between them that it shows.
  const ways = (focus.length === 2 && !start ? [focus, focus.toReversed()] : [])
    .filter(([from, to]) => before(from).has(to))
    .map(([from, to]) => ({ from, to, holds: after(from).has(to) }));
  if (ways.length) {
    const [one, two] = ways.map(
      ({ from, to, holds }) => say`${vertex(from)} ${holds ? "still reaches" : "can no longer reach"} ${vertex(to)}`,
    );
    const lost = ways.filter(({ to, holds }) => !holds && to !== gone).map(({ to }) => to);
    return { ways, words: two ? say`${one}, and ${two}` : one, panel: drawn({ lost }) };
  }

  // Search from the start. If it has no edge here, take whichever of a few other vertices reaches the most.
  const usual = start?.[0] ?? picture.standsFor[deck.start] ?? deck.start;
  const tails = [...new Set(present.map((row) => endsOf(picture, row)[0]))];
  const source = tails.includes(usual) ? usual : (cheapest(tails.slice(0, 50), (v) => -before(v).size) ?? usual);
  const reached = after(source);
  const lost = [...before(source).keys()].filter((v) => !reached.has(v) && v !== gone);
  const outcome = lost.length
    ? say`can no longer reach ${list(lost.map(vertex))}`
    : `still reaches all ${gone === undefined ? "" : "else "}that it did`;
  return { ways, words: say`${vertex(source)} ${outcome}`, panel: drawn({ start: [source], lost }) };
}

/** What two panels, each with one way between the same pair, say together. @param {{ from: number, to: number, holds: boolean }[][]} ways @param {Picture} picture */
function bothWays(ways, picture) {
  const [[there], [back] = []] = ways;
  if (ways.flat().length !== 2 || !there || there.from !== back?.to || there.to !== back.from) return [];
  const [u, v] = [there.from, there.to].map(wordsFor(picture).vertex);
  return say`So by these edges, ${u} and ${v} ${there.holds && back.holds ? "still" : "no longer"} reach each other.`;
}

/** @param {Shown} step @param {Failure | null} failure @param {Deck} deck @param {Theme} theme @returns {Shown} */
export function withFailure(step, failure, deck, theme) {
  const title = ["Try a failure"];
  const invitation = "Click a vertex or an edge to make it fail, and see what can still be reached by the edges shown.";
  if (!failure) return { ...step, title, caption: [invitation] };
  const reports = step.panels.map((panel) => trial(panel, failure, deck, theme));
  const caption = reports.flatMap((report, i) =>
    report ? say`${reports.length > 1 ? `In picture ${i + 1}` : "Without it"}, ${report.words}. ` : [],
  );
  const ways = reports.map((report) => report?.ways ?? []);
  const panels = step.panels.map((panel, i) => reports[i]?.panel ?? panel);
  const legend = [
    { edge: "cut", text: "failed" },
    { vertex: "lost", text: "out of reach" },
    ...(ways.flat().length ? [{ vertex: "focus", text: "the pair" }] : []),
    ...(panels.some((panel) => panel.vertices.start) ? [{ vertex: "start", text: "start" }] : []),
  ];
  return { ...step, title, caption: [...caption, ...bothWays(ways, pictureOf(panels[0], deck))], panels, legend };
}
