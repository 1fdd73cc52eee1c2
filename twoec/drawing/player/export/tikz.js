// A figure as a LaTeX document with one TikZ picture.

import { cached, clamp, rounded } from "../base/values.js";
import { compose } from "../picture/compose.js";
import { decorate } from "../picture/decorations.js";
import { SLIDE_WIDTH } from "./figure.js";
import { record } from "./recorder.js";
import { withoutControls } from "./svg.js";
import { dashed, tikzGraph } from "./tikz-graph.js";

const TEN_CENTIMETRES = 284;
const POINTS_A_PIXEL = TEN_CENTIMETRES / SLIDE_WIDTH;
// TeX has no length past 16,384 points, which the far end of an edge can exceed in a deep zoom.
const FARTHEST_PIXEL = 20000;

/** @type {Record<string, string>} */
const TEX_SIGNS = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\textquotedbl{}",
  "`": "\\textasciigrave{}",
  "'": "\\textquotesingle{}",
  "-": "-{}",
  ",": ",{}",
  "→": "$\\to$",
  "′": "$'$",
  "−": "$-$",
  "×": "$\\times$",
  "…": "\\dots{}",
};

/** @param {string} text */
const texText = (text) =>
  [...withoutControls(text)].map((sign) => TEX_SIGNS[sign] ?? sign.replace(/[{}$&#_%]/, "\\$&")).join("");

/** @param {number[]} point */
const at = (...point) => `(${point.map((value) => rounded(clamp(value, -FARTHEST_PIXEL, FARTHEST_PIXEL))).join(",")})`;
/** @param {number} pixels */
const length = (pixels) => `${rounded(pixels * POINTS_A_PIXEL)}pt`;

/** @param {[string, ...number[]]} move */
function tikzMove([verb, ...n]) {
  if (verb === "C") return `.. controls ${at(n[0], n[1])} and ${at(n[2], n[3])} .. ${at(n[4], n[5])}`;
  return verb === "Z" ? "-- cycle" : verb === "L" ? `-- ${at(...n)}` : at(...n);
}

/** @param {Shape} shape @param {(value: string) => string} colour */
function tikzShape(shape, colour) {
  if (shape.kind === "text") {
    const font = `font=\\fontsize{${length(shape.size)}}{0pt}\\sffamily`;
    const text = `{${texText(shape.text)}}`;
    const fitted = shape.text.length > 1 ? `{\\atmost{${length(shape.width)}}${text}}` : text;
    const place = at(shape.x + shape.width / 2, shape.y + 0.33 * shape.size);
    return `\\node[text=${colour(shape.fill)}, anchor=base, ${font}] at ${place} ${fitted};`;
  }
  const options = [];
  if (shape.fill) options.push(`fill=${colour(shape.fill)}`);
  if (shape.stroke) options.push(`draw=${colour(shape.stroke)}`, `line width=${length(shape.width)}`);
  if (shape.dash.length) options.push(dashed(shape.dash, length));
  if (shape.alpha < 1) options.push(`opacity=${rounded(shape.alpha)}`);
  return `\\path[${options.join(", ")}] ${shape.moves.map(tikzMove).join(" ")};`;
}

/** @param {Figure} figure */
export function tikzText({ theme, parts }) {
  const named = [...Object.entries(theme), ...theme.groups.map((value, i) => [`group${i + 1}`, value])];
  /** @type {Map<string, string>} */
  const used = new Map();
  const colour = (/** @type {string} */ value) =>
    cached(used, value, () => `twoec-${named.find((entry) => entry[1] === value)?.[0] ?? value.slice(1)}`);
  const written = (/** @type {Shape[]} */ shapes) => shapes.map((shape) => tikzShape(shape, colour));
  const decorations = (/** @type {Decoration[]} */ items) => written(record((context) => decorate(context, items)));
  // A legend and a map have no vertices to name, so they are only their strokes.
  const contents = (/** @type {Shape[]} */ shapes, /** @type {Scene | undefined} */ scene) => {
    const drawing = scene && compose(scene);
    if (!drawing) return written(shapes);
    const graph = tikzGraph(drawing, scene, { at, length, colour, text: texText });
    return [...decorations(drawing.under), ...graph, ...decorations(drawing.over)];
  };
  const drawn = parts.filter(({ shapes }) => shapes.length);
  const body = drawn.flatMap(({ shapes, x, y, clip, scene }) => [
    `\\begin{scope}[shift={${at(x, y)}}]`,
    ...(clip ? [`  \\clip ${at(clip.x, clip.y)} rectangle +${at(clip.width, clip.height)};`] : []),
    ...contents(shapes, scene).map((line) => `  ${line}`),
    "\\end{scope}",
  ]);
  return [
    "% Compile with pdflatex, or copy the libraries, the colours and the picture into a document that loads tikz.",
    "% Labels outside the Latin alphabet need lualatex and a font that has them.",
    "\\documentclass[tikz, border=4pt]{standalone}",
    "\\usetikzlibrary{arrows.meta, shapes.geometric}",
    "\\usepackage{iftex}",
    "\\ifPDFTeX\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\else\\usepackage{fontspec}\\fi",
    ...[...used].map(([value, name]) => `\\definecolor{${name}}{HTML}{${value.slice(1, 7).toUpperCase()}}`),
    "\\begin{document}",
    `\\begin{tikzpicture}[x=${POINTS_A_PIXEL}pt, y=-${POINTS_A_PIXEL}pt, line join=round, line cap=round, inner sep=0pt]`,
    "\\def\\atmost#1#2{\\resizebox{\\ifdim\\width>#1 #1\\else\\width\\fi}{\\height}{#2}}",
    ...body,
    "\\end{tikzpicture}",
    "\\end{document}",
    "",
  ].join("\n");
}
