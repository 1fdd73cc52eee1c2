// A sketch is the graph as the editor holds it: the server's version, after the operations that are on their way.
// Each vertex and edge has an id that no edit changes. app/shared/state/patches.py describes a patch.

import { letterOf } from "../base/pictures.js";

/** @typedef {{ id: number, name: string, label?: string, at: Point, floating?: boolean, cells: Record<string, string> }} Vertex */
/** @typedef {{ id: number, tail: number, head: number, cells: Record<string, string> }} Edge */
/** @typedef {{ vertices: Vertex[], edges: Edge[], start: number, viewId: string, applied: number, canUndo: boolean, canRedo: boolean, error?: string }} Sketch */
/** @typedef {{ vertices?: Loose[], edges?: Loose[], gone?: number[] }} Patch */
/** @typedef {Patch & { travel?: number, clear?: string, layout?: boolean, text?: string }} Operation */

export const newId = () => Math.floor(Math.random() * 2 ** 26) * 2 ** 26 + Math.floor(Math.random() * 2 ** 26);

/** What the picture shows of a sketch, as text that can be compared. @param {Sketch} sketch */
export const essence = ({ vertices, edges }) =>
  JSON.stringify([vertices.map(({ id, name, at }) => [id, name, at]), edges.map(({ tail, head }) => [tail, head])]);

/** @param {Sketch} sketch @param {Patch} patch @returns {Sketch} */
function patched(sketch, { gone = [], ...changes }) {
  const [vertices, edges] = /** @type {const} */ (["vertices", "edges"]).map((kind) => {
    const items = new Map(sketch[kind].map((item) => [item.id, /** @type {Loose} */ (item)]));
    for (const change of changes[kind] ?? []) {
      const item = items.get(change.id);
      if (item || change.isNew)
        items.set(change.id, { ...item, ...change, cells: { ...item?.cells, ...change.cells } });
    }
    return /** @type {any[]} */ ([...items.values()]).filter(({ id }) => !gone.includes(id));
  });
  const ids = new Set(vertices.map(({ id }) => id));
  return { ...sketch, vertices, edges: edges.filter(({ tail, head }) => ids.has(tail) && ids.has(head)) };
}

/**
 * Typed text, a new layout, and an undo of what the server has already confirmed show only once it answers.
 * @param {Sketch} sketch @param {Operation[]} operations @returns {Sketch}
 */
export function replayed(sketch, operations) {
  let [steps, cursor] = [[sketch], 0];
  for (const { travel, clear, ...patch } of operations) {
    const shown = steps[cursor] ?? sketch;
    if (travel) cursor += travel;
    else {
      const next = clear ? { ...shown, vertices: [], edges: [], viewId: clear } : patched(shown, patch);
      steps = [...(cursor < 0 ? [sketch] : steps.slice(0, cursor + 1)), next];
      cursor = steps.length - 1;
    }
  }
  const canRedo = cursor < steps.length - 1 || (steps.length === 1 && sketch.canRedo);
  return { ...(steps[cursor] ?? sketch), canUndo: cursor > 0 || sketch.canUndo, canRedo };
}

/** @param {Sketch} sketch */
export function freeLabel({ vertices }) {
  const taken = new Set(vertices.flatMap(({ label, name }) => [label, name]));
  const numeric = vertices.length > 0 && vertices.every(({ label, name }) => /^\d+$/.test(label ?? name));
  for (let i = 0; ; i++) {
    const label = numeric ? String(i + 1) : String.fromCharCode(97 + (i % 26)) + (Math.floor(i / 26) || "");
    if (!taken.has(label)) return label;
  }
}

/** The new sketch in the old colours, to show until the server has worked out the new ones. @param {Deck} deck @param {Sketch} before @param {Sketch} sketch @returns {Deck} */
export function provisionalDeck(deck, before, sketch) {
  const [panel] = deck.panels;
  const [numbers, rows, oldRows] = [sketch.vertices, sketch.edges, before.edges].map(
    (items) => new Map(items.map(({ id }, i) => [id, i])),
  );
  const plain = letterOf("plain", deck.themes.light);
  const survivors = (/** @type {number[]} */ vertices) =>
    vertices.flatMap((v) => numbers.get(before.vertices[v].id) ?? []);
  const numberOf = (/** @type {number} */ id) => numbers.get(id) ?? 0;
  const picture = {
    ...deck.pictures[0],
    nodes: sketch.vertices.map((_, id) => ({ id })),
    edges: sketch.edges.map(({ tail, head }, origin) => ({ from: numberOf(tail), to: numberOf(head), origin })),
  };
  const recoloured = {
    ...panel,
    roles: sketch.edges.map(({ id }) => panel.roles[oldRows.get(id) ?? -1] ?? plain).join(""),
    vertices: { start: [numberOf(sketch.start)] },
    groups: panel.groups.map((group) => ({ ...group, vertices: survivors(group.vertices) })),
  };
  const placement = {
    positions: sketch.vertices.map(({ at }) => at),
    floating: [...sketch.vertices.keys()].filter((v) => sketch.vertices[v].floating),
    aspect: sketch.viewId === before.viewId ? (deck.placement.aspect ?? 1) : 1,
  };
  const names = sketch.vertices.map(({ name }) => name);
  const edges = deck.edgeData?.edges.map((was) => rows.get(before.edges[was]?.id) ?? -1) ?? [];
  return {
    ...deck,
    titles: Object.fromEntries(survivors(Object.keys(deck.titles).map(Number)).map((v) => [v, names[v]])),
    edgeData: deck.edgeData && { ...deck.edgeData, edges },
    id: "provisional",
    pictures: [picture],
    panels: [recoloured],
    names,
    placement,
  };
}
