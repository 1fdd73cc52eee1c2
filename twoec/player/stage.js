// The panels of a step, and what they share: the layout, the view, the theme and what is lit.

// Outlives the page that made it, so that a layout and its zoom follow the user around the app.
const memory = (globalThis.twoecMemory ??= { views: new Map(), layout: {}, steps: new Map() });

function boundsOf(positions) {
  const points = Object.values(positions);
  if (!points.length) return { x: 0, y: 0, width: 0, height: 0, count: 1 };
  const range = (axis) => [Math.min(...points.map((p) => p[axis])), Math.max(...points.map((p) => p[axis]))];
  const [[left, right], [top, bottom]] = [range(0), range(1)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top, count: points.length };
}

class Stage {
  // hooks: click, doubleClick, drag and moved; all optional.
  constructor(root, hooks) {
    Object.assign(this, { root, hooks, panels: [], selected: {}, light: {}, unit: 1 });
    this.element = div("tw-stage");
  }

  // `graphId` changes with the graph, and `viewId` only when the drawing is a new one.
  load(deck, { graphId = deck.id, viewId = graphId } = {}) {
    if (memory.layout.graphId !== graphId) memory.layout = { graphId, positions: structuredClone(deck.positions) };
    if (viewId !== this.viewId) this.bounds = boundsOf(memory.layout.positions);
    if (graphId !== this.graphId) this.selected = this.light = {};
    Object.assign(this, { deck, graphId, viewId, positions: memory.layout.positions, routes: new Map(), own: new Map() });
    this.spacing = null;
    this.applyTheme();
  }

  applyTheme(name = this.themeName ?? "light") {
    this.themeName = name;
    if (!this.deck) return;
    this.theme = this.deck.palette.themes[name];
    this.root.dataset.theme = name;
    for (const [key, colour] of Object.entries(this.theme)) this.root.style.setProperty(`--tw-${key}`, colour);
  }

  show(panels) {
    while (this.panels.length > panels.length) this.panels.pop().destroy();
    while (this.panels.length < panels.length) {
      this.panels.push(new PanelView(this, this.panels.length));
      this.element.append(this.panels.at(-1).element);
    }
    this.element.dataset.panels = panels.length;
    panels.forEach((panel, i) => this.panels[i].show(panel, this.deck.pictures[panel.picture]));
    this.redraw();
  }

  redraw() {
    this.unit = parseFloat(getComputedStyle(this.root).fontSize) / 15;
    for (const panel of this.panels) panel.aim();
  }

  // A picture with a layout of its own also has a view of its own.
  ownOf(picture) {
    if (!this.own.has(picture)) {
      const positions = Object.fromEntries(picture.nodes.map(({ id, x, y }) => [id, [x, y]]));
      this.own.set(picture, { positions, bounds: boundsOf(positions) });
    }
    return this.own.get(picture);
  }

  positionsOf(picture) {
    return picture.layout === "shared" ? this.positions : this.ownOf(picture).positions;
  }

  routesOf(picture) {
    if (!this.routes.has(picture)) {
      // Pictures in the shared layout take their glyph size from the whole graph, which comes first.
      const whole = this.deck.pictures[0];
      const shares = picture !== whole && picture.layout === "shared" && whole.layout === "shared";
      const like = shares ? this.routesOf(whole) : { spacing: picture === whole ? this.spacing : null };
      const routes = route(picture, this.positionsOf(picture), like.spacing);
      this.routes.set(picture, shares ? { ...routes, crowding: like.crowding } : routes);
    }
    return this.routes.get(picture);
  }

  fitting(picture, width, height) {
    const shared = picture.layout === "shared";
    const bounds = shared ? this.bounds : this.ownOf(picture).bounds;
    const { points } = this.routesOf(shared && this.deck.pictures[0].layout === "shared" ? this.deck.pictures[0] : picture);
    const glyph = LARGEST_RADIUS * this.unit * Math.min(1, Math.sqrt(36 / bounds.count));
    const widest = this.hooks.drag ? 2.5 : Math.max(1, ...points.map((point) => point.stretch));
    const across = (width - 2 * glyph * (widest + 1.35) - 8) / (bounds.width || 1);
    const down = (height - (this.hooks.drag ? 6 : 3.8) * glyph - 10) / (bounds.height || 1);
    return { x: bounds.x, y: bounds.y, scale: Math.max(1e-9, Math.min(across, down, 1.35 * this.unit)) };
  }

  viewOf(picture, width, height) {
    const fit = this.fitting(picture, width, height);
    const view = picture.layout === "shared" ? memory.views.get(this.viewId) : this.ownOf(picture).view;
    return view ? { x: view.x, y: view.y, scale: fit.scale * view.zoom } : fit;
  }

  setView(picture, { x, y, scale }, width, height) {
    const view = { x, y, zoom: scale / this.fitting(picture, width, height).scale };
    if (picture.layout === "shared") memory.views.set(this.viewId, view);
    else this.ownOf(picture).view = view;
    this.redraw();
  }

  fit() {
    memory.views.delete(this.viewId);
    this.bounds = boundsOf(this.positions);
    for (const own of this.own.values()) Object.assign(own, { view: null, bounds: boundsOf(own.positions) });
    this.redraw();
  }

  move(picture, vertex, position, ended) {
    // Glyphs keep their size while one of them is on the move.
    this.spacing = ended ? null : this.routesOf(this.deck.pictures[0]).spacing;
    this.positionsOf(picture)[vertex] = position;
    this.routes.clear();
    this.redraw();
    if (ended && picture.layout === "shared") this.hooks.moved?.(this.positions);
  }

  // A contracted vertex lights all that it stands for.
  lightFor({ vertex, arc }, picture) {
    if (arc) return { arc, edge: arc.origin };
    if (vertex === undefined) return null;
    const inside = Object.keys(picture.standsFor).filter((v) => picture.standsFor[v] === vertex);
    return { vertices: new Set([vertex, ...inside.map(Number)]) };
  }

  hover(light) {
    this.light = light ?? this.selected;
    for (const panel of this.panels) panel.paintOverlay();
  }

  select(light) {
    this.selected = light ?? {};
    this.hover(null);
  }

  click(hit, panel) {
    this.select(this.lightFor(hit, panel.picture));
    this.hooks.click?.(hit, panel);
  }

  nameOf(vertex) {
    return this.deck.pictures[0].nodes.find((node) => node.id === vertex)?.label;
  }

  namesOf(vertices) {
    const names = [...vertices].slice(0, 8).map((v) => this.nameOf(v));
    return names.filter((name) => name !== undefined).join(", ") + (vertices.size > 8 ? ", …" : "");
  }

  edgeName(origin) {
    const edge = this.deck.pictures[0].edges.find((candidate) => candidate.origin === origin);
    return edge ? `${this.nameOf(edge.from)} → ${this.nameOf(edge.to)}` : "an edge that is not drawn";
  }

  destroy() {
    for (const panel of this.panels) panel.destroy();
  }
}
