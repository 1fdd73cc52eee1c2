// What stands under the pictures: the legend, the caption and the pseudocode.

import { clamp, div, el } from "../base/dom.js";
import { richText } from "../base/rich-text.js";
import { legendItems } from "../export/swatches.js";

const CODE_LINES = 5;
const MOST_MEASURED = 120;

/** Makes a box at least as tall as the tallest of its contents, so that the pictures do not jump. @param {HTMLElement} box @param {(Node | string)[][]} contents */
function reserve(box, contents) {
  const copies = contents.map((content) => div(box.className, ...content));
  const stack = div("tw-measuring", ...copies);
  stack.style.width = `${box.clientWidth}px`;
  box.after(stack);
  box.style.setProperty("--tw-tallest", `${Math.max(...copies.map((copy) => copy.offsetHeight)) + 1}px`);
  stack.remove();
}

export class Story {
  legend = div("tw-legend");
  caption = el("div", { className: "tw-caption", "aria-live": "polite", "aria-atomic": "true", tabIndex: 0 });
  code = div("tw-code");
  element = div("tw-story", this.caption, this.code);

  /** @param {import("../picture/stage.js").Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  /** @param {LegendEntry[]} entries */
  legendFor(entries) {
    const { theme, naming, deck } = this.stage;
    return legendItems(entries, theme, naming, deck.options);
  }

  /** @param {Step[]} all */
  makeRoomFor(all) {
    const steps = all.slice(0, MOST_MEASURED);
    this.element.hidden = !steps.some(({ caption }) => caption.length);
    this.code.hidden = !Object.keys(this.stage.deck.pseudocode).length;
    const wordiest = steps.map(({ legend }) => legend).sort((a, b) => legendLength(b) - legendLength(a));
    reserve(
      this.legend,
      wordiest.slice(0, 2).map((entries) => this.legendFor(entries)),
    );
    reserve(
      this.caption,
      steps.map(({ caption }) => richText(caption, this.stage.plainNames)),
    );
  }

  /** @param {Shown} step @param {LegendEntry[]} legend */
  show({ caption, line }, legend) {
    this.legend.replaceChildren(...this.legendFor(legend));
    const words = richText(caption, this.stage.naming);
    // A screen reader would hear the same caption again after every resize.
    if (div("", ...richText(caption, this.stage.naming)).innerHTML !== this.caption.innerHTML)
      this.caption.replaceChildren(...words);
    const lines = Object.entries(this.stage.deck.pseudocode);
    const first = clamp(lines.findIndex(([key]) => key === line) - 2, 0, Math.max(0, lines.length - CODE_LINES));
    this.code.replaceChildren(
      ...lines.slice(first, first + CODE_LINES).map(([key, text]) => div(key === line ? "tw-current" : "", text)),
    );
  }
}

/** @param {LegendEntry[]} entries */
const legendLength = (entries) => entries.reduce((sum, { text, edge }) => sum + text.length + (edge ? 9 : 7), 0);
