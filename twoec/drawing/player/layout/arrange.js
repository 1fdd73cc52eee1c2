// Fitting a picture to a panel: the largest type at which every label has room, and where the vertices go.

import { bundlesOf } from "../base/pictures.js";
import { clamp, sum } from "../base/values.js";
import { anneal } from "./anneal.js";
import { areApart, boxesAt, framed, framing, lineThrough, linksUnderBoxes } from "./geometry.js";
import { glyphOf, SMALLEST_FONT } from "./glyphs.js";
import { branchesOf, fannedTree, layeredTree } from "./tree.js";

export const MOST_LABELLED = 130;
const DOT = { text: "", rx: 4, ry: 4, round: true };
// The share of a panel that labels and the room around them take.
const COMFORTABLE = 0.36;
const HOPELESS = 0.76;
// What each form of a tree costs, in sizes of type: readers know the hanging form best.
const TREE_FORMS = { down: 0, sideways: 1.5, fanned: 3.5 };

/**
 * @typedef {object} Request
 * @property {Picture} picture
 * @property {(place: number) => string} label
 * @property {Size} size
 * @property {number} unit 1 at the usual size of type, and more in full screen.
 * @property {Point[]} points Where the vertices would like to be; empty for a tree.
 * @property {number[]} movable
 * @property {number} aspect
 * @property {number} stretch
 * @property {boolean} [isLayered] Whether the vertices may only shift sideways.
 * @property {{ frame: Frame, font: number }} [held] The frame and type to keep, so that the picture holds still while the user works on it.
 */

/** @param {Request} request */
function fontsFor({ picture, unit, held }) {
  const largest = held?.font ?? (picture.ids.length <= 4 ? 22 : picture.ids.length <= 8 ? 19 : 16) * unit;
  const smallest = Math.round(SMALLEST_FONT * Math.max(1, 0.8 * unit));
  const steps = [1, 0.88, 0.78, 0.69, 0.6].map((share) => Math.round(largest * share));
  return [...steps.filter((font) => font > smallest), smallest];
}

/** @param {Request} request @param {number} font @param {boolean} wrapped */
const glyphsFor = ({ picture, label }, font, wrapped) => picture.ids.map((_, v) => glyphOf(label(v), font, wrapped));

/** @param {Request} request @param {Glyph[]} glyphs */
function crowding({ size, unit }, glyphs) {
  const area = sum(glyphs.map(({ rx, ry }) => (2 * rx + 20 * unit) * (2 * ry + 20 * unit)));
  return area / (size.width * size.height);
}

/** A few vertices leave wider margins, for their tags and for the next ones. @param {Request} request */
function marginFor({ picture, size, unit }) {
  const count = picture.ids.length;
  return clamp((0.55 * Math.min(size.width, size.height)) / (count + 1), (count > MOST_LABELLED ? 18 : 15) * unit, 90);
}

/** @param {Request} request @param {Point[]} points @param {Glyph[]} glyphs @param {number} stretch */
function frameFor(request, points, glyphs, stretch = request.stretch) {
  const how = { margin: marginFor(request), aspect: request.aspect, stretch };
  return request.held?.frame ?? framing(points, (v) => glyphs[v] ?? DOT, request.size, how);
}

/** @param {Request} request @param {number[]} fonts @returns {Arrangement | undefined} */
function arrangeGraph(request, fonts) {
  const { picture, size, unit, movable, held, isLayered } = request;
  const links = bundlesOf(picture).flatMap(({ low, high }) => (low < high ? [/** @type {Point} */ ([low, high])] : []));
  for (const font of fonts) {
    const [glyphs, isLast] = [glyphsFor(request, font, true), font === fonts[fonts.length - 1]];
    if (crowding(request, glyphs) > (isLast || held ? HOPELESS : COMFORTABLE)) continue;
    const frame = frameFor(request, request.points, glyphs);
    const boxes = boxesAt(framed(request.points, frame), glyphs);
    anneal(boxes, links, movable, size, { unit: Math.min(unit, font / 13) * (isLayered ? 0.7 : 1), isLayered });
    const [gap, linkedGap] = isLast || held ? [2, 7] : [6, (boxes.length <= 4 ? 4 : 1.3) * font];
    if (areApart(boxes, links, gap, linkedGap))
      return { ...size, points: lineThrough(boxes), frame, font, wrapped: true, fits: true };
  }
  return undefined;
}

/** Takes the best form that is clear as it is, or else shifts the vertices of the least crowded. @param {Request} request @param {number[]} fonts */
function arrangeTree(request, fonts) {
  const { picture, size, unit } = request;
  const links = branchesOf(picture);
  const attempts = [];
  for (const font of fonts) {
    for (const [form, strangeness] of Object.entries(TREE_FORMS)) {
      for (const wrapped of [true, false]) {
        const glyphs = glyphsFor(request, font, wrapped);
        if (crowding(request, glyphs) > HOPELESS) continue;
        const wanted = (form === "fanned" ? fannedTree : layeredTree)(picture, glyphs, size, form === "sideways");
        const frame = frameFor(request, wanted, glyphs, 4);
        const boxes = boxesAt(framed(wanted, frame), glyphs);
        const isApart = areApart(boxes, links, 3, 1.3 * font);
        const faults = linksUnderBoxes(boxes, links) + (isApart ? 0 : 3 + 20 * crowding(request, glyphs));
        const cost = 4 * faults + strangeness + fonts.indexOf(font);
        attempts.push({ boxes, frame, font, wrapped, form, faults, cost });
      }
    }
  }
  attempts.sort((a, b) => a.cost - b.cost);
  const smallest = attempts.find(({ font, wrapped }) => wrapped && font === fonts[fonts.length - 1]);
  // The last resort gives up the order of the levels.
  const tries = [...attempts.slice(0, 2), ...(smallest ? [{ ...smallest, form: "free" }] : [])];
  for (const { boxes, form, faults, ...rest } of tries) {
    const growth = form === "free" ? undefined : form === "sideways" ? "x" : "y";
    if (faults) anneal(boxes, links, request.movable, size, { unit: 0.7 * unit, growth });
    if (areApart(boxes, links, 2, 7)) return { ...size, ...rest, points: lineThrough(boxes), fits: true };
  }
  return undefined;
}

/** @param {Request} request @returns {Arrangement} */
export function arrange(request) {
  const { picture, size } = request;
  const [fonts, isTree] = [fontsFor(request), picture.layout === "tree"];
  const labelled = picture.ids.length <= MOST_LABELLED && (isTree ? arrangeTree : arrangeGraph)(request, fonts);
  if (labelled) return labelled;
  const dots = picture.ids.map(() => DOT);
  const wanted = isTree ? layeredTree(picture, dots, size, false) : request.points;
  const frame = frameFor(request, wanted, [], isTree ? Infinity : request.stretch);
  const font = fonts[fonts.length - 1] + 1;
  return { ...size, points: framed(wanted, frame), frame, font, wrapped: true, fits: false };
}
