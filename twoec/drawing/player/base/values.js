// Numbers, lists and caches.

/** @param {number} value */
export const rounded = (value) => String(Math.round(value * 100) / 100);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** @param {number | undefined} item */
export const ifAny = (item) => (item === undefined ? [] : [item]);

/** @param {number[]} values */
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The first of the cheapest items, if it costs less than the limit. @template Item @param {Iterable<Item>} items @param {(item: Item) => number} costOf */
export function cheapest(items, costOf, limit = Infinity) {
  let [best, least] = [/** @type {Item | undefined} */ (undefined), limit];
  for (const item of items) {
    const cost = costOf(item);
    if (cost < least) [best, least] = [item, cost];
  }
  return best;
}

/**
 * The value under a key, made on first use.
 * @template Key, Value
 * @param {{ has(key: Key): boolean, get(key: Key): Value | undefined, set(key: Key, value: Value): unknown }} store
 * @param {Key} key @param {() => Value} make
 */
export function cached(store, key, make) {
  if (!store.has(key)) store.set(key, make());
  return /** @type {Value} */ (store.get(key));
}

/** Makes a function remember its result for each object. @template {object} Key @template Value @param {(key: Key) => Value} make @returns {(key: Key) => Value} */
export function oncePer(make) {
  const results = new WeakMap();
  return (key) => cached(results, key, () => make(key));
}
