// The graphs that this browser keeps; see ui/browser/storage.py. Storage may be switched off or full, and then
// only the tab's own memory holds the current graph, and a notice says so.

import { button, el } from "../base/dom.js";

/** @typedef {{ id: string, title: string, size: string, packed: string, time: number, isUsersWork?: boolean }} Kept */

// A file, a sample or a generated graph can be had again, so it never takes the place of a drawing or an edit.
const MOST_OPENED = 12;
const MOST_DRAWN = 100;
const THIS_TAB = "twoec-graph";
const ITS_RECORD = "twoec-record";
const ITS_VIEW = "twoec-view";
const MOST_BASES = 60;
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

/** Reads an entry of the tab's own storage, after setting it if a value is given. @param {string} key @param {string} [value] */
function inThisTab(key, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key) ?? "";
  } catch {
    return "";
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
  /** @type {{ packed: string, viewId: string } | null} */
  current = null;

  /** The packed graphs that the editor's undo list builds on, by their ids. @type {Record<string, string>} */
  bases = {};
  /** The visitor's choices on all pages, and the graph in the address that they go with. @type {Loose} */
  view = JSON.parse(inThisTab(ITS_VIEW) || "{}");

  /** @param {Loose} view */
  keepView(view) {
    this.view = view;
    inThisTab(ITS_VIEW, JSON.stringify(view));
  }

  recent = async () => (await withRecords()) ?? [];

  /** @param {Loose} data @param {(event: Loose) => void} report */
  async keep({ record, isRecent, isDrawing, viewId, base }, report) {
    if (base)
      this.bases = Object.fromEntries([...Object.entries(this.bases).slice(-MOST_BASES), [base, record.packed]]);
    const isNew = record.packed !== this.current?.packed;
    this.current = { packed: record.packed, viewId };
    if (!isNew) return;
    // The database answers later, and a refresh may come first.
    inThisTab(ITS_RECORD, "");
    inThisTab(THIS_TAB, record.packed.length <= MOST_IN_A_TAB ? record.packed : "");
    if (!isRecent) return notKept.remove();
    const isKept =
      record.packed &&
      (await withRecords((records, store) => {
        // A graph that is there already is not changed by this tab's edits, which get a record of their own.
        const kept = records.find((each) => isSameGraph(each, record)) ?? record;
        store.put({ ...kept, time: Date.now() });
        inThisTab(ITS_RECORD, kept.id);
        const others = records.filter(({ id }) => id !== kept.id);
        const alike = others.filter(({ isUsersWork = true }) => isUsersWork === record.isUsersWork);
        for (const { id } of alike.slice((record.isUsersWork ? MOST_DRAWN : MOST_OPENED) - 1)) store.delete(id);
        const takenTitles = others.map(({ title }) => title);
        if (isDrawing && kept === record && takenTitles.includes(record.title)) report({ takenTitles });
      }));
    if (isKept) notKept.remove();
    else document.body.append(notKept);
    this.dispatchEvent(new Event("change"));
  }

  /** The graph of this tab, also after a refresh. */
  async ofThisTab() {
    if (this.current) return this.current;
    const records = await this.recent();
    return {
      packed: inThisTab(THIS_TAB) || (records.find(({ id }) => id === inThisTab(ITS_RECORD))?.packed ?? ""),
      viewId: "",
    };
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
