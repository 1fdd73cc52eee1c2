// The sidebar's list of recent graphs, and the first screen's offer of the latest drawing.

import { button, div, el } from "../base/dom.js";
import { storage } from "./storage.js";

const list = el("details", { className: "tw-recent", hidden: true });
/** @type {(event: Loose) => void} */
let send = () => {};

/** What the server needs to open a record, so that edits go on in that record. @param {import("./storage.js").Kept} record */
function reopened({ id, packed }) {
  storage.seen.set(id, packed);
  return { packed, recordId: id };
}

async function fill() {
  const records = await storage.recent();
  const rows = records.map((record) => {
    const { title, size, time } = record;
    const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const open = button(title, "Open this graph", () => send(reopened(record)));
    open.append(el("small", {}, size), el("small", {}, when));
    const forget = button("×", "Forget it", () => storage.forget([record]), { ariaLabel: `Forget ${title}` });
    return div("", open, forget);
  });
  const forgetAll = button("Forget all", "They are kept only in this browser", () => storage.forget(records));
  const forgotten = storage.forgotten.length;
  const undo = button(`Bring back ${forgotten}`, "Undo forgetting", () => storage.bringBack());
  const actions = div("", ...(records.length ? [forgetAll] : []), ...(forgotten ? [undo] : []));
  list.replaceChildren(el("summary", {}, `Recent graphs (${records.length})`), ...rows, actions);
  list.hidden = !records.length && !forgotten;
}

storage.addEventListener("change", fill);
// Another tab may have added a graph.
addEventListener("focus", fill);

/** @type {Mount} */
export function mountRecent(_, report) {
  send = report;
  if (!list.isConnected) fill();
  return list;
}

/** @param {Loose} _ @param {(event: Loose) => void} report @param {HTMLElement} parent */
export async function mountLastDrawing(_, report, parent) {
  const last = (await storage.recent()).find(({ isUsersWork = true }) => isUsersWork);
  parent.querySelector(".tw-last-drawing")?.remove();
  if (!last) return;
  const open = button(`Continue “${last.title}”`, `Your latest work: ${last.size}`, () => report(reopened(last)));
  parent.append(Object.assign(open, { className: "tw-last-drawing" }));
}
