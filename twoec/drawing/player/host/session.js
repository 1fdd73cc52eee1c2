// The browser stores the user's graph and choices. When this tab gets a new session, after a reload or a lost
// connection, nothing from that session is shown until it has loaded that copy, or has used the tab's token to
// find the visitor that the server still holds. See app/shared/browser/address.py.

import { outbox } from "../editor/outbox.js";
import { address } from "./address.js";
import { storage } from "./storage.js";

const PATIENCE_MILLISECONDS = 2500;

let known = "";
let isConnected = true;

/** Whether data comes from the session that has this tab's graph. @param {Loose} data */
export function isCurrent({ session, inherits }) {
  if (!known || inherits === known) known = session;
  return session === known;
}

/** @type {Mount} */
export function mountSession(data, report) {
  if (data.restore || !isCurrent(data)) {
    outbox.channel = null;
    known ||= data.session;
    const tab = { lost: known, isLive: storage.isLive, link: address.given, view: storage.view };
    storage
      .ofThisTab(address.given.g ?? new URLSearchParams(location.search).get("g") ?? "")
      .then((copy) => report({ ...tab, ...copy }));
    return;
  }
  Object.assign(outbox, { channel: report, confirmed: data.applied });
  // A change of page may have swallowed the latest message.
  if (data.run !== document.body.dataset.run) outbox.send();
  document.body.dataset.run = data.run;
  if (!data.query) return;
  storage.keepView({ g: data.query.g, choices: data.choices, selection: data.selection, token: data.token });
  address.show(data.query);
}

/** Asks the server to run the whole page again. */
export const runPage = () => outbox.channel?.({ hello: true });

/** After a break, Streamlit asks nothing until the user acts, and that act would be lost with the session. */
export function mendConnection() {
  const wasConnected = isConnected;
  isConnected = document.querySelector(".stApp")?.getAttribute("data-test-connection-state") === "CONNECTED";
  if (isConnected && !wasConnected) runPage();
  // What was done without a connection is sent until it is answered.
  if (performance.now() - outbox.sent > PATIENCE_MILLISECONDS) outbox.send();
  storage.keepUnsent();
}

addEventListener("pagehide", () => storage.keepUnsent());
