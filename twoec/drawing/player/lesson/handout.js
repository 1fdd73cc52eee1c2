// The steps laid out as pages, with vector pictures, for the browser to print or save as PDF.

import { button, div, el } from "../base/dom.js";
import { printedStep } from "./printed.js";
import { worksheet } from "./worksheet.js";

/** @typedef {import("../picture/stage.js").Stage} Stage */

/** @param {Stage} stage @param {Step[]} steps @param {boolean} withDetours */
function lessonPages(stage, steps, withDetours) {
  const shown = (/** @type {Step} */ step) => ({ ...step, panels: step.panels.map((i) => stage.deck.panels[i]) });
  const terms = new Set();
  const sections = steps.flatMap((step, i) => {
    const detours = withDetours ? (step.detours ?? []) : [];
    for (const { caption } of [step, ...detours.flatMap((detour) => detour.steps)]) {
      for (const part of caption) if (part[1] === "term") terms.add(part[2]);
    }
    return [
      printedStep(
        stage,
        shown(step),
        `${i + 1} · ${String(step.title[0]).startsWith(step.chapter) ? "" : `${step.chapter} · `}`,
      ),
      ...detours.flatMap(({ title, steps: aside }) =>
        aside.map((each) => printedStep(stage, shown(each), `${i + 1} · ${title} · `)),
      ),
    ];
  });
  const entries = Object.entries(stage.deck.glossary).filter(([term]) => terms.has(term));
  const glossary = el(
    "section",
    { className: "tw-long" },
    el("h3", {}, "Terms"),
    ...entries.map(([term, text]) => el("p", {}, el("b", {}, term), `: ${text}`)),
  );
  return [...sections, ...(entries.length ? [glossary] : [])];
}

/** @param {Stage} stage @param {Step[]} steps @param {string} graph What a worksheet calls the graph. */
export function openHandout(stage, steps, graph) {
  /** @type {Record<string, () => HTMLElement[]>} */
  const kinds = { "The steps": () => lessonPages(stage, steps, false) };
  if (steps.some((step) => step.detours)) kinds["The steps with their detours"] = () => lessonPages(stage, steps, true);
  if (steps.some((step) => step.practice)) {
    kinds["A worksheet"] = () => [worksheet(stage, steps, { isKey: false, title: "", graph })];
    kinds["The worksheet's answer key"] = () => [worksheet(stage, steps, { isKey: true, title: "", graph })];
  }
  const pages = div("tw-pages");
  const choice = el(
    "select",
    { "aria-label": "What to print" },
    ...Object.keys(kinds).map((kind) => el("option", {}, kind)),
  );
  choice.onchange = () => pages.replaceChildren(...kinds[choice.value]());
  const dialog = el("dialog", { className: "tw-handout", "aria-label": "Handout" });
  const tools = [
    choice,
    button("Print or save as PDF", "Ctrl+P", () => print()),
    button("Close", "Esc", () => dialog.close()),
  ];
  dialog.append(div("tw-handout-tools", ...tools), pages);
  dialog.onclose = () => dialog.remove();
  dialog.onkeydown = (event) => event.stopPropagation();
  pages.append(...lessonPages(stage, steps, false));
  document.body.append(dialog);
  dialog.showModal();
}
