// A drawing as TikZ that a person can edit: a named node for each vertex, and a style for each role.

import { roleOf } from "../base/pictures.js";
import { cached } from "../base/values.js";
import { byVertex } from "../picture/scene.js";

/** @typedef {{ at: (...point: number[]) => string, length: (pixels: number) => string, colour: (value: string) => string, text: (text: string) => string }} Tex */

/** The shapes that stand for vis's marks in the middle of an edge. @type {Record<string, string>} */
const MARKS = {
  bar: "minimum width=1pt, minimum height=7pt",
  circle: "circle, minimum size=4.5pt",
  diamond: "diamond, minimum size=5.5pt",
};

/** @param {number[] | false | undefined} dash @param {Tex["length"]} length */
export const dashed = (dash, length) =>
  dash && dash.length > 0 && `dash pattern=on ${length(dash[0])} off ${length(dash[1] ?? dash[0])}`;

/** @param {DrawnVertex} vertex @param {Tex} tex */
function vertexStyle({ options: { color, borderWidth, shapeProperties, font }, label, round, rx, ry }, tex) {
  const { colour, length } = tex;
  const corner = shapeProperties.borderRadius;
  return [
    round && corner > 1 ? "circle" : `rounded corners=${length(Math.min(corner, 0.7 * font.size))}`,
    round ? `minimum size=${length(2 * Math.min(rx, ry))}` : "align=center",
    `draw=${colour(color.border)}, line width=${length(borderWidth)}`,
    dashed(shapeProperties.borderDashes, length),
    label && `text=${colour(font.color)}, font=\\fontsize{${length(font.size)}}{${length(font.size)}}\\sffamily`,
  ];
}

/** @param {DrawnEdge} edge @param {Tex} tex */
function edgeStyle({ options: { color, width, dashes, arrows } }, tex) {
  const tip = `${arrows.to.type === "vee" ? "Stealth" : "Triangle"}[length=${tex.length(5 + 1.2 * width)}, angle'=45]`;
  return [
    `${tex.colour(color.color)}, line width=${tex.length(width)}, -{${tip}}`,
    dashed(dashes, tex.length),
    arrows.middle.enabled && `edge node={node[sloped, fill, ${MARKS[arrows.middle.type]}] {}}`,
  ];
}

/** See `curveBetween` for the roundness. @param {DrawnEdge} edge */
function course({ from, to, curve: { roundness } }) {
  if (from === to) return ", loop above";
  return roundness ? `, bend left=${Math.round(90 * (roundness > 0 ? roundness : roundness + 2))}` : "";
}

/** The name, with a number after it if it is taken. @param {string} name @param {Map<unknown, string>} given */
const unused = (name, given) => ([...given.values()].includes(name) ? `${name}-${given.size}` : name);

/** @param {Drawing} drawing @param {Scene} scene @param {Tex} tex */
export function tikzGraph({ vertices, edges }, { panel, picture, naming, theme }, tex) {
  /** @type {Map<string, string>} */ const styles = new Map();
  /** @type {Map<number, string>} */ const names = new Map();
  const style = (/** @type {string} */ name, /** @type {unknown[]} */ options) =>
    cached(styles, `${name}/${options.filter(Boolean).join(", ")}`, () => unused(name, styles));
  const nodes = vertices.map((vertex) => {
    const { id, label, round, rx, ry, options } = vertex;
    const letters = naming.labelIn(picture, id).match(/[A-Za-z\d]+/g);
    names.set(id, unused(letters?.join("-") ?? `v${id}`, names));
    // A ring is drawn apart, so the roles that only add one need no style.
    const roles = (byVertex(panel).roles.get(id) ?? []).filter((role) => role !== "marked" && role !== "focus");
    const form = label ? (round ? "vertex" : "wide vertex") : "dot";
    const look = style([...roles, form].join(" "), vertexStyle(vertex, tex));
    const text = label.split("\n").map(tex.text).join("\\\\{}");
    const fill = tex.colour(options.color.background);
    const size = round ? "" : `, minimum width=${tex.length(2 * rx)}, minimum height=${tex.length(2 * ry)}`;
    return `\\node[${look}, fill=${fill}${size}] (${names.get(id)}) at ${tex.at(vertex.x, vertex.y)} {${text}};`;
  });
  const lines = edges.map((edge) => {
    const name = `${roleOf(panel, edge.row, theme)} ${picture.shortcut[edge.row] ? "shortcut" : "edge"}`;
    return `\\path (${names.get(edge.from)}) edge[${style(name, edgeStyle(edge, tex))}${course(edge)}] (${names.get(edge.to)});`;
  });
  const definitions = [...styles].map(([key, name]) => `\\tikzset{${name}/.style={${key.split("/")[1]}}}`);
  return [...definitions, ...nodes, ...lines];
}
