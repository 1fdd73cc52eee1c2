// Shapes as SVG.

import { svgElement } from "../base/dom.js";
import { rounded } from "../base/values.js";

/** Neither XML nor TeX can hold control characters. @param {string} text */
export const withoutControls = (text) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

/** @param {Shape} shape */
function svgShape(shape) {
  if (shape.kind === "text") {
    const { x, y, size, fill, text } = shape;
    // Other programs have other fonts, so each text is held to the width that it has here.
    const fit = text.length > 1 && { textLength: shape.width, lengthAdjust: "spacingAndGlyphs" };
    const font = { "font-size": size, "font-weight": shape.bold ? "bold" : undefined };
    return svgElement("text", { x, y: y + 0.33 * size, fill, ...font, ...fit }, withoutControls(text));
  }
  return svgElement("path", {
    d: shape.moves.map(([verb, ...numbers]) => verb + numbers.map(rounded).join(" ")).join(""),
    fill: shape.fill ?? "none",
    stroke: shape.stroke,
    "stroke-width": shape.stroke && shape.width,
    "stroke-dasharray": shape.stroke && shape.dash.length ? shape.dash.map(rounded).join(" ") : undefined,
    opacity: shape.alpha < 1 ? shape.alpha : undefined,
  });
}

/** @param {Size} size @param {Shape[]} shapes */
export function svgRoot({ width, height }, shapes) {
  const style = {
    "font-family": "Helvetica, Arial, sans-serif",
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
  const root = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...style });
  for (const shape of shapes) root.append(svgShape(shape));
  return root;
}

/** @param {Figure} figure */
export function svgText({ width, height, theme, parts }) {
  const root = svgRoot({ width, height }, []);
  root.append(svgElement("rect", { width, height, fill: theme.canvas }));
  for (const [i, { shapes, x, y, clip }] of parts.entries()) {
    if (clip) root.append(svgElement("clipPath", { id: `panel${i}` }, svgElement("rect", clip)));
    const placed = { transform: `translate(${rounded(x)} ${rounded(y)})`, "clip-path": clip && `url(#panel${i})` };
    const group = root.appendChild(svgElement("g", placed));
    for (const shape of shapes) group.append(svgShape(shape), "\n");
  }
  return new XMLSerializer().serializeToString(root);
}
