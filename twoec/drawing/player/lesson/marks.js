// The reply to an answer: a verdict, its reason in words, and what to draw.

/**
 * @typedef {object} Mark
 * @property {"right" | "wrong" | "neither"} verdict
 * @property {Part[]} words
 * @property {number[][]} [paths] Each is a list of rows.
 * @property {number} [edge] The row that the paths do without, or depend on.
 * @property {number} [vertex] The vertex that the paths do without, or that two paths share.
 * @property {number[][]} [sets] Each is a list of vertices.
 * @property {number[]} [leaving] The rows that leave the first of the sets.
 * @property {number} [found] For a claim that is right: the edge or the first vertex that it is about.
 *
 * @typedef {{ question: Question, picture: Picture, other?: Picture, chosen: number[] }} Task
 * @typedef {ReturnType<import("./wording.js").wordsFor>} Words
 * @typedef {(choice: number, task: Task, words: Words) => Mark} Marker
 */

/** @param {Mark["verdict"]} verdict @returns {(words: Part[], drawn?: Partial<Mark>) => Mark} */
const marksAs = (verdict) => (words, drawn) => ({ ...drawn, verdict, words });

export const right = marksAs("right");
export const wrong = marksAs("wrong");
export const neither = marksAs("neither");

/** Draws an edge, and any path that does without it or depends on it. @param {number} edge @param {number[]} path */
export const aboutEdge = (edge, path) => ({ edge, paths: path.length ? [path] : [] });
