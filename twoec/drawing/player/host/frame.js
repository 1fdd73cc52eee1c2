// The sidebar starts closed, so these buttons outside it lead there: the graph's name in the top bar, and "Open a file".

import { button, el } from "../base/dom.js";

function openSidebar() {
  /** @type {HTMLElement | null} */ (document.querySelector("[data-testid=stExpandSidebarButton]"))?.click();
}

/** @type {Mount} */
export function mountGraphName({ title, size }, parent) {
  const name = button("", "Open another graph, save or share this one, or choose its start vertex", openSidebar);
  name.className = "tw-graph-name";
  name.append(el("b", {}, title), el("small", {}, size));
  const present = parent.querySelector(".tw-graph-name");
  if (present?.textContent === name.textContent) return;
  present?.remove();
  parent.append(name);
}

/** The sidebar opens too, since it reports how the file was read. @type {Mount} */
export function mountOpenFile(_, parent) {
  if (parent.querySelector(".tw-open-file")) return;
  const open = button("Open a file", "An edge list, a spreadsheet, GraphML and many more", () => {
    openSidebar();
    /** @type {HTMLElement | null} */ (document.querySelector("[data-testid=stSidebar] input[type=file]"))?.click();
  });
  open.className = "tw-open-file";
  parent.append(open);
}
