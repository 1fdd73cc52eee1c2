// Drawing a graph. An edit shows at once and goes to the server as an operation; the server answers with the colours.

import { button, div, el, isTouchScreen } from "../base/dom.js";
import { endsOf } from "../base/pictures.js";
import { cheapest, clamp } from "../base/values.js";
import { Player } from "../deck/player.js";
import { positionAt } from "../layout/board.js";
import { dotAt, gapBetween, isInView, lineThrough } from "../layout/geometry.js";
import { band, ringAround } from "../picture/decorations.js";
import { unzoomed } from "../picture/scene.js";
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
  /** The answer's sketch, after the operations that the server has yet to answer. */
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
    this.stage.hooks.doubleClick = ({ vertex }) => this.rename(vertex);
    this.stage.hooks.drag = (vertex, over, ended) => this.dragged(vertex, over, ended);
    this.stage.hooks.keys = KEYS;
    this.stage.element.addEventListener("pointerdown", () => {
      this.leftBox = document.activeElement?.closest(TEXT_BOX) ?? null;
    });
    this.root.classList.add("tw-editor");
    this.bar.prepend(div("tw-tools", ...Object.values(this.buttons)));
    this.title.replaceWith(this.message);
    const hints = gestures().map(([verb, rest]) => el("span", {}, el("b", {}, verb), ` ${rest}`));
    this.root.append(div("tw-gestures", ...hints), this.cells);
  }

  get view() {
    return this.stage.panels[0];
  }

  /** The editor never zooms by itself. */
  subjectOf() {
    return [];
  }

  makeTools() {
    const clear = () => this.sketch.vertices.length && this.commit({ clear: String(newId()) });
    return [
      button("Clear", "Start from an empty canvas", clear),
      button("Auto layout", "Place the vertices automatically", () => this.commit({ layout: true })),
      ...super.makeTools().filter((tool) => !["Terms", "Present"].includes(tool.textContent)),
    ];
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.key === "Escape") this.choose({});
    const isShortcut = super.key(event);
    if (isShortcut && document.activeElement === this.view.frame) this.view.showCursor();
    return isShortcut;
  }

  /** @param {KeyboardEvent} event */
  shortcuts(event) {
    const [{ undo, redo, reverse, delete: remove }, isInPicture] = [this.buttons, event.target === this.view.frame];
    return {
      ...super.shortcuts(event),
      "ctrl+z": () => (event.shiftKey ? redo : undo).click(),
      "ctrl+y": () => redo.click(),
      delete: () => remove.click(),
      backspace: () => remove.click(),
      r: () => reverse.click(),
      f2: () => this.rename((isInPicture ? this.view.cursor.hit.vertex : undefined) ?? this.chosen.vertex),
      n: isInPicture && (() => this.addInFreeSpot()),
      c: isInPicture && (() => this.joinToCursor()),
    };
  }

  moved() {
    this.edit({});
  }

  /** @param {Deck} deck @param {Context} context @param {Sketch} sketch @param {boolean} isEarly The deck has only the colours, and the rest of the page will follow. */
  receive(deck, context, sketch, isEarly) {
    if (sketch.error && sketch.applied !== this.answer.sketch?.applied) this.say(sketch.error);
    this.answer = { deck, context, sketch };
    const isAnswered = this.catchUp();
    Object.assign(this.root.dataset, { recoloured: isAnswered, settled: isAnswered && !isEarly });
  }

  /** Shows the server's answer with the pending operations, and returns whether none is pending. What is selected stays so, by its id. */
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

  /** Fixes the vertices where they are on the screen. */
  hold() {
    const { picture, arrangement } = this.view.scene;
    if (picture) this.stage.board.hold(picture, this.stage.roomOf(this.view), arrangement);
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
    this.catchUp();
  }

  /** @param {{ vertex?: number, edge?: number }} chosen */
  choose(chosen) {
    this.chosen = chosen;
    const { vertex, edge } = chosen;
    const [isVertex, isEdge] = [vertex !== undefined, edge !== undefined];
    this.stage.select(vertex !== undefined ? { vertices: new Set([vertex]) } : isEdge ? { edge } : null);
    this.offerFor(vertex);
    this.showCells();
    const { undo, redo, rename, reverse, delete: remove } = this.buttons;
    [undo.disabled, redo.disabled] = [!this.sketch.canUndo, !this.sketch.canRedo];
    [rename.disabled, reverse.disabled, remove.disabled] = [!isVertex, !isEdge, !isVertex && !isEdge];
  }

  /** Shows the data of what is selected, as boxes to type in. A box that is being typed in is left alone. */
  showCells() {
    const { vertex = -1, edge = -1 } = this.chosen;
    const [kind, item] = vertex >= 0 ? ["vertices", this.sketch.vertices[vertex]] : ["edges", this.sketch.edges[edge]];
    if (item && this.cells.contains(document.activeElement) && this.cells.dataset.id === String(item.id)) return;
    // A graph without columns is offered a first one.
    const cells =
      item && (Object.keys(item.cells).length ? item.cells : { [kind === "edges" ? "weight" : "note"]: "" });
    const fields = Object.entries(cells ?? {}).map(([name, value]) => {
      const input = el("input", { value });
      input.onchange = () => this.edit({ [kind]: [{ id: item.id, cells: { [name]: input.value } }] });
      return el("label", {}, name, input);
    });
    this.cells.dataset.id = String(item?.id);
    this.cells.replaceChildren(...fields);
  }

  /** @param {string} text */
  say(text) {
    this.message.textContent = text;
    clearTimeout(this.silence);
    this.silence = setTimeout(() => this.message.replaceChildren(), 4000);
  }

  /** @param {Hit} hit */
  clicked({ vertex, row, x, y }) {
    const [{ picture }, { leftBox }] = [this.view.scene, this];
    this.leftBox = null;
    // A click that leaves a text box applies its text, and edits nothing. A tap alone may leave the focus there.
    leftBox?.blur();
    if (vertex !== undefined) return this.choose({ vertex });
    if (row !== undefined && picture.origin[row] >= 0) return this.choose({ edge: picture.origin[row] });
    if (leftBox) return this.choose({});
    if (row !== undefined) return this.join(...endsOf(picture, row));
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

  /** Adds a vertex as far as can be from the others and from the border. */
  addInFreeSpot() {
    const { size, drawing, scene } = this.view;
    const [{ width, height }, others] = [size, drawing?.vertices ?? scene.points.map((point) => dotAt(point, 3))];
    /** Steps of these two sizes spread the spots evenly. @type {(_: unknown, i: number) => Point} */
    const spot = (_, i) => [
      40 + ((0.3 + i * 0.7549) % 1) * (width - 80),
      40 + ((0.3 + i * 0.5698) % 1) * (height - 120),
    ];
    const roomAt = (/** @type {Point} */ [x, y]) => {
      const border = 2 * Math.min(x, y, width - x, height - y);
      return Math.min(border, 160, ...others.map((other) => gapBetween({ x, y, rx: 0, ry: 0 }, other)));
    };
    this.add(cheapest(Array.from({ length: 300 }, spot), (point) => -roomAt(point)) ?? [0, 0]);
    this.view.cursor.goTo(this.sketch.vertices.length - 1);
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
    const [from, { theme, naming }] = [view.boxOf(vertex), this.stage];
    if (ended || !from) {
      view.explain({});
      view.paintOverlay();
      if (target === undefined && isInView([x, y], view.size, 1)) view.moveVertex(vertex, [x, y], true);
      else if (target !== undefined && target !== vertex) this.join(vertex, target);
      return;
    }
    const to = (target !== undefined && view.boxOf(target)) || { ...from, x, y };
    const stroke = target === undefined ? theme.muted : theme.blue;
    view.paintOverlay([band(lineThrough([from, to]), stroke, 2), ringAround(to, 0, stroke, 2.5)]);
    view.note.textContent =
      target === undefined
        ? `Drop here to move ${naming.full(vertex)}, or on a vertex to add an edge`
        : `${naming.full(vertex)} → ${naming.full(target)}`;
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
