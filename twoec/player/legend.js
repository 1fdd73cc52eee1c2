// The legend. Its swatches are drawn by the code that draws the pictures, so they cannot disagree.

const SWATCH_HEIGHT = 24;

function swatch(entry, palette, theme) {
  const y = SWATCH_HEIGHT / 2;
  if (entry.edge) {
    return { width: 38, shapes: edgeShapes(segment(1, y, 37, y), palette.edges[entry.edge], entry.shortcut, 13, theme) };
  }
  if (entry.group?.tag) {
    const width = Math.max(18, textWidth(entry.group.tag, 12) + 9);
    return { width, shapes: tagShapes(entry.group.tag, width / 2, y, 12, groupFill(entry.group, theme), theme) };
  }
  const vertex = { x: 14, y: y + (entry.vertex === "start" ? 2 : 0), rx: 7.5, ry: 7.5 };
  return { width: 27, shapes: vertexShapes(vertex, new Set([entry.vertex]), entry.group, false, theme) };
}

function legendItems(entries, palette, theme) {
  return entries.map((entry) => {
    const { width, shapes } = swatch(entry, palette, theme);
    const canvas = el("canvas");
    canvas.style.width = `${width / 13.5}em`;
    repaint(canvas, width, SWATCH_HEIGHT, shapes, 2 * window.devicePixelRatio);
    return el("span", { className: "tw-legend-item" }, canvas, entry.text);
  });
}
