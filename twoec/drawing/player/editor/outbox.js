// The operations that the user has made. Each message repeats all those that the server has not confirmed, and the
// server applies each once, so a message may be lost, late or doubled. See app/shared/state/document.py.

/** @typedef {import("./sketch.js").Operation & { number: number }} Numbered */

const MOST_KEPT = 500;

export const outbox = {
  /** @type {Numbered[]} */
  operations: [],
  /** The number of the latest operation that the server has applied. */
  confirmed: 0,
  /** When operations were last sent. */
  sent: 0,
  /** Reaches the server from any page. @type {((event: Loose) => void) | null} */
  channel: null,

  /** @param {number} number */
  after(number) {
    return this.operations.filter((operation) => operation.number > number);
  },

  /** @param {import("./sketch.js").Operation} operation @param {(event: Loose) => void} [channel] */
  add(operation, channel) {
    const number = Math.max(this.confirmed, this.operations.at(-1)?.number ?? 0) + 1;
    this.operations = [...this.after(this.confirmed - MOST_KEPT), { ...operation, number }];
    this.send(channel);
  },

  /** @param {(event: Loose) => void} [channel] */
  send(channel) {
    this.sent = performance.now();
    const operations = this.after(this.confirmed);
    document.body.dataset.unconfirmed = String(operations.length);
    if (operations.length) (channel ?? this.channel)?.({ operations });
  },
};
