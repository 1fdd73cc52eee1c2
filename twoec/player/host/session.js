// The browser stores the user's graph and choices. When this tab gets a new session, after a reload or a lost
// connection, nothing from that session is shown until it has loaded that copy, or has used the tab's token to
// find the visitor that the server still holds. See ui/browser/address.py.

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
    const { current, view, bases } = storage;
    const tab = { lost: known, isLive: Boolean(current), link: address.given, view, bases };
    storage.ofThisTab().then((held) => report({ ...tab, ...held }));
    return;
  }
  channel = report;
  const { history } = memory;
  if (history && (history.awaited === data.edit || history.viewId !== data.viewId)) history.awaited = null;
  document.body.dataset.run = data.run;
  if (!data.query) return;
  storage.keepView({ g: data.query.g, choices: data.choices, selection: data.selection, token: data.token });
  address.show(data.query);
}

/** Asks the server to run the whole page again. */
export const runPage = () => channel?.({ hello: true });

/** After a break, Streamlit asks nothing until the user acts, and that act would be lost with the session. */
export function mendConnection() {
  const wasConnected = isConnected;
  isConnected = document.querySelector(".stApp")?.getAttribute("data-test-connection-state") === "CONNECTED";
  if (isConnected && !wasConnected) runPage();
  // An edit that was made without a connection is sent until it is answered.
  const { history } = memory;
  if (!history?.awaited || performance.now() - history.sent < PATIENCE_MILLISECONDS) return;
  history.sent = performance.now();
  channel?.({ ...history.sketch, edit: history.awaited });
}
