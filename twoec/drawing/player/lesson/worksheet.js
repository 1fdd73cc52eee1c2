// A lesson's questions on paper. The sheet and its key are separate documents.

import { div, el } from "../base/dom.js";
import { attemptFor } from "./answering.js";
import { printedHead, printedStep } from "./printed.js";

/** The questions that give no other's answer away. One that does can only be asked alone. @param {Step[]} steps */
function questionsOf(steps) {
  const all = steps.flatMap(({ practice = [] }) => practice);
  const discreet = all.filter(({ question }) => !question?.givesAway);
  return (discreet.length ? discreet : all.slice(0, 1)).map((step) => step.onPaper ?? step);
}

/**
 * @param {Stage} stage @param {Step[]} steps
 * @param {{ isKey: boolean, title: string, graph: string }} heading `graph` tells the sheets apart, as "Seed 7" does.
 */
export function worksheet(stage, steps, { isKey, title, graph }) {
  const questions = questionsOf(steps).flatMap((step, i) => {
    if (!step.question) return [];
    const attempt = attemptFor(step, step.question, stage.deck);
    const answer = isKey ? attempt.solve() : ["Answer:"];
    // On paper there is nothing to click.
    const caption = [...step.caption, ` ${attempt.onPaper}`].map((part) =>
      typeof part === "string" ? part.replace(/\bClick(?= \p{Ll})/gu, "Mark") : part,
    );
    const shown = { ...attempt.shown(stage.deck.themes.light), title: [step.chapter], caption };
    return [printedStep(stage, shown, `${isKey ? "Answer" : "Question"} ${i + 1} · `, answer)];
  });
  const name = el("span", { className: "tw-name" }, "Name:");
  const header = printedHead(stage.deck, [title, isKey ? "Answer key" : "Worksheet"], name, el("b", {}, graph));
  const nothing = el("p", {}, "These chapters have no questions on this graph.");
  return el("article", {}, header, questions.length ? div("tw-questions", ...questions) : nothing);
}
