// A vis.Network that is given one drawing after another, each as what changed.
//
// Its camera never moves: zooming moves the vertices, so that text keeps its size.

import { cached } from "../base/dom.js";
import { decorate } from "./decorations.js";

/** @type {WeakMap<Loose, string>} */
const spelledOut = new WeakMap();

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
  /** @type {Record<"nodes" | "edges", Map<string | number, string>>} */
  sent = { nodes: new Map(), edges: new Map() };
  size = "";

  /** @param {HTMLElement} element Exposes the network as `.network`. @param {Loose} options */
  constructor(element, options) {
    /** @type {Loose} */
    this.data = { nodes: new vis.DataSet(), edges: new vis.DataSet() };
    /** @type {Loose} */
    this.network = new vis.Network(element, this.data, options);
    this.network.canvas.frame.removeAttribute("tabindex");
    // vis would skip a vertex that was out of view when it was last drawn.
    const { renderer } = this.network;
    const drawNodes = renderer._drawNodes.bind(renderer);
    renderer._drawNodes = (/** @type {CanvasRenderingContext2D} */ context) => drawNodes(context, true);
    this.network.on("beforeDrawing", (/** @type {CanvasRenderingContext2D} */ context) =>
      decorate(context, this.drawing.under),
    );
    this.network.on("afterDrawing", (/** @type {CanvasRenderingContext2D} */ context) =>
      decorate(context, this.drawing.over),
    );
    Object.assign(element, { network: this.network });
  }

  /** @param {"nodes" | "edges"} kind @param {(DrawnVertex | DrawnEdge)[]} items */
  changes(kind, items) {
    const [before, now, changed] = [this.sent[kind], new Map(), /** @type {Loose[]} */ ([])];
    for (const item of items) {
      const style = cached(spelledOut, item.options, () => JSON.stringify(item.options));
      now.set(item.id, style);
      const where = "from" in item ? { from: item.from, to: item.to } : { x: item.x, y: item.y };
      if (before.get(item.id) !== style) changed.push({ ...item.options, id: item.id, ...where });
    }
    this.sent[kind] = now;
    return { changed, gone: [...before.keys()].filter((id) => !now.has(id)) };
  }

  /** @param {Drawing} drawing */
  take(drawing) {
    const { body } = this.network;
    const [nodes, edges] = [this.changes("nodes", drawing.vertices), this.changes("edges", drawing.edges)];
    // Each change would otherwise ask for a painting of its own.
    body.emitter.emit("_blockRedraw");
    if (edges.gone.length) this.data.edges.remove(edges.gone);
    if (nodes.gone.length) this.data.nodes.remove(nodes.gone);
    if (nodes.changed.length) this.data.nodes.update(nodes.changed);
    if (edges.changed.length) this.data.edges.update(edges.changed);
    body.emitter.emit("_allowRedraw");
    // Through moveNode or the data sets, a frame of motion would take ten times as long.
    for (const { id, x, y } of drawing.vertices) Object.assign(body.nodes[id], { x, y });
    for (const { id, roundness } of drawing.edges) {
      body.edges[id].options.smooth = { enabled: true, type: "curvedCW", roundness };
    }
    body.nodeIndices = drawing.vertices.map(({ id }) => id);
    body.edgeIndices = drawing.edges.map(({ id }) => id);
    this.drawing = drawing;
  }

  /**
   * One frame of motion, with only these vertices and edges of the drawing. `relax` undoes it.
   * @param {Map<string | number, Box>} vertices
   * @param {{ edge: DrawnEdge, opacity: number, roundness: number, tip?: { at: number, spin: number }, drawn?: number }[]} edges
   *   `tip` is where the arrowhead is on its way, and `drawn` how many pixels of the line there are so far.
   * @param {Decoration[]} under @param {Decoration[]} over
   */
  pose(vertices, edges, under, over) {
    const { body } = this.network;
    for (const [id, { x, y }] of vertices) Object.assign(body.nodes[id], { x, y });
    for (const { edge, opacity, roundness, tip, drawn } of edges) {
      const { options, edgeType } = body.edges[edge.id];
      options.color.opacity = opacity;
      options.smooth.roundness = roundness;
      options.dashes = drawn === undefined ? edge.options.dashes : [drawn, 1e5];
      if (tip) edgeType.getArrowData = arrowheadAt(edgeType, tip);
      else delete edgeType.getArrowData;
    }
    Object.assign(body, { nodeIndices: [...vertices.keys()], edgeIndices: edges.map(({ edge }) => edge.id) });
    Object.assign(this.drawing, { under, over });
  }

  relax() {
    const { vertices, edges } = this.drawing;
    const atRest = edges.map((edge) => ({ edge, opacity: 1, roundness: edge.roundness }));
    this.pose(new Map(vertices.map((vertex) => [vertex.id, vertex])), atRest, [], []);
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
