// Back, forward, play with a speed, and a scrubber divided into chapters.

const SECONDS_A_STEP = 5;
const SPEEDS = [0.5, 1, 2, 4, 10];

class Controls {
  constructor(player) {
    this.player = player;
    const named = (name, label, title, action) => {
      const control = button(icon(name), title, action);
      control.setAttribute("aria-label", label);
      return control;
    };
    this.back = named("back", "Back", "Back (←)", () => player.advance(-1));
    this.forward = named("forward", "Next", "Next (→)", () => player.advance(1));
    this.forward.prepend("Next");
    this.forward.className = "tw-primary";
    this.play = named("play", "Play", "Play or pause (space)", () => this.toggle());
    const options = SPEEDS.map((value) => el("option", { value, selected: value === 1 }, `${value}×`));
    this.speed = el("select", { "aria-label": "Speed", title: "Speed", onchange: () => this.speedChanged() }, ...options);
    this.chapters = div("tw-chapters");
    this.slider = el("input", { type: "range", min: 0, step: "any", "aria-label": "Step", oninput: () => this.scrub() });
    this.counter = div("tw-counter");
    const scrubber = div("tw-scrubber", this.chapters, this.slider);
    this.element = div("tw-controls", this.back, this.forward, this.play, this.speed, scrubber, this.counter);
  }

  // Each chapter is as wide as its name needs, so the slider runs in chapters and fractions of them.
  load(steps) {
    this.spans = [];
    steps.forEach(({ chapter }, index) => {
      if (this.spans.at(-1)?.chapter === chapter) this.spans.at(-1).count++;
      else this.spans.push({ chapter, first: index, count: 1 });
    });
    const weight = ({ chapter, count }) => chapter.length + 3 + (12 * count) / steps.length;
    const total = this.spans.reduce((sum, span) => sum + weight(span), 0);
    let left = 0;
    for (const span of this.spans) {
      Object.assign(span, { left, width: weight(span) / total });
      left += span.width;
      span.button = button(span.chapter, `Go to: ${span.chapter}`, () => this.player.jump(span.first));
      span.button.style.width = `${100 * span.width}%`;
    }
    this.slider.max = 1;
    this.chapters.replaceChildren(...this.spans.map((span) => span.button));
    this.element.hidden = steps.length < 2;
  }

  scrub() {
    const at = Number(this.slider.value);
    const span = this.spans.findLast(({ left }) => left <= at);
    this.player.jump(span.first + Math.min(span.count - 1, Math.floor(((at - span.left) / span.width) * span.count)));
  }

  show(index, count) {
    const current = this.spans.findLast(({ first }) => first <= index);
    for (const span of this.spans) span.button.classList.toggle("tw-current", span === current);
    const within = (current.width * (index - current.first + 0.5)) / current.count;
    this.slider.value = index === 0 ? 0 : index === count - 1 ? 1 : current.left + within;
    this.slider.setAttribute("aria-valuetext", `Step ${index + 1} of ${count}`);
    this.counter.textContent = `${index + 1} / ${count}`;
    this.back.disabled = index === 0;
    this.forward.disabled = index === count - 1;
    if (this.forward.disabled) this.pause();
  }

  toggle() {
    if (this.timer) return this.pause();
    if (this.forward.disabled) this.player.jump(0);
    this.timer = setInterval(() => this.player.go(this.player.index + 1), (1000 * SECONDS_A_STEP) / this.speed.value);
    this.play.replaceChildren(icon("pause"));
    this.play.setAttribute("aria-label", "Pause");
  }

  speedChanged() {
    this.speed.blur();
    if (!this.timer) return;
    this.pause();
    this.toggle();
  }

  pause() {
    if (!this.timer) return;
    this.timer = clearInterval(this.timer);
    this.play.replaceChildren(icon("play"));
    this.play.setAttribute("aria-label", "Play");
  }
}
