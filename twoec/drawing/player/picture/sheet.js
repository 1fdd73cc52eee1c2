// A vis.Network that is given one drawing after another.
//
// Its camera never moves: zooming moves the vertices, so that text keeps its size.
//
// vis's documented interface cannot move an arrowhead, draw on another context, or change a picture quickly enough
// for a drag. Only this module goes beyond it, and requirements.txt pins the pyvis whose copy of vis is tested.

import { cached, oncePer } from "../base/values.js";
import { decorate } from "./decorations.js";

/** @typedef {CanvasRenderingContext2D} Context */

const spelledOut = oncePer((/** @type {Loose} */ style) => JSON.stringify(style));

/** Stands in for vis's own way of placing an edge's arrowheads. @param {Loose} line @param {{ at: number, spin: number }} tip */
function arrowheadAt(line, { at, spin }) {
  return (/** @type {unknown} */ context, /** @type {string} */ end, /** @type {unknown[]} */ ...rest) => {
    const usual = Object.getPrototypeOf(line).getArrowData.call(line, context, end, ...rest);
    const [behind, point] = [line.getPoint(at - 0.02), line.getPoint(at)];
    const angle = Math.atan2(point.y - behind.y, point.x - behind.x) + spin;
    return end === "to" ? { ...usual, point, angle } : { ...usual, length: 0 };
  };
}

export class Sheet {
  /** @type {Drawing} */
  drawing = { vertices: [], edges: [], under: [], over: [] };
  /** The vertices and edges that vis has now, by their ids and styles. @type {Map<string, Loose>} */
  made = new Map();
  size = "";

  /** @param {HTMLElement} element Exposes the network as `.network`. @param {Loose} options */
  constructor(element, options) {
    /** @type {Loose} */
    this.network = new vis.Network(element, {}, options);
    this.network.canvas.frame.removeAttribute("tabindex");
    // vis would skip a vertex that was out of view when it was last drawn.
    const { renderer } = this.network;
    const drawNodes = renderer._drawNodes.bind(renderer);
    renderer._drawNodes = (/** @type {CanvasRenderingContext2D} */ context) => drawNodes(context, true);
    this.network.on("beforeDrawing", (/** @type {Context} */ context) => decorate(context, this.drawing.under));
    this.network.on("afterDrawing", (/** @type {Context} */ context) => decorate(context, this.drawing.over));
    Object.assign(element, { network: this.network });
  }

  /** @param {Drawing} drawing @param {boolean} willMove Whether `pose` follows, which may bend any edge. */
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
    for (const { id, x, y, options } of drawing.vertices)
      body.nodes[id] = Object.assign(item(nodesHandler, options, { id }), { x, y, edges: [] });
    for (const { id, from, to, roundness, options } of drawing.edges) {
      // vis draws a straight edge much faster than a curve that does not bend.
      const smooth = { enabled: Boolean(roundness || willMove), type: "curvedCW" };
      const edge = item(edgesHandler, options, { id, from, to, smooth });
      edge.options.smooth.roundness = roundness;
      edge.connect();
      // vis draws the line between these two, and `connect` leaves them at the vertices of an earlier drawing.
      Object.assign(edge.edgeType, { fromPoint: edge.from, toPoint: edge.to });
      delete edge.getFormattingValues;
      delete edge.edgeType.getArrowData;
      body.edges[id] = edge;
    }
    body.nodeIndices = drawing.vertices.map(({ id }) => id);
    body.edgeIndices = drawing.edges.map(({ id }) => id);
    this.drawing = drawing;
  }

  /**
   * One frame of motion, with only these vertices and edges of the drawing. The next `take` undoes it.
   * @param {Map<number, Box>} vertices
   * @param {{ edge: DrawnEdge, opacity: number, roundness: number, tip?: { at: number, spin: number }, drawn?: number }[]} edges
   *   `tip` is where the arrowhead is on its way, and `drawn` how many pixels of the line there are so far.
   * @param {Decoration[]} under @param {Decoration[]} over
   */
  pose(vertices, edges, under, over) {
    const { body } = this.network;
    for (const [id, { x, y }] of vertices) Object.assign(body.nodes[id], { x, y });
    for (const { edge, opacity, roundness, tip, drawn } of edges) {
      const posed = body.edges[edge.id];
      const atRest = Object.getPrototypeOf(posed).getFormattingValues.call(posed);
      const values = { ...atRest, opacity, dashes: drawn === undefined ? atRest.dashes : [drawn, 1e5] };
      posed.getFormattingValues = () => values;
      posed.options.smooth.roundness = roundness;
      if (tip) posed.edgeType.getArrowData = arrowheadAt(posed.edgeType, tip);
      else delete posed.edgeType.getArrowData;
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
    renderer._drawNodes(context);
    renderer._drawArrows(context);
    decorate(context, this.drawing.over);
  }
}
