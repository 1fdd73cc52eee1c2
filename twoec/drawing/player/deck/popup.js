// The one box that floats over the player: a definition, the glossary or a menu.

import { el } from "../base/dom.js";
import { clamp } from "../base/values.js";

export class Popup {
  element = el("div", { className: "tw-popup", hidden: true, tabIndex: 0 });
  kind = "";
  /** @type {HTMLElement | null} */
  anchor = null;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
  }

  /** The keyboard's focus goes into the popup, and comes back when it closes. @param {HTMLElement} anchor @param {string} kind @param {(Node | string)[]} content */
  toggle(anchor, kind, ...content) {
    if (this.kind === kind) return this.close();
    this.open(anchor, kind, ...content);
    const first = /** @type {HTMLElement | null} */ (this.element.querySelector("input, select, button"));
    (first ?? this.element).focus({ preventScroll: true });
  }

  /** @param {HTMLElement} anchor @param {string} kind @param {(Node | string)[]} content */
  open(anchor, kind, ...content) {
    const { element } = this;
    Object.assign(this, { anchor, kind });
    element.replaceChildren(...content);
    element.dataset.kind = kind;
    element.hidden = false;
    element.style.left = "0";
    const [at, whole] = [anchor.getBoundingClientRect(), this.root.getBoundingClientRect()];
    const above = at.top > innerHeight / 2;
    element.style.left = `${clamp(at.left - whole.left, 0, whole.width - element.offsetWidth - 4)}px`;
    element.style.top = `${above ? at.top - whole.top - element.offsetHeight - 4 : at.bottom - whole.top + 4}px`;
  }

  close() {
    if (this.element.contains(document.activeElement)) this.anchor?.focus({ preventScroll: true });
    this.element.hidden = true;
    this.kind = "";
  }
}
