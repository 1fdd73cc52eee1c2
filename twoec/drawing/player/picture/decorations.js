// Painting what lies around the vertices and edges: rings, tags, pointers and glows.

import { FONT } from "../layout/glyphs.js";

/** @param {CanvasRenderingContext2D} context @param {Box} box @param {number} corner */
function outline(context, { x, y, rx, ry }, corner) {
  const radius = Math.min(corner, rx, ry);
  [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ].forEach(([sx, sy], quarter) => {
    context.arc(
      x + sx * (rx - radius),
      y + sy * (ry - radius),
      radius,
      (quarter * Math.PI) / 2,
      ((quarter + 1) * Math.PI) / 2,
    );
  });
  context.closePath();
}

/** @param {CanvasRenderingContext2D} context @param {string} colour @param {number} width */
function stroke(context, colour, width) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

/** @param {CanvasRenderingContext2D} context @param {string} colour */
function fill(context, colour) {
  context.fillStyle = colour;
  context.fill();
}

/** @param {CanvasRenderingContext2D} context @param {Box} box @param {number} angle @param {number} reach */
function crossedLines(context, { x, y }, angle, reach) {
  context.beginPath();
  for (const turned of [angle, angle + Math.PI / 2]) {
    context.moveTo(x - reach * Math.cos(turned), y - reach * Math.sin(turned));
    context.lineTo(x + reach * Math.cos(turned), y + reach * Math.sin(turned));
  }
}

/** @param {CanvasRenderingContext2D} context @param {Decoration[]} decorations */
export function decorate(context, decorations) {
  context.setLineDash([]);
  context.lineCap = "round";
  for (const item of decorations) {
    context.beginPath();
    if (item.kind === "band") {
      context.moveTo(item.curve.x1, item.curve.y1);
      context.quadraticCurveTo(item.curve.cx, item.curve.cy, item.curve.x2, item.curve.y2);
      stroke(context, item.stroke, item.width);
    } else if (item.kind === "trail") {
      context.lineJoin = "round";
      for (const [x, y] of item.line) context.lineTo(x, y);
      stroke(context, item.stroke, item.width);
    } else if (item.kind === "ring") {
      outline(context, item.box, item.corner);
      stroke(context, item.stroke, item.width);
    } else if (item.kind === "tag") {
      outline(context, item.box, item.box.ry);
      fill(context, item.fill);
      stroke(context, item.stroke, 0.6);
      Object.assign(context, {
        font: `${item.size}px ${FONT}`,
        textAlign: "center",
        textBaseline: "middle",
        fillStyle: item.ink,
      });
      context.fillText(item.text, item.box.x, item.box.y + 0.5);
    } else if (item.kind === "pointer") {
      const { x, y, rx } = item.box;
      for (const turn of [Math.PI, 0.7, -0.7]) {
        context.lineTo(x + 1.2 * rx * Math.cos(item.angle + turn), y + 1.2 * rx * Math.sin(item.angle + turn));
      }
      fill(context, item.fill);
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
