// Finding one's way in a large picture: a search box and a choice of what to show or to colour by.

import { div, el } from "../base/dom.js";
import { plainText } from "../base/rich-text.js";
import { isLarge } from "../picture/compose.js";

const FEWEST_VERTICES = 30;
const MOST_OFFERED = 12;
const FIND = "Find a vertex";
const BY = "by ";
let lists = 0;

export class Finder {
  suggestions = el("datalist", { id: `tw-names-${lists++}` });
  box = el("input", { type: "search", placeholder: FIND, "aria-label": FIND, list: this.suggestions.id });
  filter = el("select", { "aria-label": "Show" });
  element = div("tw-finder", this.filter, this.box, this.suggestions);

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    const { stage } = player;
    this.stage = stage;
    this.box.oninput = () => {
      this.box.setCustomValidity("");
      this.suggestions.replaceChildren(...this.matches().map((v) => el("option", { value: stage.naming.withId(v) })));
    };
    this.box.onchange = () => {
      const [vertex] = this.matches();
      if (vertex !== undefined) return player.found(vertex);
      this.box.setCustomValidity(this.box.value.trim() ? "No vertex that is drawn has this name." : "");
      this.box.reportValidity();
    };
    this.filter.onchange = () => {
      const { value } = this.filter;
      [stage.only, stage.column] = value.startsWith(BY) ? ["", value.slice(BY.length)] : [value, ""];
      player.refresh();
    };
  }

  /** The vertices whose names hold the typed text. An exact match comes first. */
  matches() {
    const [wanted, { naming, first }] = [this.box.value.trim().toLowerCase(), this.stage];
    const spellings = (/** @type {number} */ v) =>
      [naming.names[v] ?? "", naming.of(v), naming.full(v), naming.withId(v)].map((name) => name.toLowerCase());
    const near = wanted ? first.ids.filter((v) => spellings(v).some((name) => name.includes(wanted))) : [];
    return [...new Set([...near.filter((v) => spellings(v).includes(wanted)), ...near])].slice(0, MOST_OFFERED);
  }

  /** @param {Panel[]} panels @param {LegendEntry[]} legend */
  show(panels, legend) {
    const { stage } = this;
    const [{ groups, groupedBy }] = panels;
    const columns = (stage.deck.edgeData?.columns ?? []).map(({ name }) => [BY + name, `Colour by ${name}`]);
    const roles = legend.flatMap(({ edge, text, shortcut }) => (edge && !shortcut ? [[edge, `Only: ${text}`]] : []));
    const tags = groups.slice(0, MOST_OFFERED).map(({ tag }) => plainText(tag, stage.naming));
    const named = tags.flatMap((tag, i) => (groupedBy || tag ? [[`group ${i}`, `Only: ${groupedBy} ${tag}`]] : []));
    const choices = isLarge(stage.first)
      ? [["", "Show everything"], ...columns, ...roles, ...named]
      : [["", "Colour by…"], ...columns];
    this.box.hidden = stage.first.ids.length < FEWEST_VERTICES;
    this.filter.hidden = choices.length < 2;
    this.element.hidden = this.box.hidden && this.filter.hidden;
    if (!choices.some(([value]) => value === stage.only)) stage.only = "";
    const chosen = stage.only || BY + stage.column;
    this.filter.replaceChildren(...choices.map(([value, text]) => new Option(text, value, false, value === chosen)));
  }
}
