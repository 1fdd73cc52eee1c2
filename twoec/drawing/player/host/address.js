// Keeps the address bar a link to what is on the screen. See app/shared/browser/address.py for what the server adds.
//
// The whole link is in the fragment, which a browser sends with no request and in no Referer.

import { button, div, el } from "../base/dom.js";
import { Lesson } from "../lesson/lesson.js";

/** @type {Set<import("../deck/player.js").Player>} */
export const mounted = new Set();

const field = el("input", { readOnly: true, "aria-label": "Link", onfocus: () => field.select() });

class Address {
  /** What the fragment said when the page was loaded. The server reads a query by itself. */
  given = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  /** @type {{ path: string, parameters: URLSearchParams } | null} */
  opening = {
    path: location.pathname,
    parameters: new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`),
  };
  /** @type {Record<string, string> | null} */
  query = null;
  /** The page that the query belongs to. */
  path = "";
  timer = 0;

  /** The step that the link named, for the first lesson that asks. */
  takeStep() {
    const wanted = this.openingStep();
    this.opening = null;
    return wanted;
  }

  openingStep() {
    if (this.opening?.path !== location.pathname) this.opening = null;
    const key = this.opening?.parameters.get("step");
    return key ? { key, track: Number(this.opening?.parameters.get("track")) } : null;
  }

  link() {
    const lessons = [...mounted].filter((each) => each instanceof Lesson);
    const player = lessons.find((each) => each.root.isConnected && each.isLoaded);
    const place = this.openingStep() ?? (player && { key: player.step.key, track: player.track });
    const step = place && { step: place.key, ...(place.track ? { track: String(place.track) } : {}) };
    const url = new URL(location.pathname, location.origin);
    url.hash = String(new URLSearchParams({ ...step, ...this.query }));
    return url.href;
  }

  /** The server's part of the link shows at once, so that a reload cannot come before it. @param {Record<string, string>} query */
  show(query) {
    clearTimeout(this.timer);
    Object.assign(this, { query, path: location.pathname, timer: 0 });
    this.refresh();
  }

  // Browsers refuse more than a few changes a second, and a held arrow key makes thirty.
  refresh() {
    if (!this.query || this.timer || this.path !== location.pathname) return;
    const link = this.link();
    if (field.value !== link) field.value = link;
    if (link === location.href) return;
    history.replaceState(history.state, "", link);
    this.timer = setTimeout(() => {
      this.timer = 0;
      this.refresh();
    }, 350);
  }
}

export const address = new Address();

// A pasted link that differs only in its fragment loads no page by itself. A heading's anchor is no link.
addEventListener("hashchange", ({ oldURL, newURL }) => {
  const { pathname, hash } = new URL(newURL);
  if (pathname !== new URL(oldURL).pathname || !hash.includes("=")) return;
  address.path = "";
  history.replaceState(history.state, "", newURL);
  location.reload();
});

const copy = button("Copy link", "Copy the link", () => {
  field.value = address.link();
  field.select();
  // A class reaches the app over plain HTTP, where there is no navigator.clipboard.
  copy.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  setTimeout(() => copy.replaceChildren("Copy link"), 2000);
});
const box = div("tw-share", field, copy);

export function shareBox() {
  field.value ||= address.link();
  return box;
}
