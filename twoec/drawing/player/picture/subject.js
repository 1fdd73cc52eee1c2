// What a step is about, and the view that shows it.

import { prepare } from "../base/pictures.js";
import { isInView, zoomed } from "./scene.js";

// These roles describe the whole graph, whatever the step says.
const STANDING = ["faint", "plain", "kept", "weak", "bridge"];
const POINTED_AT = ["focus", "lost", "failed"];
// A subject fills at most this share of a panel, which leaves room for its labels and its surroundings.
const SHARE = 0.55;
const NEIGHBOURS = 24;
const LEAST_ZOOM = 1.5;

/** The vertices that a step names or stresses. The start alone is no subject. @param {Panel[]} panels @param {Mentions} mentions @param {Deck} deck */
export function stressedIn(panels, { named, namedEdges }, deck) {
  const isStanding = Object.keys(deck.themes.light.edges).map((role) => STANDING.includes(role));
  const stressed = panels.flatMap((panel) => {
    const { ids, tail, head, origin } = prepare(deck.pictures[panel.picture]);
    const rows = [...tail.keys()].filter(
      (row) =>
        row in panel.edgeTags || namedEdges.includes(origin[row]) || !isStanding[panel.roles.charCodeAt(row) - 97],
    );
    return [
      ...rows.flatMap((row) => [ids[tail[row]], ids[head[row]]]),
      ...POINTED_AT.flatMap((role) => panel.vertices[role] ?? []),
    ];
  });
  const all = [...new Set([...named, ...stressed])];
  return all.some((v) => v !== deck.start) ? all : [];
}

/** Null if the points are no small part of the picture. @param {Point[]} points @param {Arrangement} arrangement @returns {View | null} */
function viewOn(points, arrangement) {
  const { width, height } = arrangement;
  if (!points.length || arrangement.fits) return null;
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis])),
  );
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const distances = Float64Array.from(arrangement.points, (point) => Math.hypot(point[0] - x, point[1] - y)).sort();
  const closest = Math.min(width, height) / 2 / (distances[Math.min(NEIGHBOURS, distances.length - 1)] || 1);
  const zoom = Math.min(closest, (SHARE * width) / (right - left), (SHARE * height) / (bottom - top), 5000);
  return zoom < LEAST_ZOOM ? null : { zoom, x: x / width, y: y / height, isAutomatic: true };
}

/**
 * The view for a new step, or null for the whole. The user's own view stays while it shows what the text names,
 * and so does any view in which the user is clicking.
 * @param {View | undefined} view @param {Picture} picture @param {Arrangement} arrangement
 * @param {{ named: number[], subject: number[], isHandled: boolean }} step
 */
export function nextView(view, picture, arrangement, { named, subject, isHandled }) {
  const pointsOf = (/** @type {number[]} */ vertices) =>
    vertices.map((v) => arrangement.points[picture.place.get(v) ?? -1]).filter(Boolean);
  const shows = (/** @type {View} */ each) =>
    zoomed({ ...arrangement, points: pointsOf(named.length ? named : subject) }, each).every((point) =>
      isInView(point, arrangement, 10),
    );
  if (isHandled && !arrangement.fits) return view ?? null;
  return view && !view.isAutomatic && shows(view) ? view : viewOn(pointsOf(subject), arrangement);
}
