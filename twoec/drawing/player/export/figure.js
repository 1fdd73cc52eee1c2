// The current step's panels and legend, set out as one figure.

import { letterOf } from "../base/pictures.js";
import { spelled } from "../base/rich-text.js";
import { clamp } from "../base/values.js";
import { FONT, ruler, SMALLEST_FONT } from "../layout/glyphs.js";
import { compose } from "../picture/compose.js";
import { paintMap } from "../picture/map.js";
import { record, shapesOf } from "./recorder.js";
import { SWATCH_HEIGHT, swatch } from "./swatches.js";

/**
 * Each part's shapes are moved by (x, y) and, for a panel, cut off at `clip`. A panel's part also has its `scene`.
 * @typedef {Size & { theme: Theme, parts: { shapes: Shape[], x: number, y: number, scene?: Scene, clip?: Size & { x: number, y: number } }[] }} Figure
 */

const MARGIN = 12;
const HEADING_HEIGHT = 28;
/** The width of a figure for a slide. So few pixels make the type large beside the picture. */
export const SLIDE_WIDTH = 400;
const SLIDE_HEIGHTS = [280, 370, 480];

/** @param {Deck} deck @returns {Theme} */
export const paperTheme = ({ themes }) => ({ ...themes.light, canvas: "#ffffff" });

/** @param {Scene} scene @param {Loose} options */
export function sceneShapes(scene, options) {
  const drawing = compose(scene);
  return drawing ? shapesOf(drawing, options) : record((context) => paintMap(context, scene));
}

/** The box around the shapes, within the panel. @param {Shape[]} shapes @param {Size} size */
function extent(shapes, { width, height }) {
  const box = { left: width, right: 0, top: height, bottom: 0 };
  const include = (/** @type {number} */ x, /** @type {number} */ y) => {
    [box.left, box.right] = [clamp(x - 6, 0, box.left), clamp(x + 6, box.right, width)];
    [box.top, box.bottom] = [clamp(y - 6, 0, box.top), clamp(y + 6, box.bottom, height)];
  };
  for (const shape of shapes) {
    for (const [, ...numbers] of shape.kind === "path" ? shape.moves : []) {
      for (let i = 0; i < numbers.length; i += 2) include(numbers[i], numbers[i + 1]);
    }
  }
  return box;
}

/** Text set from left to right, and where it ends. @param {{ text: string, kind?: string }[]} parts @param {number} start @param {number} y @param {number} fullSize @param {boolean} bold @param {Theme} theme */
function line(parts, start, y, fullSize, bold, theme) {
  /** @type {Shape[]} */
  const shapes = [];
  let x = start;
  for (const { text, kind } of parts) {
    const lift = kind === "sup" ? -0.35 : kind === "sub" ? 0.25 : 0;
    const size = lift ? 0.75 * fullSize : fullSize;
    ruler.font = `${bold ? 600 : 400} ${size}px ${FONT}`;
    const width = (/** @type {string} */ piece) => ruler.measureText(piece).width;
    const placed = { x: x + width(text) - width(text.trimStart()), y: y + lift * fullSize, width: width(text.trim()) };
    if (text.trim()) shapes.push({ kind: "text", text: text.trim(), size, bold, fill: theme.ink, ...placed });
    x += width(text);
  }
  return { shapes, end: x };
}

/** One panel without its title, arranged afresh in the lowest picture in which its labels have room. @param {Stage} stage @param {Panel} panel @param {Theme} theme */
export function slideOf(stage, panel, theme) {
  const tries = SLIDE_HEIGHTS.map((height) =>
    stage.arrangementOf(panel, { size: { width: SLIDE_WIDTH - 2 * MARGIN, height }, unit: 1, naming: stage.naming }),
  );
  const best = tries.find(({ fits, font }) => fits && font > SMALLEST_FONT) ?? tries.find(({ fits }) => fits);
  const scene = { ...stage.sceneOf({ ...panel, title: [] }, best ?? tries[1]), unit: 1 };
  const isShown = (/** @type {LegendEntry} */ { edge, shortcut, vertex, group, tint }) => {
    if (shortcut) return scene.picture.shortcut.some(Boolean);
    if (group) return panel.groups.length > 0;
    return vertex ? vertex in panel.vertices : tint || !edge || panel.roles.includes(letterOf(edge, theme));
  };
  return figureOf(stage, theme, [scene], stage.legend.filter(isShown));
}

/** @param {Stage} stage @param {Theme} theme @returns {Figure} */
export function figureOf(stage, theme, scenes = stage.panels.map(({ scene }) => scene), legend = stage.legend) {
  const { deck, naming, key } = stage;
  const panels = scenes.map((scene) => {
    const shapes = sceneShapes({ ...scene, theme }, deck.options);
    return { shapes, ...extent(shapes, scene.arrangement), scene };
  });
  const top = Math.min(...panels.map((panel) => panel.top));
  const height = Math.max(top, ...panels.map((panel) => panel.bottom)) - top;
  const heading = panels.some((panel) => panel.scene.panel.title.length) ? HEADING_HEIGHT : 0;
  const parts = [];
  let [x, y] = [MARGIN, MARGIN + heading];
  for (const { shapes, left, right, scene } of panels) {
    const clip = { x: left, y: top, width: Math.max(0, right - left), height };
    const texts = scene.panel.title.map((part) => spelled(part, naming));
    const words = line(texts, 5, -heading / 2, 15, true, theme);
    parts.push({ shapes, x: x - left, y: y - top, clip, scene: { ...scene, theme } }, { shapes: words.shapes, x, y });
    x += Math.max(clip.width, words.end) + 3 * MARGIN;
  }
  const width = Math.max(260, x - 2 * MARGIN);
  [x, y] = [width, y + height + 8];
  const codes = [...key.children].map((pair) => [...pair.children].map((cell) => cell.textContent).join(": "));
  const entries = [
    ...legend.map((entry) => ({ ...swatch(entry, { theme, naming, deck }), text: entry.text })),
    ...codes.map((text) => ({ width: -5, shapes: [], text })),
  ];
  for (const entry of entries) {
    const words = line([entry], entry.width + 5, SWATCH_HEIGHT / 2, 13, false, theme);
    if (x + words.end > width) [x, y] = [MARGIN, y + SWATCH_HEIGHT];
    parts.push({ shapes: [...entry.shapes, ...words.shapes], x, y: y - SWATCH_HEIGHT });
    x += words.end + MARGIN;
  }
  return { width: Math.ceil(width), height: Math.ceil(y + MARGIN), theme, parts };
}
