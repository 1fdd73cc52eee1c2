// A panel with some roles changed, for what the browser itself has worked out.

/** @param {Panel} panel @param {Theme} theme @param {Record<string, number[]>} edges Rows by role. @param {Record<string, number[]>} vertices @returns {Panel} */
export function restyled(panel, theme, edges, vertices) {
  const [letters, roles] = [[...panel.roles], Object.keys(theme.edges)];
  for (const [role, rows] of Object.entries(edges))
    for (const row of rows) letters[row] = String.fromCharCode(97 + roles.indexOf(role));
  return { ...panel, roles: letters.join(""), vertices: { ...panel.vertices, ...vertices } };
}

/** @param {number | undefined} item */
export const ifAny = (item) => (item === undefined ? [] : [item]);
