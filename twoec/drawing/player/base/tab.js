// What the tab keeps through a reload.

// The lessons in a notebook have no address of their own, and would all share the notebook's storage.
const HAS_OWN_ADDRESS = location.protocol !== "about:";

/** @param {string} key @returns {Loose} Empty if nothing is kept under that key. */
export const fromTab = (key) => inTabStorage((storage) => JSON.parse(storage.getItem(key) ?? "{}")) ?? {};

/** @param {string} key @param {object} value */
export const keepInTab = (key, value) => inTabStorage((storage) => storage.setItem(key, JSON.stringify(value)));

/** @param {(storage: Storage) => unknown} use */
function inTabStorage(use) {
  try {
    if (HAS_OWN_ADDRESS) return use(sessionStorage);
  } catch {
    // Storage is switched off or full, so what the caller holds lasts only until a reload.
  }
}
