// A vis.Network that is given one drawing after another.
//
// Its camera never moves: zooming moves the vertices, so that text keeps its size.
//
// vis's documented interface cannot say where a curve runs, draw on another context, or change a picture quickly
// enough for a drag. Only this module goes beyond it, and requirements.txt pins the pyvis whose copy of vis is tested.
// vis makes every vertex and edge itself, and none of its methods is replaced.

import { cached, oncePer } from "../base/values.js";
import { decorate } from "./decorations.js";

/** @typedef {CanvasRenderingContext2D} Context */

const spelledOut = oncePer((/** @type {Loose} */ style) => JSON.stringify(style));

/** The curve that vis draws for an edge that bulges so far to its left. @param {Box} from @param {Box} to @param {number} bulge @returns {Curve} */
export function curveBetween(from, to, bulge) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const share = Math.min(0.4, Math.abs(bulge) / (length || 1));
  let roundness = share * 2;
  for (let i = 0; i < 4; i++) roundness = (Math.asin(Math.min(1, (4 * share) / (1 + roundness))) * 2) / Math.PI;
  // In vis's formula for `curvedCW` this is the mirror image, which `curvedCCW` is not.
  if (bulge < 0) roundness = -2 - roundness;
  const reach = (length * (1 + roundness)) / 2;
  const angle = Math.atan2(to.y - from.y, to.x - from.x) - (roundness * Math.PI) / 2;
  const [cx, cy] = [from.x + reach * Math.cos(angle), from.y + reach * Math.sin(angle)];
  return { x1: from.x, y1: from.y, cx, cy, x2: to.x, y2: to.y, roundness };
}

/** vis draws a vertex only if its bounding box is in view, and by itself updates that box a frame late. @param {Loose} node @param {Box} box */
function place(node, { x, y, rx, ry }) {
  Object.assign(node.shape.boundingBox, { left: x - rx, right: x + rx, top: y - ry, bottom: y + ry });
  return Object.assign(node, { x, y, edges: [] });
}

export class Sheet {
  /** @type {Drawing} */
  drawing = { vertices: [], edges: [], under: [], over: [] };
  /** The vertices and edges that vis has now, by their ids and styles. @type {Map<string, Loose>} */
  made = new Map();
  size = "";

  /** @param {HTMLElement} element @param {Loose} options */
  constructor(element, options) {
    /** @type {Loose} */
    this.network = new vis.Network(element, {}, options);
    this.network.canvas.frame.removeAttribute("tabindex");
    this.network.on("beforeDrawing", (/** @type {Context} */ context) => decorate(context, this.drawing.under));
    this.network.on("afterDrawing", (/** @type {Context} */ context) => decorate(context, this.drawing.over));
  }

  /** @param {Drawing} drawing @param {boolean} willMove Whether `pose` follows, which may bend or restyle any edge. */
  take(drawing, willMove = false) {
    const { body, nodesHandler, edgesHandler } = this.network;
    const before = this.made;
    this.made = new Map();
    // vis takes longer to read an item's options than to draw it, so an item is kept for as long as its style is.
    const item = (/** @type {Loose} */ handler, /** @type {Loose} */ style, /** @type {Loose} */ own) => {
      const key = JSON.stringify(own) + spelledOut(style);
      return cached(this.made, key, () => before.get(key) ?? handler.create({ ...style, ...own }));
    };
    Object.assign(body, { nodes: {}, edges: {} });
    for (const vertex of drawing.vertices)
      body.nodes[vertex.id] = place(item(nodesHandler, vertex.options, { id: vertex.id }), vertex);
    for (const { id, from, to, curve, options } of drawing.edges) {
      // vis draws a straight edge much faster than a curve that does not bend.
      const smooth = { enabled: Boolean(curve.roundness || willMove), type: "curvedCW" };
      // `willMove` is no option of vis's. It keeps an edge that `pose` has restyled out of any still picture.
      const edge = item(edgesHandler, options, { id, from, to, smooth, willMove });
      edge.options.smooth.roundness = curve.roundness;
      edge.connect();
      // vis draws the line between these two, and `connect` leaves them at the vertices of an earlier drawing.
      Object.assign(edge.edgeType, { fromPoint: edge.from, toPoint: edge.to });
      body.edges[id] = edge;
    }
    body.nodeIndices = drawing.vertices.map(({ id }) => id);
    body.edgeIndices = drawing.edges.map(({ id }) => id);
    this.drawing = drawing;
  }

  /**
   * One frame of motion, with only these vertices and edges of the drawing. The next `take` undoes it.
   * @param {Map<number, Box>} vertices
   * @param {{ edge: DrawnEdge, curve: Curve, opacity: number, dashes: number[] | false, hasArrows: boolean }[]} edges
   * @param {Decoration[]} under @param {Decoration[]} over
   */
  pose(vertices, edges, under, over) {
    const { body } = this.network;
    for (const [id, box] of vertices) place(body.nodes[id], box);
    for (const { edge, curve, opacity, dashes, hasArrows } of edges) {
      const { options } = body.edges[edge.id];
      [options.smooth.roundness, options.color.opacity, options.dashes] = [curve.roundness, opacity, dashes];
      for (const end of ["to", "middle"]) options.arrows[end].enabled = hasArrows && edge.options.arrows[end].enabled;
    }
    Object.assign(body, { nodeIndices: [...vertices.keys()], edgeIndices: edges.map(({ edge }) => edge.id) });
    Object.assign(this.drawing, { under, over });
  }

  /** @param {Size} size */
  paint({ width, height }) {
    const size = `${width} ${height} ${devicePixelRatio}`;
    if (size !== this.size) this.network.setSize(`${width}px`, `${height}px`);
    this.size = size;
    Object.assign(this.network.body.view, { scale: 1, translation: { x: 0, y: 0 } });
    this.network.redraw();
  }

  /** Has vis draw on another context, as it does on its own. @param {CanvasRenderingContext2D} context */
  paintOn(context) {
    const { renderer } = this.network;
    decorate(context, this.drawing.under);
    renderer._drawEdges(context);
    renderer._drawNodes(context, true);
    renderer._drawArrows(context);
    decorate(context, this.drawing.over);
  }
}
