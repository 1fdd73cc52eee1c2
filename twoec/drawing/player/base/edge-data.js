// The streets, courses and columns of a graph's edges; see drawing/render/edge_data.py.

import { oncePer } from "./values.js";

const CHORD = 200;
const RAMP = {
  light: ["#a9cfe6", "#6cabd6", "#3583c0", "#1a56a0", "#0b2c66"],
  dark: ["#2c4f7c", "#3574b0", "#4d9fdc", "#8cc8f0", "#d6eeff"],
};
// Of the theme's group inks, those that lie furthest from the red of a strong bridge come first.
const KIND_INKS = [0, 2, 5, 1, 3, 4];

const placesIn = oncePer((/** @type {EdgeData} */ { edges }) => new Map(edges.map((edge, i) => [edge, i])));

/** What a table says of an edge. @template Value @param {EdgeData | null} data @param {Table<Value> | null | undefined} table @param {number} edge */
export const entryOf = (data, table, edge) =>
  data && edge >= 0 ? table?.values[table.of[placesIn(data).get(edge) ?? -1]] : undefined;

/** The street that a row of a picture lies on, or "". @param {Scene} scene @param {number} row */
export const streetOf = ({ edgeData, picture }, row) =>
  picture.shortcut[row] ? "" : (entryOf(edgeData, edgeData?.titles, picture.origin[row]) ?? "");

/** The points of a course between two points on the screen. @param {number[]} bends @param {Point} from @param {Point} to */
export function courseBetween(bends, from, to) {
  const [dx, dy, course] = [(to[0] - from[0]) / CHORD, (to[1] - from[1]) / CHORD, [from]];
  for (let i = 0; i < bends.length; i += 2)
    course.push([from[0] + bends[i] * dx - bends[i + 1] * dy, from[1] + bends[i] * dy + bends[i + 1] * dx]);
  return [...course, to];
}

/** @param {number | string} value */
const spelledOut = (value) =>
  typeof value === "number"
    ? value.toLocaleString("en", { maximumSignificantDigits: Number.isInteger(value) ? 21 : 4 })
    : value;

/** Such as "length: 120.5". @param {EdgeData | null} data @param {number} edge */
export function factsOf(data, edge) {
  return (data?.columns ?? []).flatMap((column) => {
    const value = entryOf(data, column, edge) ?? null;
    return value === null ? [] : [`${column.name}: ${spelledOut(value)}`];
  });
}

/** Numbers fall into classes of about equal size, darker and wider as they grow. @param {number[]} numbers @param {string[]} ramp */
function byQuantile(numbers, ramp) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const tops = [...new Set(ramp.map((_, i) => sorted[Math.ceil(((i + 1) * sorted.length) / ramp.length) - 1]))];
  const classes = tops.map((top, i) => {
    const least = sorted.find((value) => !i || value > tops[i - 1]) ?? top;
    const step = tops.length > 1 ? Math.round((i * (ramp.length - 1)) / (tops.length - 1)) : 2;
    const text = least === top ? spelledOut(top) : `${spelledOut(least)} to ${spelledOut(top)}`;
    return { text, colour: ramp[step], width: 1.1 + 0.35 * step };
  });
  return { classes, classOf: (/** @type {unknown} */ value) => tops.findIndex((top) => Number(value) <= top) };
}

/** The commonest kinds get a colour each. @param {string[]} texts @param {Theme} theme */
function byKind(texts, theme) {
  const byCount = [...Map.groupBy(texts, (text) => text)].sort((a, b) => b[1].length - a[1].length);
  const kinds = byCount.slice(0, KIND_INKS.length).map(([text]) => text);
  const classes = kinds.map((text, i) => ({ text, colour: theme.groupInks[KIND_INKS[i]], width: 1.8 }));
  if (byCount.length > kinds.length) classes.push({ text: "other", colour: theme.edge, width: 1.2 });
  // A value of no common kind has the index -1, which stands for the last class.
  return { classes, classOf: (/** @type {unknown} */ value) => kinds.indexOf(String(value)) };
}

/** The colours that a column gives the edges. @param {EdgeData} data @param {Column} column @param {Theme} theme @param {boolean} isDark @returns {Colouring} */
export function colouringBy(data, column, theme, isDark) {
  const present = column.of.flatMap((i) => column.values[i] ?? []);
  const { classes, classOf } = column.isNumeric
    ? byQuantile(present.map(Number), isDark ? RAMP.dark : RAMP.light)
    : byKind(present.map(String), theme);
  const values = column.values.map((value) => (value === null ? undefined : classes.at(classOf(value))));
  const tints = { values, of: column.of };
  return {
    legend: classes.map((tint, i) => ({ edge: "plain", tint, text: i ? tint.text : `${column.name}: ${tint.text}` })),
    tintOf: (edge) => entryOf(data, tints, edge),
  };
}
