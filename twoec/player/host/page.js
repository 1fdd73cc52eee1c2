// The entry of a page that stands alone; see render/html.py.

import { Player } from "../deck/player.js";

new Player(document.body, { standalone: true }).load(JSON.parse(document.getElementById("deck")?.textContent ?? ""));
