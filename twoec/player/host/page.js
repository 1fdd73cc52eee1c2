// The entry of a page that stands alone; see render/html.py. `#step=7`, or a step's key, opens it there.

import { Player } from "../deck/player.js";
import { Lesson } from "../lesson/lesson.js";

/** @type {Deck & { chapters?: string[], others?: Record<string, Deck> }} */
const deck = JSON.parse(document.getElementById("deck")?.textContent ?? "");
const player = new (deck.tracks[0].steps.length > 1 ? Lesson : Player)(document.body, { standalone: true });

function openAsAddressed() {
  const wanted = new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`);
  const key = wanted.get("step") ?? undefined;
  player.load(deck, {}, { key, track: Number(wanted.get("track")) });
  if (/^\d+$/.test(key ?? "")) player.go(Number(key) - 1);
}

if (player instanceof Lesson && deck.others) {
  const { others } = deck;
  player.chapters = deck.chapters ?? [];
  player.host.mostSeeds = Object.keys(others).length - 1;
  player.host.choose = ({ other }) => {
    if (other === undefined) return;
    player.other = other;
    player.load({ ...deck, ...others[other] }, {}, { key: player.step.key, chapter: player.step.chapter });
  };
}
openAsAddressed();
addEventListener("hashchange", openAsAddressed);
