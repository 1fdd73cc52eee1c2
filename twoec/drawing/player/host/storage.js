// The graphs that this browser keeps; see app/shared/browser/storage.py. Storage may be switched off or full, and then
// only the tab's own memory holds the current graph, and a notice says so.

import { button, el } from "../base/dom.js";
import { fromTab, keepInTab } from "../base/tab.js";
import { outbox } from "../editor/outbox.js";

/** @typedef {{ id: string, title: string, size: string, packed: string, time: number, isUsersWork?: boolean }} Kept */
/** @typedef {{ packed?: string, recordId?: string, revision?: string, ids?: unknown, applied?: number }} Copy The current version; see app/shared/browser/storage.py. */

// A file, a sample or a generated graph can be had again, so it never takes the place of a drawing or an edit.
const MOST_OPENED = 12;
const MOST_DRAWN = 100;
const ITS_COPY = "twoec-copy";
const UNSENT = "twoec-unsent ";
const ITS_VIEW = "twoec-view";
const MOST_IN_A_TAB = 2_000_000;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @template Result @param {IDBRequest<Result>} request @returns {Promise<Result>} */
const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Runs a change on the records, newest first, in one transaction, so that two tabs cannot cross. Null if that failed. @param {(records: Kept[], store: IDBObjectStore) => void} change */
async function withRecords(change = () => {}) {
  try {
    if (!database) {
      const opening = indexedDB.open("twoec", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("graphs", { keyPath: "id" });
      database = answer(opening);
    }
    const store = (await database).transaction("graphs", "readwrite").objectStore("graphs");
    const all = async () => /** @type {Kept[]} */ (await answer(store.getAll())).sort((a, b) => b.time - a.time);
    change(await all(), store);
    const records = await all();
    // A full disk shows only when the transaction ends.
    return await new Promise((/** @type {(records: Kept[] | null) => void} */ resolve) => {
      store.transaction.oncomplete = () => resolve(records);
      store.transaction.onabort = () => resolve(null);
    });
  } catch {
    return null;
  }
}

/** @type {HTMLElement} */
const notKept = el(
  "div",
  { className: "tw-not-kept", role: "alert" },
  "This browser could not store the graph: its storage is full or switched off, or the graph is too large. " +
    "To keep it, use Save in the sidebar.",
  button("Close", "Close this notice", () => notKept.remove()),
);

/** The same graph packs alike in versions 1 and 2, apart from the version's digit. @param {Kept} a @param {Kept} b */
const isSameGraph = (a, b) => a.packed.slice(1) === b.packed.slice(1);

class Storage extends EventTarget {
  /** @type {Copy} */
  copy = {};
  /** The current copy, among the editable ones that Undo and Redo lead to. @type {Copy[]} */
  history = [];
  /** Whether a session has run since the page was loaded. */
  isLive = false;
  /** By id, each record as this tab last saw it. If it differs now, another tab has edited it. @type {Map<string, string>} */
  seen = new Map();
  unsentKey = UNSENT + Math.random();
  /** The visitor's choices on all pages, and the graph in the address that they go with. @type {Loose} */
  view = fromTab(ITS_VIEW);

  /** @param {Loose} view */
  keepView(view) {
    this.view = view;
    keepInTab(ITS_VIEW, view);
  }

  recent = async () => (await withRecords()) ?? [];

  /** @param {Loose} data @param {(event: Loose) => void} report */
  async keep({ record, copy, history, isRecent, isDrawing }, report) {
    const [before, { packed, recordId: id }] = [this.isLive ? this.copy : {}, copy];
    const held = new Map([...this.history.filter(({ ids }) => ids), copy].map((each) => [each.revision, each]));
    Object.assign(this, {
      copy,
      isLive: true,
      history: history.flatMap((/** @type {string} */ key) => held.get(key) ?? []),
    });
    // The database answers later, and a refresh may come first.
    keepInTab(ITS_COPY, packed.length <= MOST_IN_A_TAB ? copy : { ...copy, packed: "" });
    if (packed === before.packed && id === before.recordId) return;
    if (!isRecent) return notKept.remove();
    const isKept =
      packed &&
      (await withRecords((records, store) => {
        const [own, same] = [records.find((each) => each.id === id), records.find((each) => isSameGraph(each, copy))];
        const isCrossed = own && !same && own.packed !== this.seen.get(id);
        const to = same && !own ? same.id : isCrossed ? String(Math.random()).slice(2) : id;
        store.put({ ...record, id: to, packed, time: Date.now() });
        this.seen.set(to, packed);
        const others = records.filter((each) => each.id !== to);
        const alike = others.filter(({ isUsersWork = true }) => isUsersWork === record.isUsersWork);
        for (const { id } of alike.slice((record.isUsersWork ? MOST_DRAWN : MOST_OPENED) - 1)) store.delete(id);
        const takenTitles = others.map(({ title }) => title);
        if (to !== id || (isDrawing && takenTitles.includes(record.title))) report({ from: id, to, takenTitles });
      }));
    if (isKept) notKept.remove();
    else document.body.append(notKept);
    this.dispatchEvent(new Event("change"));
  }

  /** Operations that the copy lacks outlive the tab, in case it is closed while the server is down. */
  keepUnsent() {
    const operations = outbox.after(this.copy.applied ?? 0);
    try {
      if (!operations.length) localStorage.removeItem(this.unsentKey);
      else localStorage.setItem(this.unsentKey, JSON.stringify({ g: this.view.g, copy: this.copy, operations }));
    } catch {
      if (operations.length && performance.now() - outbox.sent > 2000) document.body.append(notKept);
    }
  }

  /** Takes over what a closed tab could not send, if it goes with this link. @param {string} g @returns {Copy | undefined} */
  takeUnsent(g) {
    try {
      for (const key of Object.keys(localStorage).filter((each) => each.startsWith(UNSENT))) {
        const unsent = JSON.parse(localStorage[key]);
        if (g && g !== unsent.g) continue;
        [outbox.operations, this.unsentKey] = [unsent.operations, key];
        return unsent.copy;
      }
    } catch {
      // Storage is switched off, so no tab has left anything.
    }
  }

  /** The graph that this tab had before a refresh, or that its link `g` stands for. @param {string} g */
  async ofThisTab(g) {
    if (this.isLive) return { ...this.copy, history: this.copy.ids ? this.history : [] };
    const own = g === this.view.g || g === "tab" ? fromTab(ITS_COPY) : null;
    const copy = this.takeUnsent(g) ?? own ?? { recordId: g.startsWith("tab.") ? g.slice(4) : "" };
    copy.packed ||= copy.recordId && (await this.recent()).find(({ id }) => id === copy.recordId)?.packed;
    this.seen.set(copy.recordId, copy.packed);
    this.copy = copy;
    return copy;
  }

  /** What was forgotten since the page was loaded, so that it can be brought back. @type {Kept[]} */
  forgotten = [];

  /** @param {Kept[]} records */
  async forget(records) {
    this.forgotten.push(...records);
    await withRecords((_, store) => records.map(({ id }) => store.delete(id)));
    this.dispatchEvent(new Event("change"));
  }

  async bringBack() {
    const records = this.forgotten.splice(0);
    // A drawing that was edited after it was forgotten has a newer record, which stays.
    await withRecords((present, store) =>
      records.filter(({ id }) => !present.some((each) => each.id === id)).map((record) => store.put(record)),
    );
    this.dispatchEvent(new Event("change"));
  }
}

export const storage = new Storage();
