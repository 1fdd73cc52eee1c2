// What the tab keeps through a reload.

// The lessons in a notebook have no address of their own, and would all share the notebook's storage.
const HAS_OWN_ADDRESS = location.protocol !== "about:";

/** @param {(storage: Storage) => unknown} use */
export function inTabStorage(use) {
  try {
    if (HAS_OWN_ADDRESS) use(sessionStorage);
  } catch {
    // Storage is switched off or full, so what the caller holds lasts only until a reload.
  }
}
