// Drawing a graph. An edit shows at once and goes to the server whole; the server answers with the colours.
//
// A drawing is { vertices: [{ label, name, at }], edges: [[tail, head]], start }, and is never changed in place.

const MOST_UNDONE = 200;
const MOST_VERTICES = 2000;
const GESTURES = [
  ["Click", "empty space to add a vertex"],
  ["Drag", "a vertex onto another to add an edge, or anywhere else to move it"],
  ["Click", "a vertex or an edge to rename, reverse or delete it"],
  ["Scroll", "to zoom"],
];

const essence = ({ vertices, edges }) => JSON.stringify([vertices, edges]);

function freshLabel(vertices) {
  const taken = new Set(vertices.flatMap(({ label, name }) => [label, name]));
  const numeric = vertices.length > 0 && vertices.every(({ label }) => /^\d+$/.test(label));
  for (let i = 0; ; i++) {
    const label = numeric ? String(i + 1) : String.fromCharCode(97 + (i % 26)) + (Math.floor(i / 26) || "");
    if (!taken.has(label)) return label;
  }
}

function withoutVertex({ vertices, edges, start }, gone) {
  const renumber = (v) => v - (v > gone);
  return {
    vertices: vertices.filter((_, v) => v !== gone),
    edges: edges.filter((edge) => !edge.includes(gone)).map((edge) => edge.map(renumber)),
    start: start === gone ? 0 : renumber(start),
  };
}

// The new drawing in the old colours, to show until the server has worked out the new ones.
function provisionalDeck(deck, before, drawing) {
  const [step] = deck.tracks[0].steps;
  const [panel] = step.panels;
  const ends = (of, [u, v]) => JSON.stringify([of.vertices[u].label, of.vertices[v].label]);
  const roles = new Map(before.edges.map((edge, i) => [ends(before, edge), panel.roles[i]]));
  const plain = String.fromCharCode(97 + Object.keys(deck.palette.edges).indexOf("plain"));
  const numbers = new Map(drawing.vertices.map(({ label }, v) => [label, v]));
  const survivors = (vertices) => vertices.map((v) => numbers.get(before.vertices[v].label)).filter((v) => v >= 0);
  const picture = {
    ...deck.pictures[0],
    nodes: drawing.vertices.map(({ name }, id) => ({ id, label: name })),
    edges: drawing.edges.map(([from, to], origin) => ({ from, to, origin })),
  };
  const recoloured = {
    ...panel,
    roles: drawing.edges.map((edge) => roles.get(ends(drawing, edge)) ?? plain).join(""),
    vertices: { start: [drawing.start] },
    groups: panel.groups.map((group) => ({ ...group, vertices: survivors(group.vertices) })),
  };
  return {
    ...deck,
    id: "provisional",
    pictures: [picture],
    positions: Object.fromEntries(drawing.vertices.map(({ at }, v) => [v, at])),
    tracks: [{ title: "", steps: [{ ...step, panels: [recoloured] }] }],
  };
}

class Editor extends Player {
  constructor(parent, host) {
    super(parent, host);
    this.history = memory.history ??= { undo: [], redo: [], drawing: null, awaited: null };
    this.history.awaited = null;
    this.root.classList.add("tw-editor");
    this.bar.prepend(div("tw-tools", ...Object.values(this.buttons)));
    this.message = div("tw-message");
    this.message.setAttribute("role", "status");
    this.title.replaceWith(this.message);
    const gestures = GESTURES.map(([verb, rest]) => el("span", {}, el("b", {}, verb), ` ${rest}`));
    this.root.append(div("tw-gestures", ...gestures));
  }

  get drawing() {
    return this.history.drawing;
  }

  stageHooks() {
    return {
      click: (hit) => this.clicked(hit),
      doubleClick: ({ vertex }) => vertex !== undefined && this.rename(vertex),
      drag: (drag, panel) => this.dragged(drag, panel),
      moved: () => this.commitPositions(),
    };
  }

  tools() {
    this.buttons = {
      undo: button("Undo", "Ctrl+Z", () => this.travel("undo", "redo")),
      redo: button("Redo", "Ctrl+Y", () => this.travel("redo", "undo")),
      rename: button("Rename", "Rename the selected vertex (double click, or F2)", () => this.rename(this.chosen.vertex)),
      reverse: button("Reverse", "Turn the selected edge around (R)", () => this.reverse(this.chosen.edge)),
      delete: button("Delete", "Delete what is selected (Delete)", () => this.remove(this.chosen)),
    };
    const clear = button("Clear", "Start from an empty canvas", () => this.commit({ vertices: [], edges: [], start: 0 }));
    const layOut = button("Auto layout", "Place the vertices automatically", () => this.host.send({ layout: true }));
    return [clear, layOut, ...super.tools().filter((tool) => !["Terms", "Present"].includes(tool.textContent))];
  }

  key(event) {
    const key = event.key.toLowerCase();
    const shortcuts = event.ctrlKey || event.metaKey
      ? { z: event.shiftKey ? "redo" : "undo", y: "redo" }
      : { delete: "delete", backspace: "delete", r: "reverse", f2: "rename" };
    if (key === "escape") this.choose({});
    if (!shortcuts[key]) return super.key(event);
    event.preventDefault();
    this.buttons[shortcuts[key]].click();
  }

  receive(deck, context, { edit, ...drawing }) {
    const { history } = this;
    // While an edit is on its way, answers to earlier ones would undo it on screen.
    const isOlder = edit !== history.awaited && (edit !== null || context.viewId === this.context?.viewId);
    if (history.awaited && isOlder && performance.now() - history.sent < 5000) return;
    history.awaited = null;
    const changed = !this.drawing || essence(drawing) !== essence(this.drawing);
    if (changed && this.drawing) this.remember();
    history.drawing = drawing;
    this.context = context;
    if (changed || deck.id !== this.deck?.id) this.display(deck, context, !changed);
    this.root.dataset.settled = true;
  }

  display(deck, context, keepChoice) {
    this.load(deck, context);
    this.choose(keepChoice ? (this.chosen ?? {}) : {});
    const [panel] = this.stage.panels;
    const outside = ({ x, y }) => x < 0 || y < 0 || x > panel.width || y > panel.height;
    const zoomed = memory.views.has(context.viewId);
    if (!zoomed && [...(panel.geometry?.vertices.values() ?? [])].some(outside)) this.stage.fit();
  }

  remember() {
    this.history.undo = [...this.history.undo.slice(1 - MOST_UNDONE), this.drawing];
    this.history.redo = [];
  }

  commit(drawing) {
    if (essence(drawing) === essence(this.drawing)) return;
    this.remember();
    this.adopt(drawing);
  }

  travel(from, to) {
    this.history[to].push(this.drawing);
    this.adopt(this.history[from].pop());
  }

  adopt(drawing) {
    const edit = Math.random().toString(36).slice(2);
    const deck = provisionalDeck(this.deck, this.drawing, drawing);
    Object.assign(this.history, { drawing, awaited: edit, sent: performance.now() });
    this.root.dataset.settled = false;
    this.host.send({ ...drawing, edit });
    this.display(deck, { graphId: edit, viewId: this.context.viewId }, false);
  }

  choose(chosen) {
    this.chosen = chosen;
    const { vertex, edge } = chosen;
    this.stage.select(vertex >= 0 ? { vertices: new Set([vertex]) } : edge >= 0 ? { edge } : null);
    const { undo, redo } = this.history;
    const enabled = { undo: undo.length, redo: redo.length, rename: vertex >= 0, reverse: edge >= 0, delete: (vertex ?? edge) >= 0 };
    for (const [name, control] of Object.entries(this.buttons)) control.disabled = !enabled[name];
  }

  say(text) {
    this.message.textContent = this.message.title = text;
    clearTimeout(this.silence);
    this.silence = setTimeout(() => (this.message.textContent = ""), 4000);
  }

  clicked({ vertex, arc, position }) {
    if (vertex !== undefined) return this.choose({ vertex });
    if (arc) return arc.origin >= 0 ? this.choose({ edge: arc.origin }) : this.join(arc.from, arc.to);
    if ((this.chosen.vertex ?? this.chosen.edge) >= 0) return this.choose({});
    const { vertices } = this.drawing;
    if (vertices.length >= MOST_VERTICES) return this.say("The canvas is full.");
    const label = freshLabel(vertices);
    this.commit({ ...this.drawing, vertices: [...vertices, { label, name: label, at: position.map(Math.round) }] });
  }

  // The vertex stays put while an arrow follows the pointer; where it is dropped decides between edge and move.
  dragged({ vertex, pointer, ended, shift }, panel) {
    if (shift) return false;
    const target = pointer.vertex;
    if (ended) {
      const inside = pointer.x > 0 && pointer.y > 0 && pointer.x < panel.width && pointer.y < panel.height;
      panel.explain({});
      panel.paintOverlay();
      if (target === undefined && inside) this.stage.move(panel.picture, vertex, pointer.position.map(Math.round), true);
      else if (target !== undefined && target !== vertex) this.join(vertex, target);
      return true;
    }
    const { vertices, radius } = panel.geometry;
    const from = vertices.get(vertex);
    const to = vertices.get(target) ?? { ...from, x: pointer.x, y: pointer.y };
    const style = { ...this.deck.palette.edges[target === undefined ? "plain" : "new"], mark: "" };
    const arrow = edgeShapes(curveBetween(from, to, 0, 0, radius), style, target === undefined, radius, this.stage.theme);
    const ghost = { kind: "box", ...to, corner: to.ry, stroke: this.stage.theme.muted, width: 1.5, dash: [3, 3] };
    panel.paintOverlay(target === vertex ? [] : target === undefined ? [...arrow, ghost] : arrow);
    panel.note.textContent =
      target === undefined ? `Drop here to move ${from.label}, or on a vertex to add an edge` : `${from.label} → ${to.label}`;
    return true;
  }

  commitPositions() {
    const vertices = this.drawing.vertices.map((vertex, v) => ({ ...vertex, at: this.stage.positions[v] }));
    this.commit({ ...this.drawing, vertices });
  }

  lacks(tail, head) {
    const { vertices, edges } = this.drawing;
    const present = edges.some(([u, v]) => u === tail && v === head);
    if (present) this.say(`${vertices[tail].name} → ${vertices[head].name} is there already.`);
    return !present;
  }

  join(tail, head) {
    if (this.lacks(tail, head)) this.commit({ ...this.drawing, edges: [...this.drawing.edges, [tail, head]] });
  }

  reverse(edge) {
    const [tail, head] = this.drawing.edges[edge];
    if (!this.lacks(head, tail)) return;
    this.commit({ ...this.drawing, edges: this.drawing.edges.with(edge, [head, tail]) });
    this.choose({ edge });
  }

  remove({ vertex, edge }) {
    const { drawing } = this;
    this.commit(vertex >= 0 ? withoutVertex(drawing, vertex) : { ...drawing, edges: drawing.edges.toSpliced(edge, 1) });
  }

  rename(vertex) {
    const [panel] = this.stage.panels;
    const { x, y } = panel.geometry.vertices.get(vertex);
    const old = this.drawing.vertices[vertex];
    const input = el("input", { className: "tw-rename", value: old.name, maxLength: 200, "aria-label": "New name" });
    Object.assign(input.style, { left: `${clamp(x, 60, panel.width - 60)}px`, top: `${y}px` });
    input.onkeydown = ({ key }) => {
      if (key === "Escape") input.value = old.name;
      if (key === "Escape" || key === "Enter") input.blur();
    };
    input.onblur = () => {
      const name = input.value.trim();
      input.remove();
      const { vertices } = this.drawing;
      if (!name || name === old.name || vertices[vertex]?.label !== old.label) return;
      if (vertices.some(({ label }, v) => label === name && v !== vertex)) return this.say(`There is a vertex ${name} already.`);
      this.commit({ ...this.drawing, vertices: vertices.with(vertex, { ...vertices[vertex], label: name, name }) });
    };
    panel.frame.append(input);
    input.focus();
    input.select();
  }
}
