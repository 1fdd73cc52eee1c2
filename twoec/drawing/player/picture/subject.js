// What a step is about, and the view that shows it.

import { endsOf, pictureOf, roleOf, rowsWhere } from "../base/pictures.js";
import { isInView } from "../layout/geometry.js";
import { zoomed } from "./scene.js";

// These roles describe the whole graph, whatever the step says.
const STANDING = ["faint", "plain", "kept", "weak", "bridge"];
const POINTED_AT = ["focus", "lost", "failed"];
// A subject fills at most this share of a panel, which leaves room for its labels and its surroundings.
const SHARE = 0.55;
const NEIGHBOURS = 24;
const LEAST_ZOOM = 1.5;
export const MOST_ZOOM = 5000;

/** The vertices to zoom to. A question has none, as its answer may lie anywhere. @param {Shown} step @param {Mentions} mentions @param {Deck} deck @returns {number[]} */
export const subjectOf = (step, mentions, deck) =>
  step.question ? [] : (step.subject ?? stressedIn(step.panels, mentions, deck));

/** The vertices that a step names or stresses. The start alone is no subject. @param {Panel[]} panels @param {Mentions} mentions @param {Deck} deck */
function stressedIn(panels, { named, namedEdges }, deck) {
  const stressed = panels.flatMap((panel) => {
    const picture = pictureOf(panel, deck);
    const isStressed = (/** @type {number} */ row) =>
      row in panel.edgeTags ||
      namedEdges.includes(picture.origin[row]) ||
      !STANDING.includes(roleOf(panel, row, deck.themes.light));
    const ends = rowsWhere(picture, isStressed).flatMap((row) => endsOf(picture, row));
    return [...ends, ...POINTED_AT.flatMap((role) => panel.vertices[role] ?? [])];
  });
  const all = [...new Set([...named, ...stressed])];
  return all.some((v) => v !== deck.start) ? all : [];
}

/** Where those of the vertices lie that the picture has. @param {number[]} vertices @param {Picture} picture @param {Arrangement} arrangement */
const pointsOf = (vertices, picture, { points }) =>
  vertices.map((v) => points[picture.place.get(v) ?? -1]).filter(Boolean);

/** A view of some vertices and their neighbours, or null if they are no small part of the picture. @param {number[]} vertices @param {Picture} picture @param {Arrangement} arrangement @returns {View | null} */
export function viewOn(vertices, picture, arrangement, neighbours = NEIGHBOURS) {
  const points = pointsOf(vertices, picture, arrangement);
  const { width, height } = arrangement;
  if (!points.length || arrangement.fits) return null;
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis])),
  );
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const distances = Float64Array.from(arrangement.points, (point) => Math.hypot(point[0] - x, point[1] - y)).sort();
  const closest = Math.min(width, height) / 2 / (distances[Math.min(neighbours, distances.length - 1)] || 1);
  const zoom = Math.min(closest, (SHARE * width) / (right - left), (SHARE * height) / (bottom - top), MOST_ZOOM);
  return zoom < LEAST_ZOOM ? null : { zoom, x: x / width, y: y / height };
}

/**
 * The view for a new step, or null for the whole. The user's own view stays while it shows what the text names,
 * and so does any view in which the user is clicking.
 * @param {View | undefined} view @param {Picture} picture @param {Arrangement} arrangement
 * @param {{ named: number[], subject: number[], isHandled: boolean }} step
 */
export function nextView(view, picture, arrangement, { named, subject, isHandled }) {
  if (isHandled && !arrangement.fits) return view ?? null;
  const points = pointsOf(named.length ? named : subject, picture, arrangement);
  const isShown = (/** @type {Point} */ at) => isInView(at, arrangement, 10);
  if (view && !view.isAutomatic && zoomed({ ...arrangement, points }, view).every(isShown)) return view;
  const closer = viewOn(subject, picture, arrangement);
  return closer && { ...closer, isAutomatic: true };
}
