// The data of the selected vertex or edge, as boxes to type in.

import { el } from "../base/dom.js";

/** A graph without columns is offered a `first` one. @param {Record<string, string>} cells @param {string} first @param {(cells: Record<string, string>) => void} change */
export function cellsOf(cells, first, change) {
  return Object.entries(Object.keys(cells).length ? cells : { [first]: "" }).map(([name, value]) => {
    const input = el("input", { value, onchange: () => change({ [name]: input.value }) });
    return el("label", {}, name, input);
  });
}
