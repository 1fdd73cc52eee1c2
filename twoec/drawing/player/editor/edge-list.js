// The graph as text. A change goes out like any other operation, so it survives a lost connection or a change of page.

import { el } from "../base/dom.js";
import { outbox } from "./outbox.js";
import { newId } from "./sketch.js";

const box = el("textarea", { placeholder: "a b\nb c\nc a", spellcheck: false, "aria-label": "Edge list" });
const HELP = "One edge a line: a b, or a b 5 with a weight. Ctrl+Enter, or a click elsewhere, applies it.";
const field = el("label", { className: "tw-edge-list" }, "Edge list", box, el("small", {}, HELP));
/** The text that the user began from, and the server's key for it. */
let since = { text: "", key: "" };

function applyEdgeList() {
  if (box.value === since.text) return;
  const operation = { text: box.value, key: String(newId()), since: since.key };
  since = operation;
  outbox.add(operation);
}

box.onblur = applyEdgeList;
box.onkeydown = (/** @type {KeyboardEvent} */ { key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) applyEdgeList();
};
// A tap, or the Back button, may take the box away without taking the focus first.
addEventListener("pointerdown", ({ target }) => target === box || applyEdgeList(), true);
addEventListener("popstate", applyEdgeList);
addEventListener("pagehide", applyEdgeList, true);

/** @type {Mount} */
export function mountEdgeList({ text, key, applied }) {
  if (box.value !== since.text || outbox.after(applied).some((operation) => "text" in operation)) return field;
  const caret = box.selectionStart;
  if (box.value !== text) Object.assign(box, { value: text, selectionStart: caret, selectionEnd: caret });
  since = { text: box.value, key };
  return field;
}
