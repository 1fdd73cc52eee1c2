// The player: a deck's steps one at a time, with caption, legend, pseudocode and controls.
// Every step is already in the browser, so stepping asks nothing of a server.

const CODE_LINES = 5;

// The caption and the legend have boxes of a fixed height, so that the pictures do not jump between steps.
function shrinkToFit(box, sizes) {
  for (const size of sizes) {
    box.style.fontSize = `${size}em`;
    if (box.scrollHeight <= box.clientHeight + 1) break;
  }
}

class Player {
  // host: { standalone, click, moved, start, stepped }; all optional.
  constructor(parent, host = {}) {
    Object.assign(this, { host, track: 0, index: 0 });
    this.root = el("div", { className: "tw-player", tabIndex: -1 });
    this.stage = new Stage(this.root, this.stageHooks());
    this.controls = new Controls(this);
    this.title = div("tw-title");
    this.tracks = div("tw-tracks");
    this.offer = div("tw-offer");
    this.legend = div("tw-legend");
    this.tally = div("tw-tally");
    this.caption = el("div", { className: "tw-caption", "aria-live": "polite" });
    this.code = div("tw-code");
    this.popup = el("div", { className: "tw-popup", hidden: true });
    this.bar = div("tw-bar", this.title, this.offer, this.tracks, div("tw-tools", ...this.tools()));
    this.story = div("tw-story", this.caption, this.code);
    this.root.append(this.bar, this.stage.element, this.legend, this.story, this.controls.element, this.popup);
    this.stage.element.append(this.tally);
    parent.append(this.root);
    this.root.player = this;
    this.listen();
  }

  stageHooks() {
    return {
      moved: (positions) => this.host.moved?.(positions),
      click: (hit, panel) => {
        this.offerStart(hit.vertex);
        this.host.click?.(hit, panel);
      },
    };
  }

  tools() {
    const tools = [
      button("Terms", "What the words mean", (event) => this.toggleGlossary(event.target)),
      button("Fit", "Show the whole graph", () => this.stage.fit()),
      button("Export", "Save this picture", (event) => this.togglePopup(event.target, "export", ...exportChoices(this))),
      button("Present", "Full screen (F)", () => this.toggleFullScreen()),
    ];
    if (this.host.standalone) {
      tools.push(button("Theme", "Light or dark", () => this.setTheme(this.stage.themeName === "dark" ? "light" : "dark")));
    }
    return tools;
  }

  listen() {
    this.listeners = new AbortController();
    const on = (target, type, action) => target.addEventListener(type, action, { signal: this.listeners.signal });
    on(document, "keydown", (event) => isTyping(event) || this.key(event));
    on(document, "fullscreenchange", () => this.refresh());
    on(document, "pointerdown", (event) => event.target.closest?.(".tw-popup, .tw-tools") || this.closePopup());
    for (const text of [this.caption, this.title]) {
      for (const type of ["pointerover", "focusin"]) on(text, type, (event) => this.point(event.target));
      for (const type of ["pointerout", "focusout"]) on(text, type, () => this.point(text));
    }
    if (this.host.standalone) this.setTheme(matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  }

  key(event) {
    if (event.key === "Escape") return this.closePopup();
    if (event.ctrlKey || event.metaKey || event.altKey || !this.deck) return;
    const stepping = this.steps.length > 1 && {
      ArrowRight: () => this.advance(1),
      PageDown: () => this.advance(1),
      ArrowLeft: () => this.advance(-1),
      PageUp: () => this.advance(-1),
      Home: () => this.jump(0),
      End: () => this.jump(Infinity),
      // A button reached with the keyboard keeps the space bar.
      " ": event.target.matches?.("button:focus-visible:not(.tw-controls *), summary") ? null : () => this.controls.toggle(),
    };
    const action = { f: () => this.toggleFullScreen(), ...stepping }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  get steps() {
    return this.deck.tracks[this.track].steps;
  }

  get step() {
    return this.steps[this.index];
  }

  // `place` is { track, key }: where to open, as far as this deck has such a step.
  load(deck, context = {}, place = {}) {
    this.deck = deck;
    this.stage.load(deck, context);
    this.offerStart(undefined);
    this.code.hidden = !Object.keys(deck.pseudocode).length;
    this.root.classList.toggle("tw-still", deck.tracks[0].steps.length < 2);
    this.switchTo(deck.tracks[place.track] ? place.track : 0, place.key, place.chapter);
  }

  switchTo(track, key, chapter) {
    this.track = track;
    const switches = this.deck.tracks.map(({ title }, i) => {
      const control = button(title, `Follow the ${title.toLowerCase()} algorithm`, () => this.switchTo(i, this.step.key, this.step.chapter));
      control.setAttribute("aria-pressed", i === track);
      return control;
    });
    this.tracks.replaceChildren(...(switches.length > 1 ? switches : []));
    this.controls.load(this.steps);
    const same = this.steps.findIndex((step) => step.key === key);
    this.go(same >= 0 ? same : this.steps.findIndex((step) => step.chapter === chapter));
  }

  advance(by) {
    this.jump(this.index + by);
  }

  jump(index) {
    this.controls.pause();
    this.go(index);
  }

  go(index) {
    this.index = clamp(index, 0, this.steps.length - 1);
    const { step } = this;
    Object.assign(this.root.dataset, { step: this.index, key: step.key, chapter: step.chapter });
    this.closePopup();
    this.title.replaceChildren(...richText(step.title));
    this.title.title = plainText(step.title);
    this.caption.replaceChildren(...richText(step.caption));
    this.story.hidden = !step.caption.length;
    this.showCode(step.line);
    this.showTally(step.tally);
    this.controls.show(this.index, this.steps.length);
    this.refresh();
    this.host.stepped?.({ track: this.track, key: step.key, chapter: step.chapter });
  }

  refresh() {
    if (!this.deck) return;
    this.legend.replaceChildren(...legendItems(this.step.legend, this.deck.palette, this.stage.theme));
    shrinkToFit(this.caption, [1.07, 1, 0.93, 0.86]);
    shrinkToFit(this.legend, [0.9, 0.84, 0.78, 0.72]);
    this.stage.show(this.step.panels);
  }

  showCode(current) {
    const lines = Object.entries(this.deck.pseudocode);
    const at = lines.findIndex(([key]) => key === current);
    const first = clamp(at - 2, 0, Math.max(0, lines.length - CODE_LINES));
    const shown = lines.slice(first, first + CODE_LINES);
    this.code.replaceChildren(...shown.map(([key, text]) => div(key === current ? "tw-current" : "", text)));
  }

  showTally(tally) {
    this.tally.replaceChildren(...(tally ? [el("progress", { max: tally.limit, value: tally.value }), tally.text] : []));
  }

  offerStart(vertex) {
    this.offer.replaceChildren();
    const name = this.host.start && this.stage.nameOf(vertex);
    if (name === undefined || !this.host.start) return;
    const choose = button(`Start from ${shortLabel(name)}`, "Run the algorithm from this vertex", () => this.host.start(vertex));
    choose.className = "tw-primary";
    this.offer.append(choose);
  }

  // Pointing at a vertex or an edge in the text lights it up, and at a term defines it.
  point(target) {
    const { term, vertex, edge } = target.dataset;
    this.stage.hover(vertex ? { vertices: new Set([Number(vertex)]) } : edge ? { edge: Number(edge) } : null);
    if (term) this.openPopup(target, "definition", el("b", {}, term), ": ", this.deck.glossary[term]);
    else if (this.popup.dataset.kind === "definition") this.closePopup();
  }

  toggleGlossary(anchor) {
    const entries = Object.entries(this.deck.glossary).flatMap(([term, text]) => [el("dt", {}, term), el("dd", {}, text)]);
    this.togglePopup(anchor, "glossary", el("dl", {}, ...entries));
  }

  togglePopup(anchor, kind, ...content) {
    if (this.popup.dataset.kind === kind) this.closePopup();
    else this.openPopup(anchor, kind, ...content);
  }

  openPopup(anchor, kind, ...content) {
    this.popup.replaceChildren(...content);
    this.popup.dataset.kind = kind;
    this.popup.hidden = false;
    this.popup.style.left = "0";
    const [at, whole] = [anchor.getBoundingClientRect(), this.root.getBoundingClientRect()];
    const above = at.top - whole.top > whole.height / 2;
    this.popup.style.left = `${clamp(at.left - whole.left, 0, whole.width - this.popup.offsetWidth - 4)}px`;
    this.popup.style.top = `${above ? at.top - whole.top - this.popup.offsetHeight - 4 : at.bottom - whole.top + 4}px`;
  }

  closePopup() {
    this.popup.hidden = true;
    delete this.popup.dataset.kind;
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.requestFullscreen();
  }

  setTheme(name) {
    if (name === this.stage.themeName) return;
    this.stage.applyTheme(name);
    this.refresh();
  }

  destroy() {
    this.controls.pause();
    this.listeners.abort();
    this.stage.destroy();
    this.root.remove();
  }
}
