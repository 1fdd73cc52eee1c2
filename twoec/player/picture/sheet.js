// A vis.Network that is given one drawing after another, each as what changed.
//
// Its camera never moves: zooming moves the vertices, so that text keeps its size.

import { cached } from "../base/dom.js";
import { decorate } from "./decorations.js";

/** @type {WeakMap<Loose, string>} */
const spelledOut = new WeakMap();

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
    body.edgeIndices = drawing.edges.map(({ id }) => id);
    this.drawing = drawing;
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
