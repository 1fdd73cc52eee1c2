// Saving the current step's picture as a file.

import { button, download, el } from "../base/dom.js";
import { plainText } from "../base/rich-text.js";
import { isInView } from "../layout/geometry.js";
import { figureOf, paperTheme, slideOf } from "./figure.js";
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
  /** @type {[string, string, string, () => BlobPart | Promise<Blob>][]} */
  const kinds = [
    ["SVG", "svg", "image/svg+xml", () => svgText(figureOf(stage, onScreen))],
    ["PNG", "png", "image/png", () => pngBlob(figureOf(stage, onScreen))],
  ];
  for (const [i, panel] of stage.shown.entries()) {
    const label = stage.shown.length > 1 ? `TikZ: ${plainText(panel.title, stage.naming) || i + 1}` : "TikZ";
    kinds.push([label, "tex", "application/x-tex", () => tikzText(slideOf(stage, panel, onPaper))]);
  }
  const choices = kinds.map(([label, suffix, type, render]) =>
    button(label, `Save as ${name}.${suffix}`, async () => {
      chosen();
      download(`${name}.${suffix}`, await render(), type);
    }),
  );
  const warning = "Cropped to what is in view. Press Fit first to save the whole.";
  return isCropped ? [el("p", { className: "tw-cropped" }, warning), ...choices] : choices;
}
