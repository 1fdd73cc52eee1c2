// One panel: a vis.Network that lives as long as the page, and what is painted on it.
//
// vis-network pans, zooms and drags. The picture is painted here, because giving vis a new set of
// 600 edges takes longer than a whole step may.

class PanelView {
  constructor(stage, index) {
    Object.assign(this, { stage, index });
    this.heading = div("tw-panel-title");
    this.note = div("tw-panel-note");
    this.surface = div("tw-surface");
    this.overlay = el("canvas", { className: "tw-overlay" });
    this.frame = div("tw-frame", this.surface, this.overlay, this.note);
    this.element = div("tw-panel", this.heading, this.frame);
    this.nodes = new vis.DataSet();
  }

  start(options) {
    const ctxRenderer = ({ id }) => {
      const vertex = this.geometry?.vertices.get(id);
      const size = (reach) => (vertex ? (2 * reach + 6) / this.camera.scale : 0);
      return { drawNode() {}, nodeDimensions: { width: size(vertex?.rx), height: size(vertex?.ry) } };
    };
    const data = { nodes: this.nodes, edges: [] };
    this.network = new vis.Network(this.surface, data, { ...options, autoResize: false, nodes: { shape: "custom", ctxRenderer } });
    this.network.on("beforeDrawing", (context) => this.paint(context));
    this.network.on("zoom", () => this.viewMoved());
    this.network.on("dragStart", () => (this.dragged = this.pressed));
    this.network.on("dragging", (event) => this.drag(event, false));
    this.network.on("dragEnd", (event) => this.drag(event, true));
    this.surface.addEventListener("pointerdown", (event) => this.press(event), true);
    this.surface.addEventListener("pointerup", (event) => this.release(event), true);
    this.surface.addEventListener("dblclick", (event) => this.stage.hooks.doubleClick?.(this.hit(event), this));
    this.surface.addEventListener("pointermove", (event) => event.buttons || this.hover(this.hit(event)));
    this.surface.addEventListener("pointerleave", () => this.hover({}));
    this.resizes = new ResizeObserver(() => this.aim());
    this.resizes.observe(this.frame);
  }

  show(panel, picture) {
    if (!this.network) this.start(picture.options);
    Object.assign(this, { panel, picture });
    this.heading.replaceChildren(...richText(panel.title));
    this.heading.title = plainText(panel.title);
    this.surface.setAttribute("role", "img");
    this.surface.setAttribute("aria-label", plainText(panel.title) || "The graph");
    this.explain({});
  }

  // Points the camera as the stage says, and paints.
  aim() {
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight];
    if (!this.picture || !width || !height) return;
    if (width !== this.width || height !== this.height) {
      Object.assign(this, { width, height, camera: null });
      this.network.setSize(`${width}px`, `${height}px`);
    }
    const { x, y, scale } = this.stage.viewOf(this.picture, width, height);
    this.camera = { scale, x: width / 2 - x * scale, y: height / 2 - y * scale };
    this.geometry = project(this.stage.routesOf(this.picture), this.camera, this.stage.unit);
    this.shapes = panelShapes(this.panel, this.picture, this.geometry, this.stage.deck.palette, this.stage.theme);
    // The transform is set directly: moveTo would paint once now and again on the next frame.
    Object.assign(this.network.body.view, { scale, translation: { x: this.camera.x, y: this.camera.y } });
    this.network.redraw();
    this.paintOverlay();
  }

  paint(context) {
    if (!this.camera) return;
    const density = context.canvas.width / this.width;
    context.save();
    context.setTransform(density, 0, 0, density, 0, 0);
    paintShapes(context, this.shapes);
    context.restore();
  }

  paintOverlay(extra = []) {
    if (!this.camera) return;
    const { vertices, edge, arc } = this.stage.light;
    const { glow } = this.stage.theme;
    const width = clamp(this.geometry.radius * 0.6, 5, 12);
    const shapes = [];
    for (const id of new Set([...(vertices ?? [])].map((v) => this.picture.standsFor[v] ?? v))) {
      const vertex = this.geometry.vertices.get(id);
      if (!vertex) continue;
      const [rx, ry] = [vertex.rx + width / 2 + 1, vertex.ry + width / 2 + 1];
      shapes.push({ kind: "box", x: vertex.x, y: vertex.y, rx, ry, corner: ry, stroke: glow, width });
    }
    if (arc || edge >= 0) {
      this.picture.edges.forEach((candidate, i) => {
        if (candidate === arc || (edge >= 0 && candidate.origin === edge)) {
          shapes.push({ kind: "curve", ...this.geometry.curves[i], stroke: glow, width });
        }
      });
    }
    this.lit = shapes.length;
    // An empty layer would still be cleared and composited at every step.
    this.overlay.hidden = !shapes.length && !extra.length;
    if (!this.overlay.hidden) repaint(this.overlay, this.width, this.height, [...shapes, ...extra]);
  }

  // What is under the pointer: a vertex, an edge (`arc`) or nothing, and where that is in the layout.
  hit({ clientX, clientY }) {
    if (!this.camera) return {};
    const box = this.surface.getBoundingClientRect();
    const [x, y] = [clientX - box.left, clientY - box.top];
    const position = [(x - this.camera.x) / this.camera.scale, (y - this.camera.y) / this.camera.scale];
    const vertex = vertexAt(this.geometry, x, y);
    const arc = vertex === undefined ? this.picture.edges[edgeAt(this.geometry, x, y)] : undefined;
    return { vertex, arc, x, y, position };
  }

  hover(hit) {
    this.surface.style.cursor = hit.vertex !== undefined || hit.arc ? "pointer" : "";
    this.explain(hit);
    this.stage.hover(this.stage.lightFor(hit, this.picture));
  }

  explain({ vertex, arc }) {
    const label = (id) => this.geometry.vertices.get(id).label;
    const hidden = this.picture.leftOut;
    let text = hidden ? `${hidden.toLocaleString("en")} more vertices are not drawn` : "";
    if (vertex !== undefined) {
      const inside = this.stage.lightFor({ vertex }, this.picture).vertices;
      text = inside.size > 1 ? `${label(vertex)} stands for ${this.stage.namesOf(inside)}` : label(vertex);
    } else if (arc) {
      text = `${label(arc.from)} → ${label(arc.to)}`;
      if (arc.shortcut) text += `, a shortcut for ${this.stage.edgeName(arc.origin)}`;
    }
    this.note.textContent = text;
  }

  // vis learns of a vertex only when it is pressed, which keeps stepping free of its bookkeeping.
  press(event) {
    const hit = this.hit(event);
    this.pressed = { ...hit, clientX: event.clientX, clientY: event.clientY };
    this.dragged = null;
    this.nodes.clear();
    if (hit.vertex !== undefined) {
      const [x, y] = this.stage.positionsOf(this.picture)[hit.vertex];
      this.nodes.add({ id: hit.vertex, x, y });
    }
    this.network.redraw();
  }

  release(event) {
    const press = this.pressed;
    if (!press || this.dragged || event.button !== 0) return;
    if (Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < 6) this.stage.click(press, this);
  }

  drag(event, ended) {
    const vertex = this.dragged?.vertex;
    if (vertex === undefined) return this.viewMoved();
    const pointer = this.hit(event.event.srcEvent);
    const { x, y } = this.network.getPosition(vertex);
    if (!this.stage.hooks.drag?.({ vertex, pointer, ended, shift: event.event.srcEvent.shiftKey }, this)) {
      this.stage.move(this.picture, vertex, [Math.round(x), Math.round(y)], ended);
    }
  }

  viewMoved() {
    const { scale, translation } = this.network.body.view;
    const centre = { x: (this.width / 2 - translation.x) / scale, y: (this.height / 2 - translation.y) / scale };
    this.stage.setView(this.picture, { ...centre, scale }, this.width, this.height);
  }

  destroy() {
    this.resizes?.disconnect();
    this.network?.destroy();
    this.element.remove();
  }
}
