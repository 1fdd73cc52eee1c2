// Saving the current step's picture as a file.

import { button, download, el } from "../base/dom.js";
import { isInView } from "../layout/geometry.js";
import { figureOf, paperTheme } from "./figure.js";
import { svgText } from "./svg.js";
import { tikzText } from "./tikz.js";

const DENSITY = 3;

/** @param {Figure} figure */
async function pngBlob(figure) {
  const image = el("img", { src: `data:image/svg+xml,${encodeURIComponent(svgText(figure))}` });
  await image.decode();
  const canvas = new OffscreenCanvas(figure.width * DENSITY, figure.height * DENSITY);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** @param {Stage} stage @param {string[]} titles Of the graph and of the step. @param {() => void} chosen */
export function exportChoices(stage, titles, chosen) {
  const words = [...new Set(titles)].flatMap((title) => title.match(/[\p{L}\d]+/gu)?.slice(0, 6) ?? []);
  const isCropped = stage.panels.some(({ scene }) => scene.points.some((point) => !isInView(point, scene.arrangement)));
  const name = (words.join("-").toLowerCase() || "graph") + (isCropped ? "-detail" : "");
  const onPaper = paperTheme(stage.deck);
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
  const warning = "Cropped to what is in view. Press Fit first to save the whole.";
  return isCropped ? [el("p", { className: "tw-cropped" }, warning), ...choices] : choices;
}
