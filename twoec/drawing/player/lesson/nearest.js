// Finding a place again in steps that may have changed, as they do with the start, the track or the graph.
//
// A key is a kind of step, followed by the vertices that it is about: `second-0-2-pieces` is a `second-pieces`.

import { cheapest } from "../base/values.js";

/** @param {string} key */
const kindOf = (key) => key.replace(/-\d+/g, "");

/** @param {Step} step */
export const detourSteps = ({ detours = [] }) => detours.flatMap(({ steps }) => steps);

/** The step that stands in for a key. Of `reverse` and `reverse-`, the longer prefix wins. @param {Step[]} steps @param {string} key */
function absorbing(steps, key) {
  const lengthsIn = (/** @type {Step} */ { absorbs = [] }) =>
    absorbs.flatMap((prefix) => (key.startsWith(prefix) ? prefix.length : []));
  return cheapest(steps, (step) => -Math.max(...lengthsIn(step)));
}

/** One of the steps, or of their detours. It is in the same chapter, if they have that. @param {Step[]} steps @param {Place} place */
export function nearestStep(steps, { key = "", chapter, isDetour }) {
  const main = chapter === undefined ? steps : steps.filter((step) => step.chapter === chapter);
  const all = [...main, ...main.flatMap(detourSteps)];
  const isSame = (/** @type {Step} */ step) => step.key === key;
  const isAlike = (/** @type {Step} */ step) => kindOf(step.key) === kindOf(key);
  // A link names only a key, and means that very step.
  if (chapter === undefined) return all.find(isSame) ?? absorbing(main, key) ?? all.find(isAlike) ?? steps[0];
  const among = isDetour ? all : main;
  return among.find(isSame) ?? among.find(isAlike) ?? absorbing(main, key) ?? main[0] ?? steps[0];
}
