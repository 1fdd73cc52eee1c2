// The keyboard's way around a picture: a cursor that moves from vertex to vertex and along their edges.

import { cheapest } from "../base/values.js";

export const CURSOR_KEYS =
  "Arrows: move · E: next edge · Enter: choose · Shift+arrows: shift the vertex · + − 0: zoom · Esc: leave";

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Cursor {
  place = 0;
  /** @type {number | undefined} */
  row = undefined;

  /** @param {PanelView} view */
  constructor(view) {
    this.view = view;
  }

  /** @returns {Hit} */
  get hit() {
    const { picture, points } = this.view.scene;
    if (!(this.place in points)) this.place = 0;
    if (picture.tail[this.row ?? -1] !== this.place) this.row = undefined;
    const [x, y] = points[this.place] ?? [0, 0];
    return this.row === undefined ? { vertex: picture.ids[this.place], x, y } : { row: this.row, x, y };
  }

  /** @param {number} vertex */
  goTo(vertex) {
    this.place = this.view.scene.picture.place.get(vertex) ?? 0;
    this.row = undefined;
  }

  /** Moves to the nearest vertex that way, preferring those straight ahead. @param {Point} direction */
  step([dx, dy]) {
    const { points } = this.view.scene;
    const [x, y] = points[this.place];
    const costOf = (/** @type {number} */ place) => {
      const [px, py] = [points[place][0] - x, points[place][1] - y];
      return px * dx + py * dy > 0 ? px * dx + py * dy + 2.5 * Math.abs(px * dy - py * dx) : Infinity;
    };
    this.place = cheapest(points.keys(), costOf) ?? this.place;
    this.row = undefined;
  }

  /** Goes through the edges that leave the vertex, and back to the vertex. @param {number} by */
  nextEdge(by) {
    const { tail } = this.view.scene.picture;
    const stops = [undefined, ...[...tail.keys()].filter((e) => tail[e] === this.place)];
    this.row = stops.at((stops.indexOf(this.row) + by) % stops.length);
  }

  /** Whether the key was one of the cursor's. @param {KeyboardEvent} event */
  press({ key, shiftKey }) {
    const { view, hit } = this;
    const { ids } = view.scene.picture;
    const arrow = ARROWS[key];
    if (!ids.length) return false;
    if (arrow && shiftKey) view.moveVertex(ids[this.place], [hit.x + 16 * arrow[0], hit.y + 16 * arrow[1]], true);
    else if (arrow) this.step(arrow);
    // These two keys reach a vertex that the arrows pass by.
    else if (key === "." || key === ",") this.goTo(ids.at((this.place + (key === "." ? 1 : -1)) % ids.length) ?? 0);
    else if (key.toLowerCase() === "e") this.nextEdge(shiftKey ? -1 : 1);
    else if (key === "Enter" || key === " ") view.stage.click(hit, view);
    else if (key === "+" || key === "=" || key === "-") view.zoom([hit.x, hit.y], key === "-" ? 1 / 1.5 : 1.5);
    else if (key === "0") view.stage.fit();
    else return false;
    return true;
  }
}
