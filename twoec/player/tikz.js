// A figure (see picture-export.js) as a LaTeX document with one TikZ picture.

const POINTS_A_PIXEL = 0.6;
// TeX has no length past 16,384 points, which the far end of an edge can exceed in a deep zoom.
const FARTHEST_PIXEL = 20000;

const TEX_SIGNS = {
  "\\": "\\textbackslash{}", "^": "\\textasciicircum{}", "~": "\\textasciitilde{}", "<": "\\textless{}",
  ">": "\\textgreater{}", "|": "\\textbar{}", '"': "\\textquotedbl{}", "`": "\\textasciigrave{}",
  "'": "\\textquotesingle{}", "-": "-{}", ",": ",{}", "→": "$\\to$", "′": "$'$", "−": "$-$", "×": "$\\times$", "…": "\\dots{}",
};

const texText = (text) => [...withoutControls(text)].map((sign) => TEX_SIGNS[sign] ?? sign.replace(/[{}$&#_%]/, "\\$&")).join("");

function tikzShape(shape, colour) {
  const at = (x, y) => `(${[x, y].map((value) => rounded(clamp(value, -FARTHEST_PIXEL, FARTHEST_PIXEL))).join(",")})`;
  const length = (pixels) => `${rounded(pixels * POINTS_A_PIXEL)}pt`;
  const { kind, x, y, rx, ry } = shape;
  if (kind === "text") {
    const font = `font=\\fontsize{${length(shape.size)}}{0pt}\\sffamily${shape.bold ? "\\bfseries" : ""}`;
    const anchor = shape.left ? "base west" : "base";
    const text = `{${texText(shape.text)}}`;
    const fitted = shape.text.length > 1 ? `{\\atmost{${length(shape.room)}}${text}}` : text;
    return `\\node[text=${colour(shape.fill)}, anchor=${anchor}, ${font}] at ${at(x, y + 0.35 * shape.size)} ${fitted};`;
  }
  const options = [];
  if (shape.fill) options.push(`fill=${colour(shape.fill)}`);
  if (shape.stroke) options.push(`draw=${colour(shape.stroke)}`, `line width=${length(shape.width)}`);
  if (shape.dash?.length) options.push(`dash pattern=on ${length(shape.dash[0])} off ${length(shape.dash[1])}`);
  let path;
  if (kind === "curve") {
    const { x1, y1, cx, cy, x2, y2 } = shape;
    const controls = [[x1, y1], [x2, y2]].map(([endX, endY]) => at((endX + 2 * cx) / 3, (endY + 2 * cy) / 3));
    path = `${at(x1, y1)} ${isStraight(shape) ? "--" : `.. controls ${controls.join(" and ")} ..`} ${at(x2, y2)}`;
  } else if (kind === "polygon") {
    path = `${shape.points.flatMap((value, i) => (i % 2 ? [] : [at(value, shape.points[i + 1])])).join(" -- ")} -- cycle`;
  } else if (rx === ry && shape.corner >= ry) {
    path = `${at(x, y)} circle[radius=${length(ry)}]`;
  } else {
    options.push(`rounded corners=${length(clamp(shape.corner, 0, ry))}`);
    path = `${at(x - rx, y - ry)} rectangle ${at(x + rx, y + ry)}`;
  }
  return `\\path[${options.join(", ")}] ${path};`;
}

function tikzText({ theme, parts }) {
  const named = [...Object.entries(theme), ...theme.groups.map((value, i) => [`group${i + 1}`, value])];
  const used = new Map();
  const colour = (value) => {
    if (!used.has(value)) used.set(value, `twoec-${named.find((entry) => entry[1] === value)[0]}`);
    return used.get(value);
  };
  const body = parts.flatMap(({ shapes, x, y, clip }) => [
    `\\begin{scope}[shift={(${rounded(x)},${rounded(y)})}]`,
    ...(clip ? [`  \\clip (${rounded(clip.x)},${rounded(clip.y)}) rectangle +(${rounded(clip.width)},${rounded(clip.height)});`] : []),
    ...shapes.map((shape) => `  ${tikzShape(shape, colour)}`),
    "\\end{scope}",
  ]);
  return [
    "% Compile with pdflatex, or copy the colours and the picture into a document that loads tikz.",
    "% Labels outside the Latin alphabet need lualatex and a font that has them.",
    "\\documentclass[tikz, border=4pt]{standalone}",
    "\\usepackage{iftex}",
    "\\ifPDFTeX\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\else\\usepackage{fontspec}\\fi",
    ...[...used].map(([value, name]) => `\\definecolor{${name}}{HTML}{${value.slice(1, 7).toUpperCase()}}`),
    "\\begin{document}",
    `\\begin{tikzpicture}[x=${POINTS_A_PIXEL}pt, y=-${POINTS_A_PIXEL}pt, line join=round, inner sep=0pt]`,
    "\\def\\atmost#1#2{\\resizebox{\\ifdim\\width>#1 #1\\else\\width\\fi}{\\height}{#2}}",
    ...body,
    "\\end{tikzpicture}",
    "\\end{document}",
    "",
  ].join("\n");
}
