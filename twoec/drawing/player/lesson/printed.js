// One step as it is printed: heading, caption, vector pictures and legend.

import { div, el } from "../base/dom.js";
import { pictureOf } from "../base/pictures.js";
import { edgesNamed, richText, verticesNamed } from "../base/rich-text.js";
import { tableBeside } from "../base/table.js";
import { clamp } from "../base/values.js";
import { paperTheme, sceneShapes } from "../export/figure.js";
import { svgRoot } from "../export/svg.js";
import { legendItems } from "../export/swatches.js";
import { UNZOOMED } from "../picture/stage.js";
import { subjectOf, viewOn } from "../picture/subject.js";

// Two panels fill the width of A4 or Letter paper at the size that their text has on the screen.
const WIDTH = 340;
const [LOWEST, TWO_TO_A_PAGE, TALLEST] = [170, 290, 350];

/** The lowest of a few sizes at which every label fits, since low pictures leave less of a page empty. @param {Stage} stage @param {Panel[]} panels @param {Picture[]} pictures */
function fitted(stage, panels, pictures) {
  const at = (/** @type {number} */ height) => {
    const size = { width: WIDTH, height };
    const arrange = (/** @type {Naming} */ naming) =>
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

/** The head of a handout or a worksheet. @param {Deck} deck @param {string[]} titles @param {...HTMLElement} beside */
export function printedHead(deck, titles, ...beside) {
  const source = el("small", {}, `The paper: ${deck.glossary["the paper"]}`);
  return el("header", {}, el("h2", {}, titles.filter(Boolean).join(" · ")), ...beside, source);
}

/** @param {Stage} stage @param {Shown} step @param {string} heading @param {Part[]} [below] */
export function printedStep(stage, step, heading, below) {
  const { title, caption, panels, legend, table } = step;
  const [{ deck }, theme] = [stage, paperTheme(stage.deck)];
  const pictures = panels.map((panel) => pictureOf(panel, deck));
  const { size, naming, arrangements } = fitted(stage, panels, pictures);
  const [named, namedEdges] = [verticesNamed([...caption, ...title]), edgesNamed([...caption, ...(below ?? [])])];
  // What the user has chosen on the screen stays off the paper.
  const onPaper = { theme, naming, named, namedEdges, unit: 1, only: "", colouring: undefined };
  const subject = subjectOf(step, { named, namedEdges }, deck);
  const figures = panels.map((panel, i) => {
    const view = viewOn(subject, pictures[i], arrangements[i]) ?? UNZOOMED;
    const shapes = sceneShapes({ ...stage.sceneOf(panel, arrangements[i], view), ...onPaper }, deck.options);
    return el("figure", {}, el("figcaption", {}, ...richText(panel.title, naming)), svgRoot(size, shapes));
  });
  const codes = stage.keyFor(naming, pictures, named);
  const key = codes.map(([code, name]) => el("span", {}, el("b", {}, code), ` ${name}`));
  const legends = div("tw-legend", ...legendItems(legend, { theme, naming, deck }), ...key);
  const drawn = div("tw-drawn", div("tw-figures", ...figures, ...tableBeside(table)), legends);
  const words = [el("h3", {}, heading, ...richText(title, naming)), el("p", {}, ...richText(caption, naming))];
  const section = el("section", {}, div("tw-words", ...words), drawn);
  section.classList.toggle("tw-single", panels.length < 2 && !table);
  if (below) section.append(el("p", { className: "tw-answer" }, ...richText(below, naming)));
  return section;
}
