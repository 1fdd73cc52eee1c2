// Where a picture's vertices and edges lie on the screen.
//
// Glyphs are sized in screen pixels from the room between vertices, so labels stay readable at any zoom.

const LARGEST_RADIUS = 17;
const SMALLEST_LABELLED_RADIUS = 5.5;
const LONGEST_LABEL = 14;
const MOST_TO_STEER_AROUND = 90;

const shortLabel = (label) => {
  const letters = [...label];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : label;
};

// Width over height of the glyph that holds a label.
const stretch = (label) => Math.max(1, 0.3 + 0.27 * [...shortLabel(label)].length);

// The distance within which only the most crowded vertices have a neighbour, in glyph heights.
function spacingOf(points, share) {
  if (points.length < 2) return Infinity;
  const stride = Math.ceil(points.length / 120);
  const nearest = [];
  for (let i = 0; i < points.length; i += stride) {
    const a = points[i];
    let least = Infinity;
    for (const b of points) {
      const dx = (2 * (a.x - b.x)) / (a.stretch + b.stretch);
      if (b !== a) least = Math.min(least, dx * dx + (a.y - b.y) ** 2);
    }
    nearest.push(Math.sqrt(least));
  }
  return nearest.sort((a, b) => a - b)[Math.floor(nearest.length * share)];
}

// The smallest sideways bulge of the line from a to b that clears the other vertices.
function bulgeAround(a, b, points, clearance) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const length = Math.hypot(dx, dy) || 1;
  const obstacles = [];
  for (const p of points) {
    const along = ((p.x - a.x) * dx + (p.y - a.y) * dy) / length ** 2;
    const aside = ((p.y - a.y) * dx - (p.x - a.x) * dy) / length;
    const room = clearance * (1 + ((p.stretch - 1) * Math.abs(dy)) / length);
    if (p !== a && p !== b && along > 0 && along < 1) obstacles.push({ lift: 4 * along * (1 - along), aside, room });
  }
  let best = { bulge: 0, overlap: Infinity };
  for (const multiple of [0, 0.6, -0.6, 1.15, -1.15, 1.6, -1.6, 2.2, -2.2]) {
    const bulge = multiple * clearance;
    let overlap = 0;
    for (const o of obstacles) overlap += Math.max(0, o.room - Math.abs(o.aside - bulge * o.lift));
    if (overlap < best.overlap - 1e-6) best = { bulge, overlap };
    if (!overlap) break;
  }
  return best.bulge;
}

// What does not depend on the zoom: each edge's lane among those joining the same two vertices, and its bulge.
function route(picture, positions, spacing) {
  const points = new Map();
  for (const { id, label } of picture.nodes) {
    const [x, y] = positions[id];
    points.set(id, { id, label, x, y, stretch: stretch(label) });
  }
  const all = [...points.values()];
  spacing ??= spacingOf(all, picture.layout === "tree" ? 0 : 0.15);
  const bundles = new Map();
  const edges = picture.edges.map((edge) => {
    const [low, high] = edge.from < edge.to ? [edge.from, edge.to] : [edge.to, edge.from];
    const key = low * 2 ** 25 + high;
    if (!bundles.has(key)) bundles.set(key, []);
    const routed = { edge, low, high, lane: 0, bulge: 0 };
    bundles.get(key).push(routed);
    return routed;
  });
  const steer = picture.layout !== "tree" && all.length <= MOST_TO_STEER_AROUND;
  for (const bundle of bundles.values()) {
    const { low, high } = bundle[0];
    const clearance = Math.min(spacing, 130) * (bundle.length > 1 ? 0.36 : 0.31);
    const bulge = steer ? bulgeAround(points.get(low), points.get(high), all, clearance) : 0;
    // By original edge, so that an edge keeps its lane in the reverse graph.
    bundle.sort((p, q) => p.edge.origin - q.edge.origin);
    const squeeze = Math.min(1, 4 / bundle.length);
    bundle.forEach((routed, i) => Object.assign(routed, { bulge, lane: (i - (bundle.length - 1) / 2) * squeeze }));
  }
  return { points: all, edges, spacing, crowding: picture.layout === "tree" ? (all.length > 16 ? 0.46 : 0.36) : all.length > 40 ? 0.33 : 0.25 };
}

// The point where a ray from inside a glyph towards (x, y) leaves it, plus a gap.
function rim(vertex, fromX, fromY, x, y, gap) {
  const length = Math.hypot(x - fromX, y - fromY) || 1;
  const [ux, uy] = [(x - fromX) / length, (y - fromY) / length];
  const [rx, ry] = [vertex.rx + gap, vertex.ry + gap];
  const [px, py, qx, qy] = [(fromX - vertex.x) / rx, (fromY - vertex.y) / ry, ux / rx, uy / ry];
  const [a, b, c] = [qx * qx + qy * qy || 1, px * qx + py * qy, px * px + py * py - 1];
  const reach = (-b + Math.sqrt(Math.max(0, b * b - a * c))) / a;
  return [fromX + ux * reach, fromY + uy * reach];
}

function curveBetween(tail, head, lane, bulge, radius) {
  const [dx, dy] = [head.x - tail.x, head.y - tail.y];
  const length = Math.hypot(dx, dy) || 1;
  const [nx, ny] = [-dy / length, dx / length];
  const shift = clamp(lane, -1.3, 1.3) * radius * 0.6;
  const lift = 2 * bulge + lane * Math.max(3, radius * 1.15);
  const [cx, cy] = [tail.x + dx / 2 + nx * lift, tail.y + dy / 2 + ny * lift];
  const gap = radius * 0.1;
  const [x1, y1] = rim(tail, tail.x + nx * shift, tail.y + ny * shift, cx, cy, 0);
  const [x2, y2] = rim(head, head.x + nx * shift, head.y + ny * shift, cx, cy, gap);
  return { x1, y1, cx, cy, x2, y2 };
}

function pointOn({ x1, y1, cx, cy, x2, y2 }, t) {
  const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
  return [a * x1 + b * cx + c * x2, a * y1 + b * cy + c * y2];
}

// `camera` maps a position p to p * scale + (x, y); `unit` grows with the text in presenter mode.
function project(routes, camera, unit) {
  const room = routes.spacing * camera.scale;
  // Where room is short, glyphs take more of it before they give up their labels.
  const radius = clamp(Math.max(room * routes.crowding, Math.min(9, room * 0.36)), 1.5, LARGEST_RADIUS * unit);
  const labelled = radius >= SMALLEST_LABELLED_RADIUS;
  const vertices = new Map();
  for (const { id, label, x, y, stretch: wide } of routes.points) {
    const at = { x: x * camera.scale + camera.x, y: y * camera.scale + camera.y };
    vertices.set(id, { id, label, ...at, rx: radius * (labelled ? wide : 1), ry: radius, ends: [] });
  }
  const curves = routes.edges.map(({ edge, low, lane, bulge }) => {
    const side = edge.from === low ? 1 : -1;
    const [tail, head] = [vertices.get(edge.from), vertices.get(edge.to)];
    const curve = curveBetween(tail, head, side * lane, side * bulge * camera.scale, radius);
    if (labelled) {
      tail.ends.push(Math.atan2((curve.y1 - tail.y) / tail.ry, (curve.x1 - tail.x) / tail.rx));
      head.ends.push(Math.atan2((curve.y2 - head.y) / head.ry, (curve.x2 - head.x) / head.rx));
    }
    return curve;
  });
  return { vertices, curves, radius, labelled };
}

function vertexAt({ vertices }, x, y) {
  let best = { distance: 1 };
  for (const vertex of vertices.values()) {
    const distance = Math.hypot((x - vertex.x) / (vertex.rx + 3), (y - vertex.y) / (vertex.ry + 3));
    if (distance <= best.distance) best = { distance, id: vertex.id };
  }
  return best.id;
}

function edgeAt({ curves }, x, y) {
  let best = { distance: 8 };
  curves.forEach((curve, index) => {
    const { x1, y1, cx, cy, x2, y2 } = curve;
    if (x < Math.min(x1, cx, x2) - 8 || x > Math.max(x1, cx, x2) + 8) return;
    if (y < Math.min(y1, cy, y2) - 8 || y > Math.max(y1, cy, y2) + 8) return;
    let [ax, ay] = [x1, y1];
    for (let piece = 1; piece <= 6; piece++) {
      const [bx, by] = pointOn(curve, piece / 6);
      const t = clamp(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1), 0, 1);
      const distance = Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y);
      if (distance < best.distance) best = { distance, index };
      [ax, ay] = [bx, by];
    }
  });
  return best.index;
}

const isStraight = ({ x1, y1, cx, cy, x2, y2 }) => Math.abs((cx - x1) * (y2 - y1) - (cy - y1) * (x2 - x1)) < 1;
