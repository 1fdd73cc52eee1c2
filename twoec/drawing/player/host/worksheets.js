// The entry of a page of worksheets, or of their keys; see lessons/worksheets.py.

import { div } from "../base/dom.js";
import { worksheet } from "../lesson/worksheet.js";
import { Stage } from "../picture/stage.js";

/** @type {{ isKey: boolean, title: string, sheets: { seed: number, deck: Deck }[] }} */
const { isKey, title, sheets } = JSON.parse(document.getElementById("deck")?.textContent ?? "");
const stage = new Stage(div(""), {});
const articles = sheets.map(({ seed, deck }) => {
  stage.load(deck, {});
  return worksheet(stage, deck.tracks[0].steps, { isKey, title, graph: `Seed ${seed}` });
});
document.body.append(div("tw-pages", ...articles));
