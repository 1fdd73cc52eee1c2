// Shapes as SVG.

import { rounded, svgElement } from "../base/dom.js";

/** Neither XML nor TeX can hold these. @param {string} text */
export const withoutControls = (text) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

/** @param {[string, ...number[]][]} moves */
export const pathData = (moves) => moves.map(([verb, ...numbers]) => verb + numbers.map(rounded).join(" ")).join("");

/** @param {Shape} shape */
export function svgShape(shape) {
  if (shape.kind === "text") {
    const { x, y, size, fill, text } = shape;
    // Other programs have other fonts, so each text is held to the width that it has here.
    const fit = text.length > 1 && { textLength: shape.width, lengthAdjust: "spacingAndGlyphs" };
    const font = { "font-size": size, "font-weight": shape.bold ? "bold" : undefined };
    return svgElement("text", { x, y: y + 0.33 * size, fill, ...font, ...fit }, withoutControls(text));
  }
  return svgElement("path", {
    d: pathData(shape.moves),
    fill: shape.fill ?? "none",
    stroke: shape.stroke,
    "stroke-width": shape.stroke && shape.width,
    "stroke-dasharray": shape.stroke && shape.dash.length ? shape.dash.map(rounded).join(" ") : undefined,
    opacity: shape.alpha < 1 ? shape.alpha : undefined,
  });
}

/** @param {Size} size @param {Node[]} children */
export function svgRoot({ width, height }, ...children) {
  const style = {
    "font-family": "Helvetica, Arial, sans-serif",
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
  return svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...style }, ...children);
}

/** @param {import("./figure.js").Figure} figure */
export function svgText({ width, height, theme, parts }) {
  const groups = parts.flatMap(({ shapes, x, y, clip }, i) => {
    const placed = { transform: `translate(${rounded(x)} ${rounded(y)})`, "clip-path": clip && `url(#panel${i})` };
    const group = svgElement("g", placed);
    for (const shape of shapes) group.append(svgShape(shape), "\n");
    return clip ? [svgElement("clipPath", { id: `panel${i}` }, svgElement("rect", clip)), group] : [group];
  });
  const page = svgElement("rect", { width, height, fill: theme.canvas });
  return new XMLSerializer().serializeToString(svgRoot({ width, height }, page, ...groups));
}
