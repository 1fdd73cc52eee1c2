// Back, forward, play with a speed, and a scrubber divided into chapters.

import { button, div, el, icon } from "../base/dom.js";
import { sum } from "../base/values.js";

const SECONDS_A_STEP = 5;
const SPEEDS = [0.5, 1, 2, 4, 10];

export class Controls {
  /** Each chapter's steps, and its part of the slider. @type {{ first: number, count: number, left: number, width: number, button: HTMLElement }[]} */
  spans = [];
  /** @type {number | undefined} */
  timer = undefined;

  /** @param {import("./lesson.js").Lesson} player */
  constructor(player) {
    this.player = player;
    this.back = button(icon("back"), "Back (←)", () => player.advance(-1), { ariaLabel: "Back" });
    this.forward = button(icon("forward"), "Next (→)", () => player.advance(1), { ariaLabel: "Next" });
    this.forward.prepend("Next");
    this.forward.className = "tw-primary";
    this.play = button(icon("play"), "Play or pause (space)", () => this.toggle(), { ariaLabel: "Play" });
    const options = SPEEDS.map((value) => el("option", { value, selected: value === 1 }, `${value}×`));
    this.speed = el("select", { ariaLabel: "Speed", title: "Speed", onchange: () => this.speedChanged() }, ...options);
    this.chapters = div("tw-chapters");
    this.slider = el("input", { type: "range", max: 1, step: "any", ariaLabel: "Step", oninput: () => this.scrub() });
    this.counter = div("tw-counter");
    const scrubber = div("tw-scrubber", this.chapters, this.slider);
    this.element = div("tw-controls", this.back, this.forward, this.play, this.speed, scrubber, this.counter);
  }

  /** Each chapter is as wide as its name needs, so the slider runs in chapters and fractions of them. @param {Step[]} steps */
  load(steps) {
    const firsts = [...steps.keys()].filter((i) => steps[i].chapter !== steps[i - 1]?.chapter);
    const counts = firsts.map((first, i) => (firsts[i + 1] ?? steps.length) - first);
    const weights = firsts.map((first, i) => steps[first].chapter.length + 3 + (12 * counts[i]) / steps.length);
    const widths = weights.map((weight) => weight / sum(weights));
    this.spans = firsts.map((first, i) => {
      const control = button(steps[first].chapter, `Go to: ${steps[first].chapter}`, () => this.player.jump(first));
      control.style.width = `${100 * widths[i]}%`;
      return { first, count: counts[i], left: sum(widths.slice(0, i)), width: widths[i], button: control };
    });
    this.chapters.replaceChildren(...this.spans.map((span) => span.button));
    this.element.hidden = steps.length < 2;
  }

  scrub() {
    const at = Number(this.slider.value);
    const span = this.spans.findLast(({ left }) => left <= at) ?? this.spans[0];
    this.player.jump(span.first + Math.min(span.count - 1, Math.floor(((at - span.left) / span.width) * span.count)));
  }

  /** @param {number} index @param {number} count */
  show(index, count) {
    const current = this.spans.findLast(({ first }) => first <= index) ?? this.spans[0];
    for (const span of this.spans) span.button.classList.toggle("tw-current", span === current);
    const within = (current.width * (index - current.first + 0.5)) / current.count;
    this.slider.value = String(index === 0 ? 0 : index === count - 1 ? 1 : current.left + within);
    this.slider.setAttribute("aria-valuetext", `Step ${index + 1} of ${count}`);
    this.counter.textContent = `${index + 1} / ${count}`;
    // A button that is switched off would drop the keyboard's focus.
    const atEnd = index === 0 ? this.back : index === count - 1 ? this.forward : null;
    if (atEnd === document.activeElement) this.player.root.focus({ preventScroll: true });
    this.back.disabled = index === 0;
    this.forward.disabled = index === count - 1;
    if (this.forward.disabled) this.pause();
  }

  toggle() {
    if (this.timer) return this.pause();
    if (this.forward.disabled) this.player.jump(0);
    this.run(true);
  }

  speedChanged() {
    this.play.focus({ preventScroll: true });
    if (this.timer) this.run(true);
  }

  pause() {
    if (this.timer) this.run(false);
  }

  /** @param {boolean} isOn */
  run(isOn) {
    const milliseconds = (1000 * SECONDS_A_STEP) / Number(this.speed.value);
    clearInterval(this.timer);
    this.timer = isOn ? setInterval(() => this.player.go(this.player.index + 1), milliseconds) : undefined;
    this.play.replaceChildren(icon(isOn ? "pause" : "play"));
    this.play.ariaLabel = isOn ? "Pause" : "Play";
  }
}
