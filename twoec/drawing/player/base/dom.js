// Building elements. Strings only ever become text nodes, so no label can turn into markup.

import { rounded } from "./values.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Loose} properties @param {(Node | string)[]} children
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role" || name === "list") element.setAttribute(name, value);
    else Reflect.set(element, name, value);
  }
  element.append(...children);
  return element;
}

/** @param {string} className @param {(Node | string)[]} children */
export const div = (className, ...children) => el("div", { className }, ...children);

/** @param {Node | string} text @param {string} title @param {(button: HTMLButtonElement) => unknown} action @param {Loose} properties */
export function button(text, title, action, properties = {}) {
  const made = el("button", { type: "button", title, ...properties }, text);
  made.onclick = () => action(made);
  return made;
}

/** @param {string} tag @param {Loose} attributes @param {(Node | string)[]} children */
export function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, typeof value === "number" ? rounded(value) : value);
  }
  element.append(...children);
  return element;
}

const ICONS = {
  back: "M15 5v14L6 12z",
  forward: "M9 5v14l9-7z",
  play: "M12 2a10 10 0 100 20 10 10 0 000-20zM9.5 7.5l7 4.5-7 4.5z",
  pause: "M7 5h4v14H7zM13 5h4v14h-4z",
};

/** @param {keyof ICONS} name */
export const icon = (name) =>
  svgElement("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svgElement("path", { d: ICONS[name] }));

/** @param {Event} event @param {string} selector */
export const isWithin = (event, selector) => event.target instanceof Element && event.target.closest(selector) !== null;

const coarsePointer = matchMedia("(pointer: coarse)");

export const isTouchScreen = () => coarsePointer.matches;

/** @param {Event} event */
export const isTyping = (event) =>
  isWithin(event, "input:not([type=range]), textarea, select, [role=slider], [role=grid], [role=radiogroup]");

/** @param {string} name @param {BlobPart} content @param {string} type */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
