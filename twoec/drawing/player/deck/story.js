// What stands under the pictures: the legend, the caption and the pseudocode.

import { div, el } from "../base/dom.js";
import { richText } from "../base/rich-text.js";
import { clamp } from "../base/values.js";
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

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  /** @param {Step[]} all */
  makeRoomFor(all) {
    const steps = all.slice(0, MOST_MEASURED);
    this.element.hidden = !steps.some(({ caption }) => caption.length);
    this.code.hidden = !Object.keys(this.stage.deck.pseudocode).length;
    const wordiest = steps.map(({ legend }) => legend).sort((a, b) => legendLength(b) - legendLength(a));
    const legends = wordiest.slice(0, 2).map((entries) => legendItems(entries, this.stage));
    const captions = steps.map(({ caption }) => richText(caption, this.stage.plainNames));
    reserve(this.legend, legends);
    reserve(this.caption, captions);
  }

  /** @param {Shown} step @param {LegendEntry[]} legend */
  show({ caption, line }, legend) {
    this.legend.replaceChildren(...legendItems(legend, this.stage));
    const words = div("", ...richText(caption, this.stage.naming));
    // A screen reader would hear the same caption again after every resize.
    if (words.innerHTML !== this.caption.innerHTML) this.caption.replaceChildren(...words.childNodes);
    const lines = Object.entries(this.stage.deck.pseudocode);
    const first = clamp(lines.findIndex(([key]) => key === line) - 2, 0, Math.max(0, lines.length - CODE_LINES));
    this.code.replaceChildren(
      ...lines.slice(first, first + CODE_LINES).map(([key, text]) => div(key === line ? "tw-current" : "", text)),
    );
  }
}

/** @param {LegendEntry[]} entries */
const legendLength = (entries) => entries.reduce((sum, { text, edge }) => sum + text.length + (edge ? 9 : 7), 0);
