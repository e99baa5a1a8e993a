// The shaders are JavaScript that GPU.js compiles to WGSL. That subset has no local arrays, so loops over states are
// written out for each shape, and a name such as `H1_2` stands for an entry of a matrix.

import { DERIVED, derivedAt, HEADER, rowSize, type Shape, STATE, stateAt } from "./layout.js";

/**
 * One GPU.js kernel. Each thread writes a row of `width` floats with `keep(k, value)`, and may read it with `kept(k)`.
 */
export interface Kernel {
  readonly buffers: readonly string[];
  readonly numbers: readonly string[];
  readonly width: number;
  readonly body: string;
}

/** A rounding error, as a share of the number rounded. */
export const ROUNDING = 2 ** -24;

export function range(count: number): number[] {
  return [...Array(count).keys()];
}

export function each<Item>(items: readonly Item[], line: (item: Item, place: number) => string): string {
  return items.map(line).join("\n");
}

/** `place` counts the pairs in row-major order. */
export function eachPair(states: readonly number[], line: (s: number, u: number, place: number) => string): string {
  return each(states, (s, i) => each(states, (u, j) => line(s, u, i * states.length + j)));
}

export function sum<Item>(items: readonly Item[], term: (item: Item) => string): string {
  return `(${items.map(term).join(" + ") || 0})`;
}

export function largest<Item>(items: readonly Item[], term: (item: Item) => string): string {
  return items.map(term).reduce((most, one) => `Math.max(${most}, ${one})`);
}

/** These read the thread's parameter set, which starts at `base`. */
export function ofSet(field: keyof typeof HEADER): string {
  return `sets[base + ${HEADER[field]}]`;
}

export function ofState(s: number, field: keyof typeof STATE): string {
  return `sets[base + ${stateAt(s) + STATE[field]}]`;
}

export function ofDerived({ states }: Shape, s: number, field: keyof typeof DERIVED): string {
  return `sets[base + ${derivedAt(states, s) + DERIVED[field]}]`;
}

export function findSet({ states }: Shape, firstThread: keyof typeof HEADER): string {
  return bisection(rowSize(states), HEADER[firstThread]);
}

/**
 * Finds the `set` that this thread works for, and defines `base`, and `own`: the thread's place among that set's.
 *
 * @param firstThread where a set, of `size` floats, has its first thread
 */
export function bisection(size: number, firstThread: number): string {
  return `
    const thread = this.thread.x;
    let set = 0;
    let span = setCount;
    while (span > 1) {
      const half = Math.floor(span * 0.5);
      if (sets[(set + half) * ${size} + ${firstThread}] <= thread) set += half;
      span -= half;
    }
    const base = set * ${size};
    const own = thread - sets[base + ${firstThread}];`;
}
