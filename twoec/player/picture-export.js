// The current step's panels and legend as a file. It is drawn from the shapes that the screen shows.
//
// A figure is { width, height, theme, parts }. A part is { shapes, x, y, clip }: shapes to move by (x, y)
// and, for a panel, to cut off at the box `clip`.

const FIGURE_MARGIN = 12;
const HEADING_HEIGHT = 28;

function shapeBox(shape) {
  const { kind, x, y } = shape;
  const [rx, ry] = kind === "text" ? [Math.min(shape.room, textWidth(shape.text, shape.size)) / 2, shape.size / 2] : [shape.rx, shape.ry];
  let flat = [x - rx, y - ry, x + rx, y + ry];
  if (kind === "polygon") flat = shape.points;
  if (kind === "curve") flat = [0, 0.25, 0.5, 0.75, 1].flatMap((t) => pointOn(shape, t));
  const [xs, ys] = [0, 1].map((axis) => flat.filter((_, i) => i % 2 === axis));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

// What a panel shows, and the box around it: without what is scrolled out of view, and without empty margins.
function visibleShapes(view, theme) {
  const box = { left: view.width, right: 0, top: view.height, bottom: 0 };
  const all = panelShapes(view.panel, view.picture, view.geometry, view.stage.deck.palette, theme);
  const shapes = all.filter((shape) => {
    const { left, right, top, bottom } = shapeBox(shape);
    if (right < 0 || bottom < 0 || left > view.width || top > view.height) return false;
    box.left = clamp(left - 5, 0, box.left);
    box.top = clamp(top - 5, 0, box.top);
    box.right = clamp(right + 5, box.right, view.width);
    box.bottom = clamp(bottom + 5, box.bottom, view.height);
    return true;
  });
  return { shapes, ...box, title: view.panel.title };
}

let ruler;

// Other programs have other fonts, so each text is held to the width that it has here.
function paintedWidth({ text, size, bold, room = Infinity }) {
  ruler ??= el("canvas").getContext("2d");
  ruler.font = `${bold ? 600 : 400} ${size}px ${FONT}`;
  return Math.min(room, ruler.measureText(text).width);
}

// Text parts (see richText) set from left to right, and where they end.
function lineShapes(parts, x, y, size, bold, theme) {
  const shapes = [];
  for (const part of parts) {
    const [text, kind] = typeof part === "string" ? [part] : part;
    const lift = { sup: -0.35, sub: 0.25 }[kind] ?? 0;
    const style = { kind: "text", size: lift ? 0.75 * size : size, bold, left: true, fill: theme.ink, y: y + lift * size };
    const width = (piece) => paintedWidth({ ...style, text: piece });
    if (text.trim()) shapes.push({ ...style, text: text.trim(), x: x + width(text) - width(text.trimStart()), room: width(text.trim()) });
    x += width(text);
  }
  return { shapes, end: x };
}

function figureOf(player, theme) {
  const panels = player.stage.panels.map((view) => visibleShapes(view, theme));
  const [top, bottom] = [Math.min(...panels.map((panel) => panel.top)), Math.max(...panels.map((panel) => panel.bottom))];
  const heading = panels.some((panel) => panel.title.length) ? HEADING_HEIGHT : 0;
  const parts = [];
  let [x, y] = [FIGURE_MARGIN, FIGURE_MARGIN + heading];
  for (const { shapes, left, right, title } of panels) {
    const clip = { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
    parts.push({ shapes, x: x - left, y: y - top, clip });
    const line = lineShapes(title, 5, -heading / 2, 15, true, theme);
    parts.push({ shapes: line.shapes, x, y });
    x += Math.max(clip.width, line.end) + 3 * FIGURE_MARGIN;
  }
  const width = Math.max(260, x - 2 * FIGURE_MARGIN);
  [x, y] = [width, y + Math.max(0, bottom - top) + 8];
  for (const entry of player.step.legend) {
    const sample = swatch(entry, player.deck.palette, theme);
    const line = lineShapes([entry.text], sample.width + 5, SWATCH_HEIGHT / 2, 13, false, theme);
    if (x + line.end > width) [x, y] = [FIGURE_MARGIN, y + SWATCH_HEIGHT];
    parts.push({ shapes: [...sample.shapes, ...line.shapes], x, y: y - SWATCH_HEIGHT });
    x += line.end + FIGURE_MARGIN;
  }
  return { width: Math.ceil(width), height: Math.ceil(y + FIGURE_MARGIN), theme, parts };
}

const rounded = (value) => String(Math.round(value * 100) / 100);

// Neither XML nor TeX can hold these.
const withoutControls = (text) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, typeof value === "number" ? rounded(value) : value);
  }
  for (const child of children.flat()) element.append(child, ...(typeof child === "string" ? [] : ["\n"]));
  return element;
}

function svgShape(shape) {
  const { kind, x, y, rx, ry } = shape;
  const dash = shape.dash?.length ? shape.dash.map(rounded).join(" ") : undefined;
  const paint = { fill: shape.fill ?? "none", stroke: shape.stroke, "stroke-width": shape.width, "stroke-dasharray": dash };
  if (kind === "text") {
    const font = { "font-size": shape.size, "font-weight": shape.bold ? "bold" : undefined, "text-anchor": shape.left ? undefined : "middle" };
    const fit = shape.text.length > 1 && { textLength: paintedWidth(shape), lengthAdjust: "spacingAndGlyphs" };
    return svgElement("text", { x, y: y + 0.35 * shape.size, fill: shape.fill, ...font, ...fit }, withoutControls(shape.text));
  }
  if (kind === "box") return svgElement("rect", { x: x - rx, y: y - ry, width: 2 * rx, height: 2 * ry, rx: Math.max(0, shape.corner), ...paint });
  if (kind === "polygon") return svgElement("polygon", { points: shape.points.map(rounded).join(" "), ...paint });
  const [x1, y1, cx, cy, x2, y2] = [shape.x1, shape.y1, shape.cx, shape.cy, shape.x2, shape.y2].map(rounded);
  return svgElement("path", { d: `M${x1} ${y1}Q${cx} ${cy} ${x2} ${y2}`, ...paint });
}

function svgText({ width, height, theme, parts }) {
  const groups = parts.map(({ shapes, x, y, clip }, i) => {
    const placed = { transform: `translate(${rounded(x)} ${rounded(y)})`, "clip-path": clip && `url(#panel${i})` };
    const mask = clip ? [svgElement("clipPath", { id: `panel${i}` }, svgElement("rect", clip))] : [];
    return [...mask, svgElement("g", placed, shapes.map(svgShape))];
  });
  const root = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif", "stroke-linejoin": "round" };
  const page = svgElement("rect", { width, height, fill: theme.canvas });
  return new XMLSerializer().serializeToString(svgElement("svg", root, page, groups.flat()));
}

function pngBlob({ width, height, theme, parts }) {
  const density = 3;
  const canvas = el("canvas", { width: width * density, height: height * density });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.canvas;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const { shapes, x, y, clip } of parts) {
    context.save();
    context.setTransform(density, 0, 0, density, density * x, density * y);
    context.beginPath();
    if (clip) {
      context.rect(clip.x, clip.y, clip.width, clip.height);
      context.clip();
    }
    paintShapes(context, shapes);
    context.restore();
  }
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function exportChoices(player) {
  const name = plainText(player.step.title).toLowerCase().match(/[\p{L}\d]+/gu)?.slice(0, 6).join("-") ?? "graph";
  const onPaper = { ...player.deck.palette.themes.light, canvas: "#ffffff" };
  const onScreen = player.stage.themeName === "dark" ? player.stage.theme : onPaper;
  const choice = (label, suffix, type, render, theme) =>
    button(label, `Save as ${name}.${suffix}`, async () => {
      player.closePopup();
      download(`${name}.${suffix}`, await render(figureOf(player, theme)), type);
    });
  return [
    choice("SVG", "svg", "image/svg+xml", svgText, onScreen),
    choice("PNG", "png", "image/png", pngBlob, onScreen),
    choice("TikZ", "tex", "application/x-tex", tikzText, onPaper),
  ];
}
