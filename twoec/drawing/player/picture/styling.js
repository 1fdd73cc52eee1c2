// Python's table of styles, at the size of the picture at hand.

import { FONT } from "../layout/glyphs.js";

/** Merges sets of options. Later ones win, at any depth. @param {(Loose | undefined)[]} layers @returns {Loose} */
export function merged(...layers) {
  /** @type {Loose} */
  const result = {};
  const isObject = (/** @type {unknown} */ value) => value?.constructor === Object;
  for (const layer of layers) {
    for (const [key, value] of Object.entries(layer ?? {})) {
      result[key] = isObject(value) && isObject(result[key]) ? merged(result[key], value) : value;
    }
  }
  return result;
}

/** @param {Theme} theme @param {string} role @param {boolean} shortcut @param {number} scale @param {Tint} [tint] */
export function edgeOptions(theme, role, shortcut, scale, tint) {
  const own = merged(theme.edges[role], tint && { color: { color: tint.colour }, width: tint.width });
  const style = merged(own, shortcut ? theme.shortcut : {}, own.dashes ? { dashes: own.dashes } : {});
  const scaled = (/** @type {Loose} */ arrow) => ({ scaleFactor: arrow.scaleFactor * scale });
  return merged(style, {
    width: style.width * scale,
    dashes: style.dashes && Array.from(style.dashes, (length) => length * Math.max(0.8, scale)),
    arrows: { to: scaled(style.arrows.to), middle: scaled(style.arrows.middle) },
  });
}

/** A glyph without text is a dot. @param {Theme} theme @param {string[]} roles @param {string | undefined} fill @param {Glyph} glyph @param {number} font */
export function vertexOptions(theme, roles, fill, glyph, font) {
  const style = merged(
    theme.vertices.plain,
    fill ? { color: { background: fill } } : {},
    ...roles.map((role) => theme.vertices[role]),
  );
  const isSquare = roles.includes("boundary");
  const scale = glyph.text ? Math.max(0.85, font / 15) : 0.6;
  return merged(style, {
    label: glyph.text,
    shape: glyph.text ? (glyph.round && !isSquare ? "circle" : "box") : isSquare ? "square" : "dot",
    size: glyph.rx,
    borderWidth: style.borderWidth * scale,
    shapeProperties: { borderRadius: isSquare ? 1 : cornerOf(glyph) },
    font: { size: font, face: FONT },
    widthConstraint: { minimum: 2 * glyph.rx },
    heightConstraint: { minimum: 2 * glyph.ry },
  });
}

/** @param {{ ry: number, round?: boolean }} glyph */
export const cornerOf = ({ ry, round }) => (round ? ry : Math.min(ry, 10));
