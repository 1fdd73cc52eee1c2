// Shapes onto a canvas.

const FONT = "'Source Sans', system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

function paintShapes(context, shapes) {
  context.textBaseline = "middle";
  context.lineJoin = "round";
  let [font, dashed] = ["", true];
  for (const shape of shapes) {
    if (shape.kind === "text") {
      const wanted = `${shape.bold ? 600 : 400} ${shape.size.toFixed(1)}px ${FONT}`;
      if (wanted !== font) context.font = font = wanted;
      context.textAlign = shape.left ? "left" : "center";
      context.fillStyle = shape.fill;
      context.fillText(shape.text, shape.x, shape.y + shape.size * 0.05, shape.room);
      continue;
    }
    context.beginPath();
    if (shape.kind === "curve") {
      context.moveTo(shape.x1, shape.y1);
      if (isStraight(shape)) context.lineTo(shape.x2, shape.y2);
      else context.quadraticCurveTo(shape.cx, shape.cy, shape.x2, shape.y2);
    } else if (shape.kind === "box") {
      context.roundRect(shape.x - shape.rx, shape.y - shape.ry, 2 * shape.rx, 2 * shape.ry, Math.max(0, shape.corner));
    } else {
      for (let i = 0; i < shape.points.length; i += 2) context.lineTo(shape.points[i], shape.points[i + 1]);
      context.closePath();
    }
    if (shape.fill) {
      context.fillStyle = shape.fill;
      context.fill();
    }
    if (shape.stroke) {
      if (dashed || shape.dash?.length) context.setLineDash(shape.dash ?? []);
      dashed = Boolean(shape.dash?.length);
      context.strokeStyle = shape.stroke;
      context.lineWidth = shape.width;
      context.stroke();
    }
  }
}

// Clears a canvas, sizes it in CSS pixels and paints it sharply at any pixel density.
function repaint(canvas, width, height, shapes, density = window.devicePixelRatio) {
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d");
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, width, height);
  paintShapes(context, shapes);
}
