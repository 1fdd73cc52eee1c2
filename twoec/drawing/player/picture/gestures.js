// Mouse, pen and touch on one element: taps, drags, the wheel and pinches.

const TAP_PIXELS = 6;

/**
 * @typedef {object} Handlers
 * @property {(at: Point, isTouch: boolean) => void} tap
 * @property {(at: Point) => void} doubleTap
 * @property {(at: Point | null) => void} hover
 * @property {(from: Point, at: Point, ended: boolean, event: PointerEvent) => void} drag
 * @property {(from: Point, factor: number, to: Point) => void} zoom
 * @property {(at: Point) => boolean} keepsFinger Whether a finger that began here drags, and does not scroll the page.
 */

/** @param {HTMLElement} element @param {Handlers} on */
export function listenForGestures(element, on) {
  /** @type {Map<number, Point>} */
  const down = new Map();
  /** @type {{ from: Point, moved: boolean } | null} */
  let press = null;
  /** @param {{ clientX: number, clientY: number }} event @returns {Point} */
  const at = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const span = () => {
    const [a, b] = [...down.values()];
    const middle = /** @type {Point} */ ([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    return { middle, length: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    if (event.isPrimary) down.clear();
    down.set(event.pointerId, at(event));
    if (press?.moved) on.drag(press.from, press.from, true, event);
    press = down.size === 1 ? { from: at(event), moved: false } : null;
  });
  element.addEventListener("pointermove", (event) => {
    const point = at(event);
    if (!down.has(event.pointerId)) return on.hover(point);
    const before = down.size === 2 ? span() : null;
    down.set(event.pointerId, point);
    if (before) on.zoom(before.middle, span().length / before.length, span().middle);
    else if (press) {
      press.moved ||= Math.hypot(point[0] - press.from[0], point[1] - press.from[1]) > TAP_PIXELS;
      if (press.moved) on.drag(press.from, point, false, event);
    }
  });
  element.onpointerup = element.onpointercancel = (event) => {
    const [ended, isLifted] = [press, event.type === "pointerup"];
    press = null;
    if (!down.delete(event.pointerId) || !ended) return;
    if (ended.moved) on.drag(ended.from, isLifted ? at(event) : ended.from, true, event);
    else if (isLifted) on.tap(ended.from, event.pointerType === "touch");
  };
  element.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || on.hover(null));
  element.addEventListener("dblclick", (event) => on.doubleTap(at(event)));
  element.addEventListener("touchmove", (event) => {
    if (event.cancelable && (event.touches.length > 1 || (press && on.keepsFinger(press.from)))) event.preventDefault();
  });
  element.addEventListener("wheel", (event) => {
    // With Ctrl, the wheel is the browser's own zoom.
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    on.zoom(at(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0018)), at(event));
  });
}
