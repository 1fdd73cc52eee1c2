// One step as it is printed: heading, caption, vector pictures and legend.

import { clamp, div, el } from "../base/dom.js";
import { prepare } from "../base/pictures.js";
import { edgesNamed, richText, verticesNamed } from "../base/rich-text.js";
import { tableBeside } from "../base/table.js";
import { sceneShapes } from "../export/figure.js";
import { svgRoot, svgShape } from "../export/svg.js";
import { legendItems } from "../export/swatches.js";

/** @typedef {import("../picture/stage.js").Stage} Stage */

// Two panels fill the width of A4 or Letter paper at the size that their text has on the screen.
const WIDTH = 340;
const [LOWEST, TWO_TO_A_PAGE, TALLEST] = [170, 290, 350];
// A step with a lower picture takes about a third of a page at most, and moves to the next page whole.
const TALLEST_UNBROKEN = 240;

/** The lowest of a few sizes at which every label fits, since low pictures leave less of a page empty. @param {Stage} stage @param {Panel[]} panels @param {Picture[]} pictures */
function fitted(stage, panels, pictures) {
  const at = (/** @type {number} */ height) => {
    const size = { width: WIDTH, height };
    const arrange = (/** @type {import("../base/names.js").Naming} */ naming) =>
      panels.map((panel) => stage.arrangementOf(panel, { size, unit: 1, naming }));
    return { size, ...stage.bestNaming(pictures, arrange) };
  };
  const most = Math.max(0, ...pictures.map(({ ids }) => ids.length));
  const lowest = clamp(75 + 10 * most, LOWEST, TALLEST);
  for (const height of [lowest, TWO_TO_A_PAGE].filter((each) => each >= lowest)) {
    const tried = at(height);
    if (tried.arrangements.every(({ fits }) => fits) && tried.naming === stage.plainNames) return tried;
  }
  return at(TALLEST);
}

/** @param {Stage} stage @param {Shown} step @param {string} heading @param {Part[]} [below] */
export function printedStep(stage, { title, caption, panels, legend, table }, heading, below) {
  const [{ deck }, theme] = [stage, { ...stage.deck.themes.light, canvas: "#ffffff" }];
  const pictures = panels.map((panel) => prepare(deck.pictures[panel.picture]));
  const { size, naming, arrangements } = fitted(stage, panels, pictures);
  const named = verticesNamed([...caption, ...title]);
  const figures = panels.map((panel, i) => {
    const scene = {
      panel,
      picture: pictures[i],
      arrangement: arrangements[i],
      points: arrangements[i].points,
      zoom: 1,
      theme,
      naming,
      named,
      namedEdges: edgesNamed([...caption, ...(below ?? [])]),
      unit: 1,
      only: "",
      ...stage.mapping,
    };
    const picture = svgRoot(size);
    for (const shape of sceneShapes(scene, deck.options)) picture.append(svgShape(shape));
    return el("figure", {}, el("figcaption", {}, ...richText(panel.title, naming)), picture);
  });
  const key = stage
    .keyFor(naming, pictures, named)
    .map(([code, name]) => el("span", {}, el("b", {}, code), ` ${name}`));
  return el(
    "section",
    {
      className: `${size.height > TALLEST_UNBROKEN ? "tw-long" : ""} ${panels.length > 1 || table ? "" : "tw-single"}`,
    },
    div("tw-words", el("h3", {}, heading, ...richText(title, naming)), el("p", {}, ...richText(caption, naming))),
    div(
      "tw-drawn",
      div("tw-figures", ...figures, ...tableBeside(table)),
      div("tw-legend", ...legendItems(legend, theme, naming, deck.options), ...key),
    ),
    ...(below ? [el("p", { className: "tw-answer" }, ...richText(below, naming))] : []),
  );
}
