// The sidebar starts closed, so these buttons outside it lead there: the graph's name in the top bar, and "Open a file".

import { button, el } from "../base/dom.js";

/** @param {string} selector */
const press = (selector) => /** @type {HTMLElement | null} */ (document.querySelector(selector))?.click();
const openSidebar = () => press("[data-testid=stExpandSidebarButton]");

const [heading, detail] = [el("b"), el("small")];
const TIP = "Open another graph, save or share this one, or choose its start vertex";
const graphName = button(heading, TIP, openSidebar, { className: "tw-graph-name" });
graphName.append(detail);

/** @type {Mount} */
export function mountGraphName({ title, size }) {
  [heading.textContent, detail.textContent] = [title, size];
  return graphName;
}

export const openFile = button("Open a file", "An edge list, a spreadsheet, GraphML and many more", () => {
  // The sidebar opens too, since it reports how the file was read.
  openSidebar();
  press("[data-testid=stSidebar] input[type=file]");
});
openFile.className = "tw-open-file";
