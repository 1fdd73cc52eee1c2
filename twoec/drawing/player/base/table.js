// A step's table of figures, for the player and for the handout.

import { el } from "./dom.js";

/** The table's element in a list, which is empty if the step has no table. @param {Step["table"]} table */
export function tableBeside(table) {
  if (!table) return [];
  const [columns, ...rows] = table.rows;
  const head = el("tr", {}, ...columns.map((text) => el("th", { scope: "col" }, text)));
  const body = rows.map(([name, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, name), ...cells.map((text) => el("td", {}, text))),
  );
  return [el("table", { className: "tw-table" }, el("caption", {}, table.title), head, ...body)];
}
