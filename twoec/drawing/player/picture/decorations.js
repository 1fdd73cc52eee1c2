// Painting what lies around the vertices and edges: bands, rings, tags, pointers and badges.

import { FONT } from "../layout/glyphs.js";
import { cornerOf } from "./styling.js";

/** @param {CanvasRenderingContext2D} context @param {Box} box @param {number} corner */
const outline = (context, { x, y, rx, ry }, corner) => context.roundRect(x - rx, y - ry, 2 * rx, 2 * ry, corner);

/** @param {CanvasRenderingContext2D} context @param {string} strokeStyle @param {number} lineWidth */
const stroke = (context, strokeStyle, lineWidth) => Object.assign(context, { strokeStyle, lineWidth }).stroke();

/** @param {CanvasRenderingContext2D} context @param {string} fillStyle */
const fill = (context, fillStyle) => Object.assign(context, { fillStyle }).fill();

/** @param {CanvasRenderingContext2D} context @param {Box} box @param {number} angle @param {number} reach */
function crossedLines(context, { x, y }, angle, reach) {
  context.beginPath();
  for (const turned of [angle, angle + Math.PI / 2]) {
    context.moveTo(x - reach * Math.cos(turned), y - reach * Math.sin(turned));
    context.lineTo(x + reach * Math.cos(turned), y + reach * Math.sin(turned));
  }
}

/** @param {CanvasRenderingContext2D} context @param {{ x: number, y: number, angle: number }} pose Its middle, and where it points. @param {number} reach @param {string} colour */
export function paintTriangle(context, { x, y, angle }, reach, colour) {
  context.beginPath();
  for (const turn of [0, 2.45, -2.45])
    context.lineTo(x + reach * Math.cos(angle + turn), y + reach * Math.sin(angle + turn));
  fill(context, colour);
}

/** @param {CanvasRenderingContext2D} context @param {Decoration[]} decorations */
export function decorate(context, decorations) {
  context.setLineDash([]);
  Object.assign(context, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  for (const item of decorations) {
    context.beginPath();
    if (item.kind === "band") {
      for (const [x, y] of item.line) context.lineTo(x, y);
      stroke(context, item.stroke, item.width);
    } else if (item.kind === "ring") {
      outline(context, item.box, item.corner);
      stroke(context, item.stroke, item.width);
    } else if (item.kind === "tag") {
      outline(context, item.box, item.box.ry);
      fill(context, item.fill);
      stroke(context, item.stroke, 0.6);
      Object.assign(context, { font: `${item.size}px ${FONT}`, fillStyle: item.ink });
      context.fillText(item.text, item.box.x, item.box.y + 0.5);
    } else if (item.kind === "pointer") {
      paintTriangle(context, { ...item.box, angle: item.angle }, 1.2 * item.box.rx, item.fill);
    } else if (item.kind === "cross") {
      crossedLines(context, item.box, item.angle + Math.PI / 4, item.box.rx);
      stroke(context, item.stroke, item.box.rx / 3);
    } else {
      outline(context, item.box, item.box.rx);
      fill(context, item.stroke);
      crossedLines(context, item.box, 0, item.box.rx * 0.55);
      stroke(context, item.fill, item.box.rx / 4);
    }
  }
}

/** Cuts holes in a layer, through which the labels under it show. @param {CanvasRenderingContext2D} context @param {Box[]} boxes */
export function erase(context, boxes) {
  context.globalCompositeOperation = "destination-out";
  context.beginPath();
  for (const box of boxes) outline(context, box, cornerOf(box));
  fill(context, "black");
  context.globalCompositeOperation = "source-over";
}

/** @param {Point[]} line @param {string} stroke @param {number} width @returns {Decoration} */
export const band = (line, stroke, width) => ({ kind: "band", line, stroke, width });

/** The band along the first or the second path that a panel marks. @param {Point[]} line @param {number} index @param {Theme} theme */
export const trailBand = (line, index, theme) => band(line, `${index ? theme.purple : theme.orange}80`, index ? 9 : 12);

/** A ring whose middle lies `gap` outside a vertex. @param {Box} vertex @param {number} gap @param {string} stroke @param {number} width @returns {Decoration} */
export function ringAround(vertex, gap, stroke, width, corner = cornerOf(vertex)) {
  const box = { ...vertex, rx: vertex.rx + gap, ry: vertex.ry + gap };
  return { kind: "ring", box, corner: corner + gap, stroke, width };
}

/** The cross or the plus sign of an edge. vis has no such arrowheads. @param {Loose} options The edge's. @param {Box} box @param {number} angle @param {Theme} theme @returns {Decoration} */
export function badgeOf({ badge, color }, box, angle, theme) {
  return { kind: badge, box, angle, stroke: color.color, fill: theme.canvas };
}
