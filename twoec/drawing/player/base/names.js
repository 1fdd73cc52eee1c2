// What vertices are called: by their names or, where those cannot fit, by short codes with a key.

import { endsOf } from "./pictures.js";

const LONGEST_NAME = 36;
const LONGEST_UNCODED = 3;

/** @param {string} name */
function* codesFor(name) {
  const words = name.match(/\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\p{Lu}+|\p{N}+/gu) ?? ["v"];
  const letters = [...words.join("")];
  const last = words[words.length - 1];
  if (/^\d+$/.test(last)) {
    const initial = words.length > 1 ? letters[0].toUpperCase() : "";
    for (const digits of [3, 4]) yield initial + last.slice(initial.length - digits);
  }
  const initials = words.slice(0, 3).map((word) => [...word][0].toUpperCase());
  if (words.length > 1) yield initials.join("");
  if (words.length > 1) yield initials[0] + (letters[1] ?? "") + initials[initials.length - 1];
  for (const count of [2, 3]) yield letters.slice(0, count).join("");
  for (let i = 2; ; i++) yield initials[0] + i;
}

export class Naming {
  /** @param {Record<number, string>} names @param {boolean} coded If false, only a very long name gets a code.
   * @param {Record<number, string>} titles These stand in for names, and never get a code. */
  constructor(names, coded, titles = {}) {
    this.names = names;
    this.titles = titles;
    this.coded = coded;
    /** The names that are one letter long. */
    this.letters = new Set(Object.values(names).filter((name) => name.length === 1));
    /** @type {Map<number, string>} */
    this.codes = new Map();
    const longest = coded ? LONGEST_UNCODED : LONGEST_NAME;
    const long = Object.entries(names).filter(
      ([v, name]) => !(v in titles) && name.length > longest && [...name].length > longest,
    );
    const taken = new Set(long.length ? Object.values(names) : []);
    for (const [v, name] of long) {
      let tries = 0;
      for (const candidate of codesFor(name)) {
        // Thousands of similar names would each count up from 2.
        const code = ++tries > 40 ? `${candidate[0]}${taken.size + tries}` : candidate;
        if (taken.has(code)) continue;
        taken.add(code);
        this.codes.set(Number(v), code);
        break;
      }
    }
  }

  /** @param {number} vertex */
  of(vertex) {
    return this.codes.get(vertex) ?? this.full(vertex);
  }

  /** @param {number} vertex */
  full(vertex) {
    return (this.titles[vertex] ?? this.names[vertex] ?? "").replace(/[\p{Cc}\u2028\u2029]/gu, " ");
  }

  /** @param {number} vertex */
  withId(vertex) {
    return vertex in this.titles ? `${this.full(vertex)} (${this.names[vertex]})` : this.full(vertex);
  }

  /** @param {Picture} picture @param {number} row */
  ofEdge(picture, row) {
    const [tail, head] = endsOf(picture, row);
    return `${this.full(tail)} → ${this.full(head)}`;
  }

  /** @param {Picture} picture @param {number} vertex */
  labelIn(picture, vertex) {
    return this.of(vertex) + (picture.suffixes[vertex] ?? "");
  }

  /** The code and the name of each vertex that has a code, in the order of the codes. @param {Iterable<number>} vertices */
  key(vertices) {
    const entries = [...new Set(vertices)].filter((v) => this.codes.has(v)).map((v) => [this.of(v), this.full(v)]);
    return entries.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  }
}
