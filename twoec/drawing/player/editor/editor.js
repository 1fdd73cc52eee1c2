// Drawing a graph. An edit shows at once and goes to the server as an operation; the server answers with the colours.

import { button, clamp, div, el, isTouchScreen } from "../base/dom.js";
import { Player } from "../deck/player.js";
import { positionAt } from "../layout/board.js";
import { gapBetween } from "../layout/geometry.js";
import { unzoomed } from "../picture/scene.js";
import { cornerOf } from "../picture/styling.js";
import { cellsOf } from "./cells.js";
import { outbox } from "./outbox.js";
import { essence, freeLabel, newId, provisionalDeck, replayed } from "./sketch.js";

/** @typedef {import("./sketch.js").Sketch} Sketch */
/** @typedef {{ graphId: string, viewId: string }} Context */

const MOST_VERTICES = 2000;
// A menu is a text box too, but a click dismisses it only while its list is open.
const TEXT_BOX =
  "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file], [role=combobox][aria-expanded=false])";
const gestures = () => [
  [isTouchScreen() ? "Tap" : "Click", "empty space to add a vertex"],
  ["Drag", "a vertex onto another for an edge, or to move it"],
  ...(isTouchScreen() ? [] : [["Tab", "to the picture for its keys"]]),
];
const KEYS =
  "N: new vertex · Arrows: move · Enter: select · C: edge from the selected vertex to this one · E: next edge · Shift+arrows: shift the vertex · F2, R, Delete";

export class Editor extends Player {
  /** @type {{ vertex?: number, edge?: number }} */
  chosen = {};
  /** What the server last sent. */
  answer = /** @type {{ deck: Deck, context: Context, sketch: Sketch }} */ ({});
  /** That sketch, after the operations that the server has yet to answer. */
  sketch = /** @type {Sketch} */ (/** @type {unknown} */ ({ vertices: [], edges: [] }));
  cells = div("tw-cells");
  /** The text box that had the focus when the pointer went down. @type {HTMLElement | null} */
  leftBox = null;
  message = el("div", { className: "tw-message", role: "status" });
  buttons = {
    undo: button("Undo", "Ctrl+Z", () => this.commit({ travel: -1 })),
    redo: button("Redo", "Ctrl+Y", () => this.commit({ travel: 1 })),
    rename: button("Rename", "Rename the selected vertex (double click, or F2)", () => this.rename(this.chosen.vertex)),
    reverse: button("Reverse", "Turn the selected edge around (R)", () => this.reverse(this.chosen.edge)),
    delete: button("Delete", "Delete what is selected (Delete)", () => this.remove(this.chosen)),
  };

  /** @param {Element} parent @param {import("../deck/player.js").Host} host */
  constructor(parent, host) {
    super(parent, host);
    this.stage.hooks = {
      click: (hit) => this.clicked(hit),
      doubleClick: ({ vertex }) => this.rename(vertex),
      drag: (vertex, over, ended) => this.dragged(vertex, over, ended),
      moved: () => this.edit({}),
      keys: KEYS,
    };
    this.stage.element.addEventListener("pointerdown", () => {
      this.leftBox = document.activeElement?.closest(TEXT_BOX) ?? null;
    });
    this.root.classList.add("tw-editor");
    this.bar.prepend(div("tw-tools", ...Object.values(this.buttons)));
    this.title.replaceWith(this.message);
    this.root.append(
      div("tw-gestures", ...gestures().map(([verb, rest]) => el("span", {}, el("b", {}, verb), ` ${rest}`))),
      this.cells,
    );
  }

  get view() {
    return this.stage.panels[0];
  }

  /** The whole graph is what is being edited. */
  subjectOf() {
    return [];
  }

  makeTools() {
    return [
      button(
        "Clear",
        "Start from an empty canvas",
        () => this.sketch.vertices.length && this.commit({ clear: String(newId()) }),
      ),
      button("Auto layout", "Place the vertices automatically", () => this.commit({ layout: true })),
      ...super.makeTools().filter((tool) => !["Terms", "Present"].includes(tool.textContent)),
    ];
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { undo, redo, reverse, delete: remove } = this.buttons;
    /** @type {Record<string, { click(): void }>} */
    const shortcuts =
      event.ctrlKey || event.metaKey
        ? { z: event.shiftKey ? redo : undo, y: redo }
        : {
            delete: remove,
            backspace: remove,
            r: reverse,
            f2: { click: () => this.rename(this.atCursor() ?? this.chosen.vertex) },
          };
    if (event.target === this.view.frame && !event.ctrlKey && !event.metaKey) {
      Object.assign(shortcuts, { n: { click: () => this.addInFreeSpot() }, c: { click: () => this.joinToCursor() } });
    }
    if (event.key === "Escape") this.choose({});
    const shortcut = shortcuts[event.key.toLowerCase()];
    if (!shortcut) return super.key(event);
    event.preventDefault();
    shortcut.click();
    if (document.activeElement === this.view.frame) this.view.showCursor();
  }

  /** @param {Deck} deck @param {Context} context @param {Sketch} sketch @param {boolean} isEarly It has only the colours, and the rest of the page will follow. */
  receive(deck, context, sketch, isEarly) {
    if (sketch.error && sketch.applied !== this.answer.sketch?.applied) this.say(sketch.error);
    this.answer = { deck, context, sketch };
    const isAnswered = this.catchUp();
    Object.assign(this.root.dataset, { recoloured: isAnswered, settled: isAnswered && !isEarly });
  }

  /** Returns whether the server has answered every operation. What is selected stays so, by its id. */
  catchUp() {
    const [before, { deck, context, sketch }] = [this.sketch, this.answer];
    const pending = outbox.after(sketch.applied);
    this.sketch = replayed(sketch, pending);
    const { vertices, edges, viewId } = this.sketch;
    const isChanged = !this.isLoaded || essence(before) !== essence(this.sketch);
    if (!pending.length && (isChanged || deck.id !== this.deck.id)) this.load(deck, context);
    else if (isChanged) {
      const [colours, coloured] = this.isLoaded ? [this.deck, before] : [deck, sketch];
      this.load(provisionalDeck(colours, coloured, this.sketch), { graphId: String(newId()), viewId });
    }
    if (!this.stage.board.floating.size) this.hold();
    const place = (/** @type {{ id: number }[]} */ items, /** @type {{ id: number } | undefined} */ item) =>
      new Map(items.map(({ id }, i) => [id, i])).get(item?.id ?? -1);
    const { vertex = -1, edge = -1 } = this.chosen;
    this.choose({ vertex: place(vertices, before.vertices[vertex]), edge: place(edges, before.edges[edge]) });
    return !pending.length;
  }

  hold() {
    const { picture, arrangement } = this.view.scene;
    const { board } = this.stage;
    if (picture && board.held?.frame !== arrangement.frame)
      board.hold(picture, this.stage.roomOf(this.view), arrangement);
  }

  /** Sends a patch, with the places that the screen has given the vertices, so that the edit moves none. @param {import("./sketch.js").Patch} patch */
  edit({ vertices = [], ...rest }) {
    this.hold();
    const { positions, floating } = this.stage.board;
    const moves = this.sketch.vertices.flatMap(({ id, at }, v) =>
      String(at) === String(positions[v]) ? [] : [{ id, at: positions[v], floating: floating.has(v) }],
    );
    this.commit({ ...rest, vertices: [...moves, ...vertices] });
  }

  /** @param {import("./sketch.js").Operation} operation */
  commit(operation) {
    Object.assign(this.root.dataset, { recoloured: false, settled: false });
    outbox.add(operation, this.host.send);
    this.stage.isSending = true;
    this.catchUp();
    this.stage.isSending = false;
  }

  /** @param {{ vertex?: number, edge?: number }} chosen */
  choose(chosen) {
    this.chosen = chosen;
    const { vertex, edge } = chosen;
    const [isVertex, isEdge] = [vertex !== undefined, edge !== undefined];
    this.stage.select(vertex !== undefined ? { vertices: new Set([vertex]) } : isEdge ? { edge } : null);
    this.offerFor(vertex);
    this.showCells();
    /** @type {Loose} */
    const enabled = {
      undo: this.sketch.canUndo,
      redo: this.sketch.canRedo,
      rename: isVertex,
      reverse: isEdge,
      delete: isVertex || isEdge,
    };
    for (const [name, control] of Object.entries(this.buttons)) control.disabled = !enabled[name];
  }

  /** A cell that is being typed in is left alone. */
  showCells() {
    const { vertex = -1, edge = -1 } = this.chosen;
    const [kind, item] = vertex >= 0 ? ["vertices", this.sketch.vertices[vertex]] : ["edges", this.sketch.edges[edge]];
    if (item && this.cells.contains(document.activeElement) && this.cells.dataset.id === String(item.id)) return;
    const change = (/** @type {Loose} */ cells) => this.edit({ [kind]: [{ id: item.id, cells }] });
    this.cells.dataset.id = String(item?.id);
    this.cells.replaceChildren(...(item ? cellsOf(item.cells, kind === "edges" ? "weight" : "note", change) : []));
  }

  /** @param {string} text */
  say(text) {
    this.message.textContent = text;
    clearTimeout(this.silence);
    this.silence = setTimeout(() => this.message.replaceChildren(), 4000);
  }

  /** @param {Hit} hit */
  clicked({ vertex, row, x, y }) {
    const { ids, tail, head, origin } = this.view.scene.picture;
    const { leftBox } = this;
    this.leftBox = null;
    // A click that leaves a text box applies its text, and edits nothing. A tap alone may leave the focus there.
    leftBox?.blur();
    if (vertex !== undefined) return this.choose({ vertex });
    if (row !== undefined && origin[row] >= 0) return this.choose({ edge: origin[row] });
    if (leftBox) return this.choose({});
    if (row !== undefined) return this.join(ids[tail[row]], ids[head[row]]);
    if ((this.chosen.vertex ?? this.chosen.edge) !== undefined) return this.choose({});
    return this.view.isWorkable ? this.add([x, y]) : this.view.zoom([x, y], 3);
  }

  /** @param {Point} at */
  add(at) {
    if (this.sketch.vertices.length >= MOST_VERTICES) return this.say("The canvas is full.");
    const { arrangement } = this.view.scene;
    const place = positionAt(unzoomed(at, arrangement, this.view.view), arrangement.frame);
    this.edit({ vertices: [{ id: newId(), isNew: true, name: freeLabel(this.sketch), at: place }] });
  }

  /** As far as can be from the others and from the border. */
  addInFreeSpot() {
    const [{ width, height }, others] = [
      this.view.size,
      this.view.drawing?.vertices ?? this.view.scene.points.map(([x, y]) => ({ x, y, rx: 3, ry: 3 })),
    ];
    const spots = Array.from({ length: 300 }, (_, i) => {
      const box = {
        x: 40 + ((0.3 + i * 0.7549) % 1) * (width - 80),
        y: 40 + ((0.3 + i * 0.5698) % 1) * (height - 120),
        rx: 0,
        ry: 0,
      };
      const border = 2 * Math.min(box.x, box.y, width - box.x, height - box.y);
      return { ...box, room: Math.min(border, 160, ...others.map((other) => gapBetween(box, other))) };
    });
    const { x, y } = spots.reduce((best, spot) => (spot.room > best.room ? spot : best));
    this.add([x, y]);
    this.view.cursor.goTo(this.sketch.vertices.length - 1);
  }

  /** The vertex that the keyboard is at, such as a new one. */
  atCursor() {
    return document.activeElement === this.view.frame ? this.view.cursor.hit.vertex : undefined;
  }

  /** The selection moves on to the head, so that a path takes one key for each edge. */
  joinToCursor() {
    const [tail, head] = [this.chosen.vertex, this.view.cursor.hit.vertex];
    if (tail === undefined || head === undefined || tail === head) {
      return this.say("Select a vertex with Enter, move to another, then press C.");
    }
    this.join(tail, head);
    this.choose({ vertex: head });
  }

  /** The vertex stays put while a line follows the pointer; where it is dropped decides between edge and move. @param {number} vertex @param {Hit} over @param {boolean} ended */
  dragged(vertex, { vertex: target, x, y }, ended) {
    const { view } = this;
    const [from, { width, height }, { theme, naming }] = [view.boxOf(vertex), view.size, this.stage];
    if (ended || !from) {
      view.explain({});
      view.paintOverlay();
      if (target === undefined && x > 0 && y > 0 && x < width && y < height) view.moveVertex(vertex, [x, y], true);
      else if (target !== undefined && target !== vertex) this.join(vertex, target);
      return true;
    }
    const to = (target !== undefined && view.boxOf(target)) || { ...from, x, y };
    const stroke = target === undefined ? theme.muted : theme.blue;
    const curve = { x1: from.x, y1: from.y, cx: from.x, cy: from.y, x2: to.x, y2: to.y };
    view.paintOverlay([
      { kind: "band", curve, stroke, width: 2 },
      { kind: "ring", box: to, corner: cornerOf(to), stroke, width: 2.5 },
    ]);
    view.note.textContent =
      target === undefined
        ? `Drop here to move ${naming.full(vertex)}, or on a vertex to add an edge`
        : `${naming.full(vertex)} → ${naming.full(target)}`;
    return true;
  }

  /** @param {number} from @param {number} to */
  join(from, to) {
    const [tail, head] = [from, to].map((v) => this.sketch.vertices[v]);
    if (this.sketch.edges.some((edge) => edge.tail === tail.id && edge.head === head.id))
      return this.say(`${tail.name} → ${head.name} is there already. For a second one, type it in the edge list.`);
    this.edit({ edges: [{ id: newId(), isNew: true, tail: tail.id, head: head.id }] });
  }

  /** @param {number | undefined} edge */
  reverse(edge) {
    const { id, tail, head } = this.sketch.edges[edge ?? -1] ?? {};
    if (id) this.edit({ edges: [{ id, tail: head, head: tail }] });
  }

  /** @param {{ vertex?: number, edge?: number }} chosen */
  remove({ vertex, edge = 0 }) {
    this.edit({ gone: [vertex === undefined ? this.sketch.edges[edge].id : this.sketch.vertices[vertex].id] });
  }

  /** @param {number | undefined} vertex */
  rename(vertex) {
    const { view } = this;
    const box = view.boxOf(vertex ?? -1);
    if (vertex === undefined || !box) return;
    const [old, back] = [this.sketch.vertices[vertex], document.activeElement === view.frame ? view.frame : this.root];
    const input = el("input", { className: "tw-rename", value: old.name, maxLength: 200, "aria-label": "New name" });
    Object.assign(input.style, { left: `${clamp(box.x, 60, view.size.width - 60)}px`, top: `${box.y}px` });
    input.onpointerdown = (event) => event.stopPropagation();
    input.onkeydown = ({ key }) => {
      if (key === "Escape") input.value = old.name;
      if (key === "Escape" || key === "Enter") back.focus({ preventScroll: true });
    };
    input.onblur = () => {
      const name = input.value.trim();
      input.remove();
      if (!name || name === old.name) return;
      if (this.sketch.vertices.some((other) => other.id !== old.id && [other.label, other.name].includes(name)))
        return this.say(`There is a vertex ${name} already.`);
      this.edit({ vertices: [{ id: old.id, name }] });
    };
    view.frame.append(input);
    input.focus();
    input.select();
  }
}
