// A styled picture as a flat list of curves, polygons, boxes and texts, which any painter can draw.

const segment = (x1, y1, x2, y2) => ({ x1, y1, cx: (x1 + x2) / 2, cy: (y1 + y2) / 2, x2, y2 });

const disc = (x, y, r, style) => ({ kind: "box", x, y, rx: r, ry: r, corner: r, ...style });

// Roughly, and the same for every painter.
const textWidth = (text, size) => [...text].length * size * 0.56;

function tagShapes(text, x, y, size, fill, theme) {
  const ry = size * 0.66;
  const rx = Math.max(ry, textWidth(text, size) / 2 + size * 0.22);
  return [
    { kind: "box", x, y, rx, ry, corner: ry, fill, stroke: theme.muted, width: 0.6 },
    { kind: "text", x, y, text, size, room: 1.85 * rx, fill: theme.ink },
  ];
}

function markShapes(mark, curve, size, stroke, width, theme) {
  const [x, y] = pointOn(curve, 0.45);
  if (mark === "dot") return [disc(x, y, size * 0.8, { fill: stroke })];
  if (mark === "ring") return [disc(x, y, size * 0.6, { fill: theme.canvas, stroke, width: width * 0.7 })];
  const heading = Math.atan2(curve.y2 - curve.y1, curve.x2 - curve.x1);
  const bar = (angle, reach, colour) => {
    const [dx, dy] = [reach * Math.cos(angle), reach * Math.sin(angle)];
    return { kind: "curve", ...segment(x - dx, y - dy, x + dx, y + dy), stroke: colour, width };
  };
  if (mark === "bar") return [bar(heading + Math.PI / 2, size * 1.1, stroke)];
  if (mark === "cross") return [1, -1].map((turn) => bar(heading + (turn * Math.PI) / 4, size * 1.3, stroke));
  const plus = [0, Math.PI / 2].map((angle) => ({ ...bar(angle, size * 0.75, theme.canvas), width: width * 0.8 }));
  return [disc(x, y, size * 1.2, { fill: stroke }), ...plus];
}

function edgeShapes(curve, style, shortcut, radius, theme) {
  const zoom = clamp(radius / 14, radius < 2 && !style.mark ? 0.2 : 0.4, 2.2);
  const [stroke, width] = [theme[style.colour], style.width * zoom];
  const { x1, y1, cx, cy, x2, y2 } = curve;
  const length = Math.hypot(x2 - cx, y2 - cy) || 1;
  const [ux, uy] = [(x2 - cx) / length, (y2 - cy) / length];
  const head = Math.min((6.5 + style.width * 1.3) * zoom, length * 1.2);
  const [bx, by, half] = [x2 - ux * head, y2 - uy * head, head * 0.42];
  // Dashes are slow to paint, and too fine to see in a crowded picture.
  const dash = radius < 7 ? [] : (shortcut && !style.dash.length ? [7, 3.5] : style.dash).map((d) => d * zoom);
  const tip = [x2, y2, bx - uy * half, by + ux * half, bx + uy * half, by - ux * half];
  const shapes = [
    { kind: "curve", x1, y1, cx, cy, x2: bx, y2: by, stroke, width, dash },
    shortcut
      ? { kind: "polygon", points: tip, fill: theme.canvas, stroke, width: 1.3 * zoom }
      : { kind: "polygon", points: tip, fill: stroke },
  ];
  if (style.mark) shapes.push(...markShapes(style.mark, shapes[0], 4.6 * zoom, stroke, 2 * zoom, theme));
  return shapes;
}

function groupFill(group, theme) {
  return group.colour === null ? theme.grey : theme.groups[group.colour % theme.groups.length];
}

// The direction nearest the preferred one in which a tag covers no edge's end, or else the roomiest.
function freeDirection(taken, preferred) {
  let best = { room: -1 };
  for (let i = 0; i < 16; i++) {
    const angle = preferred + (Math.ceil(i / 2) * (i % 2 ? -1 : 1) * Math.PI) / 8;
    const room = Math.min(0.9, ...taken.map((other) => Math.acos(Math.cos(angle - other))));
    if (room > best.room + 0.01) best = { room, angle };
  }
  return best.angle;
}

function vertexShapes(vertex, roles, group, labelled, theme) {
  const { x, y, rx, ry } = vertex;
  const zoom = clamp(ry / 14, 0.35, 2.2);
  const auxiliary = roles.has("auxiliary");
  const fill = auxiliary ? theme.grey : group ? groupFill(group, theme) : theme.vertex;
  // Too small for a tag, a group shows by its outline as well as its colour.
  const square = roles.has("boundary") || (!labelled && group?.colour % 2 === 1);
  const box = (grow, style) => {
    return { kind: "box", x, y, rx: rx + grow, ry: ry + grow, corner: square ? ry * 0.2 : ry + grow, ...style };
  };
  const shapes = [];
  if (roles.has("focus")) shapes.push(box(4 * zoom + 1, { stroke: theme.purple, width: 2 * zoom + 1 }));
  const dash = auxiliary ? [3 * zoom, 2.5 * zoom] : [];
  shapes.push(box(0, { fill, stroke: theme.ink, width: (roles.has("start") ? 3 : 1.3) * zoom, dash }));
  if (roles.has("marked")) shapes.push(box(-2.8 * zoom, { stroke: theme.ink, width: 1.1 * zoom }));
  const taken = [...(vertex.ends ?? [])];
  if (roles.has("start")) {
    const angle = freeDirection(taken, (-3 * Math.PI) / 4);
    const [tipX, tipY, size] = [x + (rx + 2) * Math.cos(angle), y + (ry + 2) * Math.sin(angle), 7 * zoom + 4];
    const corners = [0.45, -0.45].flatMap((turn) => [tipX + size * Math.cos(angle + turn), tipY + size * Math.sin(angle + turn)]);
    shapes.push({ kind: "polygon", points: [tipX, tipY, ...corners], fill: theme.ink });
    taken.push(angle);
  }
  if (!labelled) return shapes;
  const text = shortLabel(vertex.label);
  const size = Math.min(Math.max(ry, Math.min(11, ry * 1.35)), (1.8 * rx) / textWidth(text || " ", 1));
  shapes.push({ kind: "text", x, y, text, size: size * 1.08, room: 1.8 * rx, fill: theme.ink, bold: true });
  if (group?.tag && ry >= 8.5) {
    const tagSize = Math.max(8.5, ry * 0.62);
    const angle = freeDirection(taken, -Math.PI / 4);
    const tagX = x + (rx + Math.max(tagSize * 0.3, textWidth(group.tag, tagSize) * 0.45)) * Math.cos(angle);
    const tagY = y + (ry + tagSize * 0.45) * Math.sin(angle);
    shapes.push(...tagShapes(group.tag, tagX, tagY, tagSize, groupFill(group, theme), theme));
  }
  return shapes;
}

const NO_ROLES = new Set();

// `panel.roles` has one letter an edge: "a" for the palette's first style, and so on.
function panelShapes(panel, picture, geometry, palette, theme) {
  const styles = Object.values(palette.edges);
  const layers = styles.map(() => []);
  geometry.curves.forEach((curve, i) => {
    const role = panel.roles.charCodeAt(i) - 97;
    layers[role].push(...edgeShapes(curve, styles[role], picture.edges[i].shortcut, geometry.radius, theme));
  });
  const shapes = layers.flat();
  const [roles, groups] = [new Map(), new Map()];
  for (const [role, vertices] of Object.entries(panel.vertices)) {
    for (const v of vertices) roles.set(v, new Set([...(roles.get(v) ?? []), role]));
  }
  // In a busy picture the largest group has one tag, and is known by the lack of any on its other members.
  const largest = Math.max(...panel.groups.map((group) => group.vertices.length));
  const busy = picture.layout === "tree" || geometry.vertices.size > 16;
  const plainest = busy && largest > 4 && panel.groups.find((group) => group.vertices.length === largest);
  for (const group of panel.groups) {
    group.vertices.forEach((v, i) => groups.set(v, i && group === plainest ? { colour: group.colour } : group));
  }
  for (const vertex of geometry.vertices.values()) {
    shapes.push(...vertexShapes(vertex, roles.get(vertex.id) ?? NO_ROLES, groups.get(vertex.id), geometry.labelled, theme));
  }
  for (const [i, tag] of Object.entries(panel.edgeTags)) {
    const size = Math.max(9, geometry.radius * 0.7);
    shapes.push(...tagShapes(tag, ...pointOn(geometry.curves[i], 0.4), size, theme.canvas, theme));
  }
  return shapes;
}
