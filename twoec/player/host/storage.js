// The graphs that this browser keeps; see ui/browser_storage.py. Storage may be switched off or full, and then
// only the tab's own memory holds the current graph.

/** @typedef {{ id: string, title: string, size: string, packed: string, time: number }} Kept */

const MOST_RECENT = 12;
const THIS_TAB = "twoec-record";

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @template Result @param {IDBRequest<Result>} request @returns {Promise<Result>} */
const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Runs a change on the records, newest first, in one transaction, so that two tabs cannot cross. @param {(records: Kept[], store: IDBObjectStore) => void} change */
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
    return await all();
  } catch {
    return [];
  }
}

class Storage extends EventTarget {
  /** @type {{ packed: string, viewId: string } | null} */
  current = null;

  recent = () => withRecords();

  /** @param {Loose} data */
  async keep({ record, isRecent, viewId }) {
    const isNew = record.packed !== this.current?.packed;
    this.current = { packed: record.packed, viewId };
    if (!isNew) return;
    await withRecords((records, store) => {
      sessionStorage.removeItem(THIS_TAB);
      if (!isRecent) return;
      // A graph that is there already is not changed by this tab's edits, which get a record of their own.
      const kept = records.find(({ packed }) => packed === record.packed) ?? record;
      store.put({ ...kept, time: Date.now() });
      sessionStorage.setItem(THIS_TAB, kept.id);
      for (const { id } of records.filter(({ id }) => id !== kept.id).slice(MOST_RECENT - 1)) store.delete(id);
    });
    this.dispatchEvent(new Event("change"));
  }

  /** The graph of this tab, also after a refresh. */
  async ofThisTab() {
    if (this.current) return this.current;
    const records = await this.recent();
    return { packed: records.find(({ id }) => id === sessionStorage.getItem(THIS_TAB))?.packed ?? "", viewId: "" };
  }

  /** @param {string[]} ids */
  async forget(ids) {
    await withRecords((_, store) => ids.map((id) => store.delete(id)));
    this.dispatchEvent(new Event("change"));
  }
}

export const storage = new Storage();
