// The steps laid out as pages, with vector pictures, for the browser to print or save as PDF.

import { button, div, el } from "../base/dom.js";
import { withPanels } from "../base/pictures.js";
import { printedHead, printedStep } from "./printed.js";
import { worksheet } from "./worksheet.js";

/** @param {Stage} stage @param {Step[]} steps @param {boolean} withDetours */
function lessonPages(stage, steps, withDetours) {
  const terms = new Set();
  /** @param {Step} step @param {string} heading */
  const section = (step, heading) => {
    for (const part of step.caption) if (part[1] === "term") terms.add(part[2]);
    return printedStep(stage, withPanels(step, stage.deck), heading);
  };
  const sections = steps.flatMap((step, i) => {
    const chapter = String(step.title[0]).startsWith(step.chapter) ? "" : `${step.chapter} · `;
    const detours = withDetours ? (step.detours ?? []) : [];
    const asides = detours.flatMap(({ title, steps }) => steps.map((each) => section(each, `${i + 1} · ${title} · `)));
    return [section(step, `${i + 1} · ${chapter}`), ...asides];
  });
  const entries = Object.entries(stage.deck.glossary).filter(([term]) => terms.has(term) && term !== "the paper");
  const glossary = entries.map(([term, text]) => el("p", {}, el("b", {}, term), `: ${text}`));
  if (glossary.length) sections.push(el("section", { className: "tw-long" }, el("h3", {}, "Terms"), ...glossary));
  return sections;
}

/** @param {Stage} stage @param {Step[]} steps @param {string} graph What the heading calls the graph. */
export function openHandout(stage, steps, graph) {
  const { title } = stage.deck;
  const lesson = (/** @type {boolean} */ withDetours) => [
    printedHead(stage.deck, [title, graph]),
    ...lessonPages(stage, steps, withDetours),
  ];
  /** @type {Record<string, () => HTMLElement[]>} */
  const kinds = { "The steps": () => lesson(false) };
  if (steps.some((step) => step.detours)) kinds["The steps with their detours"] = () => lesson(true);
  if (steps.some((step) => step.practice)) {
    kinds["A worksheet"] = () => [worksheet(stage, steps, { isKey: false, title, graph })];
    kinds["The worksheet's answer key"] = () => [worksheet(stage, steps, { isKey: true, title, graph })];
  }
  const pages = div("tw-pages", ...kinds["The steps"]());
  const choice = el("select", { ariaLabel: "What to print" }, ...Object.keys(kinds).map((kind) => new Option(kind)));
  choice.onchange = () => pages.replaceChildren(...kinds[choice.value]());
  const save = button("Print or save as PDF", "Ctrl+P", () => print());
  const close = button("Close", "Esc", () => dialog.close());
  const tools = div("tw-handout-tools", choice, save, close);
  const dialog = el("dialog", { className: "tw-handout", ariaLabel: "Handout" }, tools, pages);
  dialog.onclose = () => dialog.remove();
  dialog.onkeydown = (event) => event.stopPropagation();
  document.body.append(dialog);
  dialog.showModal();
}
