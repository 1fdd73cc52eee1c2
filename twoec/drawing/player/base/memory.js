// What outlives the page that made it, so that a layout and its zoom follow the user around the app.

/** @type {{ views: Map<string, View>, board?: import("../layout/board.js").Board }} */
export const memory = { views: new Map() };
