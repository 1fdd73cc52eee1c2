// A stand-in for a canvas that keeps what is drawn on it. vis draws a picture here for the legend and for
// the exports, so neither can disagree with the screen.

import { div } from "../base/dom.js";
import { ruler } from "../layout/glyphs.js";
import { Sheet } from "../picture/sheet.js";

/** Any colour that a canvas takes, as its hexadecimal form and its opacity. @param {string} colour */
function parsed(colour) {
  ruler.fillStyle = colour;
  const usual = String(ruler.fillStyle);
  if (usual.startsWith("#")) return { hex: usual, alpha: 1 };
  const [r, g, b, alpha] = (usual.match(/[\d.]+/g) ?? []).map(Number);
  return { hex: `#${((1 << 24) | (r << 16) | (g << 8) | b).toString(16).slice(1)}`, alpha };
}

class Recorder {
  /** @type {Shape[]} */ shapes = [];
  /** @type {[string, ...number[]][]} */ moves = [];
  /** @type {number[][]} */ savedDashes = [];
  /** @type {number[]} */ dash = [];
  fillStyle = "#000";
  strokeStyle = "#000";
  lineWidth = 1;
  globalAlpha = 1;
  font = "";
  textAlign = "left";

  save() {
    this.savedDashes.push(this.dash);
  }

  restore() {
    this.dash = this.savedDashes.pop() ?? [];
  }

  /** @param {number[]} dash */
  setLineDash(dash) {
    this.dash = dash.some(Boolean) ? dash : [];
  }

  beginPath() {
    this.moves = [];
  }

  closePath() {
    this.moves.push(["Z"]);
  }

  /** @param {number} x @param {number} y */
  moveTo(x, y) {
    this.moves.push(["M", x, y]);
  }

  /** @param {number} x @param {number} y */
  lineTo(x, y) {
    this.moves.push([this.moves.length ? "L" : "M", x, y]);
  }

  /** @param {number[]} points */
  bezierCurveTo(...points) {
    this.moves.push(["C", ...points]);
  }

  /** @param {number} cx @param {number} cy @param {number} x @param {number} y */
  quadraticCurveTo(cx, cy, x, y) {
    const [x0, y0] = this.moves[this.moves.length - 1].slice(-2).map(Number);
    if (Math.abs((cx - x0) * (y - y0) - (cy - y0) * (x - x0)) < 1) this.lineTo(x, y);
    else this.bezierCurveTo((x0 + 2 * cx) / 3, (y0 + 2 * cy) / 3, (x + 2 * cx) / 3, (y + 2 * cy) / 3, x, y);
  }

  /** Records a clockwise arc as Bézier curves of at most a quarter turn. @param {number} x @param {number} y @param {number} r @param {number} from @param {number} to */
  arc(x, y, r, from, to) {
    const sweep = to > from ? to - from : to - from + 2 * Math.PI;
    const pieces = Math.ceil(sweep / (Math.PI / 2) - 1e-6);
    const handle = (4 / 3) * Math.tan(sweep / pieces / 4);
    const at = (/** @type {number} */ angle, ahead = 0) => [
      x + r * (Math.cos(angle) - ahead * Math.sin(angle)),
      y + r * (Math.sin(angle) + ahead * Math.cos(angle)),
    ];
    this.lineTo(at(from)[0], at(from)[1]);
    for (let i = 0; i < pieces; i++) {
      const [a, b] = [from + (sweep * i) / pieces, from + (sweep * (i + 1)) / pieces];
      this.bezierCurveTo(...at(a, handle), ...at(b, -handle), ...at(b));
    }
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  rect(x, y, width, height) {
    this.moves.push(["M", x, y], ["L", x + width, y], ["L", x + width, y + height], ["L", x, y + height], ["Z"]);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  fillRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {number} corner */
  roundRect(x, y, width, height, corner) {
    const r = Math.min(corner, width / 2, height / 2);
    this.arc(x + width - r, y + height - r, r, 0, Math.PI / 2);
    this.arc(x + r, y + height - r, r, Math.PI / 2, Math.PI);
    this.arc(x + r, y + r, r, Math.PI, 1.5 * Math.PI);
    this.arc(x + width - r, y + r, r, 1.5 * Math.PI, 2 * Math.PI);
    this.closePath();
  }

  /** A stroke that follows a fill of the same path joins its shape. @param {"fill" | "stroke"} how @param {string} colour */
  paint(how, colour) {
    const [{ hex, alpha }, last] = [parsed(colour), this.shapes.at(-1)];
    const style = { [how]: hex, width: this.lineWidth, dash: this.dash, alpha: alpha * this.globalAlpha };
    if (last?.kind === "path" && last.moves === this.moves) Object.assign(last, style);
    else this.shapes.push({ kind: "path", moves: this.moves, ...style });
  }

  fill() {
    this.paint("fill", this.fillStyle);
  }

  stroke() {
    this.paint("stroke", this.strokeStyle);
  }

  /** @param {string} text */
  measureText(text) {
    ruler.font = this.font;
    return ruler.measureText(text);
  }

  /** A shape's y is the middle of its line. @param {string} text @param {number} x @param {number} y */
  fillText(text, x, y) {
    const [{ width }, size] = [this.measureText(text), Number.parseFloat(this.font)];
    const left = this.textAlign === "center" ? x - width / 2 : x;
    if (text.trim())
      this.shapes.push({ kind: "text", x: left, y, text, size, width, fill: parsed(this.fillStyle).hex });
  }
}

/** @param {(context: CanvasRenderingContext2D) => void} paint */
export function record(paint) {
  const recorder = new Recorder();
  paint(/** @type {CanvasRenderingContext2D} */ (/** @type {unknown} */ (recorder)));
  return recorder.shapes;
}

/** @type {Sheet | undefined} */
let unseenSheet;

/** @param {Drawing} drawing @param {Loose} options */
export function shapesOf(drawing, options) {
  unseenSheet ??= new Sheet(div(""), options);
  unseenSheet.take(drawing);
  return record((context) => unseenSheet?.paintOn(context));
}
