// Saving the current step's picture as a file.

import { button, download, el } from "../base/dom.js";
import { FONT } from "../layout/glyphs.js";
import { isInView } from "../picture/scene.js";
import { figureOf } from "./figure.js";
import { pathData, svgText } from "./svg.js";
import { tikzText } from "./tikz.js";

/** @typedef {import("./figure.js").Figure} Figure */

const DENSITY = 3;

/** @param {CanvasRenderingContext2D} context @param {Shape} shape */
function paint(context, shape) {
  context.fillStyle = shape.fill ?? "transparent";
  if (shape.kind === "text") {
    Object.assign(context, { font: `${shape.bold ? 600 : 400} ${shape.size}px ${FONT}`, globalAlpha: 1 });
    context.fillText(shape.text, shape.x, shape.y);
    return;
  }
  const path = new Path2D(pathData(shape.moves));
  Object.assign(context, {
    strokeStyle: shape.stroke ?? "transparent",
    lineWidth: shape.width,
    globalAlpha: shape.alpha,
  });
  context.setLineDash(shape.dash);
  if (shape.fill) context.fill(path);
  if (shape.stroke) context.stroke(path);
}

/** @param {Figure} figure @returns {Promise<Blob>} */
function pngBlob({ width, height, theme, parts }) {
  const canvas = el("canvas", { width: width * DENSITY, height: height * DENSITY });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  Object.assign(context, { fillStyle: theme.canvas, textBaseline: "middle", lineCap: "round", lineJoin: "round" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const { shapes, x, y, clip } of parts) {
    context.save();
    context.setTransform(DENSITY, 0, 0, DENSITY, DENSITY * x, DENSITY * y);
    if (clip) context.clip(new Path2D(`M${clip.x} ${clip.y}h${clip.width}v${clip.height}h${-clip.width}Z`));
    for (const shape of shapes) paint(context, shape);
    context.restore();
  }
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob())));
}

/** @param {import("../picture/stage.js").Stage} stage @param {string[]} titles Of the graph and of the step. @param {() => void} chosen */
export function exportChoices(stage, titles, chosen) {
  const words = [...new Set(titles)].flatMap(
    (title) =>
      title
        .toLowerCase()
        .match(/[\p{L}\d]+/gu)
        ?.slice(0, 6) ?? [],
  );
  const isCropped = stage.panels.some(({ scene }) => scene.points.some((point) => !isInView(point, scene.arrangement)));
  const name = (words.join("-") || "graph") + (isCropped ? "-detail" : "");
  const onPaper = { ...stage.deck.themes.light, canvas: "#ffffff" };
  const onScreen = stage.themeName === "dark" ? stage.theme : onPaper;
  /** @type {[string, string, string, (figure: Figure) => BlobPart | Promise<Blob>, Theme][]} */
  const kinds = [
    ["SVG", "svg", "image/svg+xml", svgText, onScreen],
    ["PNG", "png", "image/png", pngBlob, onScreen],
    ["TikZ", "tex", "application/x-tex", tikzText, onPaper],
  ];
  const choices = kinds.map(([label, suffix, type, render, theme]) =>
    button(label, `Save as ${name}.${suffix}`, async () => {
      chosen();
      download(`${name}.${suffix}`, await render(figureOf(stage, theme)), type);
    }),
  );
  const warning = el(
    "p",
    { className: "tw-cropped" },
    "Cropped to what is in view. Press Fit first to save the whole.",
  );
  return isCropped ? [warning, ...choices] : choices;
}
