// The browser holds the truth. A server that has lost this tab's session starts a new one from an address that
// may be long out of date, so nothing from it is shown until it has taken over what the browser holds.

import { memory } from "../base/memory.js";
import { address } from "./address.js";
import { storage } from "./storage.js";

const PATIENCE_MILLISECONDS = 2500;

let known = "";
let isConnected = true;
/** @type {((event: Loose) => void) | null} */
let channel = null;

/** Whether data comes from the session that has this tab's graph. @param {Loose} data */
export function isCurrent({ session, inherits }) {
  if (!known || inherits === known) known = session;
  return session === known;
}

/** @type {Mount} */
export function mountSession(data, _, report) {
  if (data.restore || !isCurrent(data)) {
    channel = null;
    known ||= data.session;
    const query = storage.current ? (address.path === location.pathname ? address.query : {}) : null;
    const isMissed = Boolean(data.restore) || address.query?.g === "tab";
    storage.ofThisTab().then((held) => report({ lost: known, query, isMissed, ...held }));
    return;
  }
  channel = report;
  const { history } = memory;
  if (history && (history.awaited === data.edit || history.viewId !== data.viewId)) history.awaited = null;
  document.body.dataset.run = data.run;
  if (data.query) Object.assign(address, { query: data.query, path: location.pathname });
  address.refresh();
}

/** After a break, Streamlit asks nothing until the user acts, and that act would be lost with the session. */
export function mendConnection() {
  const wasConnected = isConnected;
  isConnected = document.querySelector(".stApp")?.getAttribute("data-test-connection-state") === "CONNECTED";
  if (isConnected && !wasConnected) channel?.({ hello: true });
  // An edit that was made without a connection is sent until it is answered.
  const { history } = memory;
  if (!history?.awaited || performance.now() - history.sent < PATIENCE_MILLISECONDS) return;
  history.sent = performance.now();
  channel?.({ ...history.sketch, edit: history.awaited });
}
