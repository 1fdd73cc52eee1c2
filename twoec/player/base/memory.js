// What outlives the page that made it, so that a layout and its zoom follow the user around the app.

/** @type {{ views: Map<string, View>, steps: Map<string, Loose>, board?: import("../layout/board.js").Board }} */
export const memory = { views: new Map(), steps: new Map() };
