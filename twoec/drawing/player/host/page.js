// The entry of a page that stands alone; see drawing/render/html.py. `#step=7`, or a step's key, opens it there.
// A lesson keeps its address up to date, so that a reload or a bookmark returns to what was on the screen.

import { Player } from "../deck/player.js";
import { Lesson } from "../lesson/lesson.js";

const RETRY_MILLISECONDS = 1000;

/** @type {Deck & { chapters?: string[], others?: Record<string, Deck> }} */
const deck = JSON.parse(document.getElementById("deck")?.textContent ?? "");
const { chapters = [], others = {} } = deck;
let retry = 0;

/** @param {Lesson} lesson @param {string} other @param {Place} place */
function open(lesson, other, place) {
  lesson.other = Object.hasOwn(others, other) ? other : "";
  lesson.load({ ...deck, ...others[lesson.other] }, {}, place);
}

/** @param {Lesson} lesson */
function openAsAddressed(lesson) {
  const wanted = new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`);
  const key = wanted.get("step") ?? undefined;
  const isCounted = /^\d+$/.test(key ?? "");
  lesson.chapters = wanted.get("chapters")?.split(",").filter(Boolean) ?? chapters;
  const track = Number(wanted.get("track"));
  open(lesson, wanted.get("other") ?? "", isCounted ? { track, isPractising: false } : { track, key });
  if (isCounted) lesson.go(Number(key) - 1);
}

/** @param {Lesson} lesson */
function writeAddress(lesson) {
  const parameters = new URLSearchParams({ step: lesson.step.key, track: String(lesson.track) });
  if (lesson.other) parameters.set("other", lesson.other);
  if (lesson.chapters.join() !== chapters.join()) parameters.set("chapters", lesson.chapters.join());
  const hash = `#${parameters}`;
  clearTimeout(retry);
  try {
    if (location.hash !== hash) history.replaceState(history.state, "", new URL(hash, location.href));
  } catch {
    // After many quick changes, Safari refuses with an error and Chrome refuses silently.
  }
  if (location.hash !== hash) retry = setTimeout(() => writeAddress(lesson), RETRY_MILLISECONDS);
}

if (deck.tracks[0].steps.length > 1) {
  const lesson = new Lesson(document.body, { standalone: true });
  // A lesson in a notebook has no address of its own.
  if (location.protocol !== "about:") lesson.host.stepped = () => writeAddress(lesson);
  if (deck.others) {
    lesson.host.mostSeeds = Object.keys(others).length - 1;
    lesson.host.choose = ({ other }) => other === undefined || open(lesson, other, lesson.place);
  }
  openAsAddressed(lesson);
  addEventListener("hashchange", () => openAsAddressed(lesson));
} else {
  new Player(document.body, { standalone: true }).load(deck);
}
