// Trying a failure on any step: what a pair of vertices, or else the start, still reaches without one vertex or edge.

import { prepare, roleOf } from "../base/pictures.js";
import { ifAny, restyled } from "./restyle.js";
import { endsOf, reach } from "./search.js";
import { say, wordsFor } from "./wording.js";

/** @typedef {{ vertex?: number, origin?: number }} Failure */

const ABSENT = ["faint", "cut", "spared", "dropped"];

/** The edges of a tree, or of some other graph, are not the graph's; and a part of a large graph lacks its paths. @param {Picture} picture */
export const canFailIn = ({ layout, leftOut, origin }) =>
  layout !== "tree" && !leftOut && origin.some((edge) => edge >= 0);

/** One panel with the failure. Only the edges that it shows as present count. */
class Trial {
  /** @param {Panel} panel @param {Failure} failure @param {Deck} deck @param {Theme} theme */
  constructor(panel, { vertex, origin }, deck, theme) {
    const picture = prepare(deck.pictures[panel.picture]);
    const isPresent = (/** @type {number} */ row) => !ABSENT.includes(roleOf(panel, row, theme));
    this.panel = panel;
    this.picture = picture;
    this.start = panel.vertices.start?.[0] ?? picture.standsFor[deck.start] ?? deck.start;
    this.gone = picture.standsFor[vertex ?? -1] ?? vertex;
    this.failed = [...picture.tail.keys()].filter(
      (row) => isPresent(row) && (picture.origin[row] === origin || endsOf(picture, row).includes(this.gone ?? -1)),
    );
    this.before = (/** @type {number} */ v) => reach(picture, v, isPresent);
    this.after = (/** @type {number} */ v) => reach(picture, v, (row) => isPresent(row) && !this.failed.includes(row));
    this.tails = [...picture.tail.keys()].filter(isPresent).map((row) => endsOf(picture, row)[0]);
  }

  /** If the panel is about two vertices: each way between them that it shows. */
  ways() {
    const { focus = [], start } = this.panel.vertices;
    const both = focus.length === 2 && !start ? [focus, focus.toReversed()] : [];
    return both.flatMap(([from, to]) =>
      this.before(from).has(to) ? [{ from, to, holds: this.after(from).has(to) }] : [],
    );
  }

  /** The start, unless it has no edge here. Then, of a few that have, the vertex that reaches the most. */
  source() {
    if (this.tails.includes(this.start) || !this.tails.length) return this.start;
    const tried = [...new Set(this.tails)].slice(0, 50).map((v) => [v, this.before(v).size]);
    return tried.reduce((best, each) => (each[1] > best[1] ? each : best))[0];
  }

  /** @param {Theme} theme */
  report(theme) {
    const [{ vertex, list }, ways] = [wordsFor(this.picture), this.ways()];
    const drawn = (/** @type {Record<string, number[]>} */ roles) =>
      restyled(this.panel, theme, { cut: this.failed }, { ...roles, failed: ifAny(this.gone) });
    if (ways.length) {
      const [one, two] = ways.map(
        ({ from, to, holds }) => say`${vertex(from)} ${holds ? "still reaches" : "can no longer reach"} ${vertex(to)}`,
      );
      const lost = ways.filter(({ to, holds }) => !holds && to !== this.gone).map(({ to }) => to);
      return { ways, words: two ? say`${one}, and ${two}` : one, panel: drawn({ lost }) };
    }
    const source = this.source();
    const after = this.after(source);
    const lost = [...this.before(source).keys()].filter((v) => !after.has(v) && v !== this.gone);
    const outcome = lost.length
      ? say`can no longer reach ${list(lost.map(vertex))}`
      : `still reaches all ${this.gone === undefined ? "" : "else "}that it did`;
    return { ways, words: say`${vertex(source)} ${outcome}`, panel: drawn({ start: [source], lost }) };
  }
}

/** What two panels, each with one way between the same pair, say together. @param {ReturnType<Trial["ways"]>[]} ways @param {Picture} picture */
function bothWays(ways, picture) {
  const [[there], [back] = []] = ways;
  if (ways.flat().length !== 2 || !there || there.from !== back?.to || there.to !== back.from) return [];
  const [u, v] = [there.from, there.to].map(wordsFor(picture).vertex);
  return say`So by these edges, ${u} and ${v} ${there.holds && back.holds ? "still" : "no longer"} reach each other.`;
}

/** @param {Shown} step @param {Failure | null} failure @param {Deck} deck @param {Theme} theme @returns {Shown} */
export function withFailure(step, failure, deck, theme) {
  const title = ["Try a failure"];
  if (!failure)
    return {
      ...step,
      title,
      caption: say`Click a vertex or an edge to make it fail, and see what can still be reached by the edges shown.`,
    };
  const pictures = step.panels.map((panel) => prepare(deck.pictures[panel.picture]));
  const reports = step.panels.map((panel, i) =>
    canFailIn(pictures[i]) ? new Trial(panel, failure, deck, theme).report(theme) : null,
  );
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
  return { ...step, title, caption: [...caption, ...bothWays(ways, pictures[0])], panels, legend };
}
