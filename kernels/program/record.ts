// Turns a loop that is written over `Real`s into a program, with all that does not change taken out of the loop.

import { linesFor } from "./lines.js";
import type { Operand, Program } from "./program.js";
import { Real } from "./real.js";
import { leavesOf, withLeaves } from "./tree.js";

/** A state, the steps that may be taken from it, and what is wanted of it at the end. Both are trees. */
export interface Loop<State, Result> {
  /** All else is worked out from these. */
  readonly inputs: readonly Real[];
  /** How many numbers a step reads from its row of the tape. */
  readonly reads: number;
  readonly start: State;
  readonly steps: readonly ((state: State, row: readonly Real[]) => State)[];
  finish(state: State): Result;
}

/** The program's outputs are the leaves of `result`. Those may be the `inputs` of another loop. */
export function record<State, Result>(loop: Loop<State, Result>): { program: Program; result: Result } {
  const row = Array.from({ length: loop.reads }, Real.unknown);
  const start = leavesOf(loop.start);
  const { state, afters } = unrolled(loop, row);
  const result = loop.finish(withLeaves(loop.start, state));
  const [inputs, outputs] = [loop.inputs, leavesOf(result)];

  const places = new Map<Real, Operand>([
    ...inputs.map((input, at): [Real, Operand] => [input, { from: "cell", at }]),
    ...row.map((value, at): [Real, Operand] => [value, { from: "row", at: at + 1 }]),
  ]);
  const changing = new Map(state.flatMap((leaf, i) => (leaf === start[i] ? [] : [[leaf, i] as const])));
  const varies = dependence(new Set([...changing.keys(), ...row]), places);

  // Working back from the outputs finds the parts of the state that matter, and what the steps need that never changes.
  let cells = inputs.length + outputs.length;
  const [opening, carried, seen] = [new Map<number, Real>(), new Map<number, number>(), new Set<Real>()];
  for (const pending = [...outputs]; pending.length > 0; ) {
    const value = pending.pop() as Real;
    if (seen.has(value) || places.has(value) || value.constant !== undefined) continue;
    seen.add(value);
    const i = changing.get(value);
    if (i !== undefined) {
      carried.set(cells, i);
      pending.push(...afters.map((after) => after[i]));
    }
    if (i === undefined && varies(value)) pending.push(...value.operands);
    else opening.set(cells++, value);
  }

  const first = linesFor(
    [...opening].map(([cell, value]) => [cell, start[carried.get(cell) ?? -1] ?? value]),
    places,
  );
  for (const [at, value] of opening) places.set(value, { from: "cell", at });
  const program = {
    inputs: inputs.length,
    outputs: outputs.length,
    cells,
    carried: [...carried.keys()],
    width: 1 + row.length,
    start: first,
    steps: afters.map((after) =>
      linesFor(
        [...carried].flatMap(([cell, i]) => (after[i] === state[i] ? [] : [[cell, after[i]] as const])),
        places,
      ),
    ),
    finish: linesFor(
      outputs.map((value, i) => [inputs.length + i, value]),
      places,
    ),
  };
  return { program, result };
}

/**
 * The leaves of the state before a step, and after each. Every leaf is supposed to keep its first value until a step is
 * seen to change it, so one that is 0 throughout folds away.
 */
function unrolled<State>(loop: Loop<State, unknown>, row: readonly Real[]): { state: Real[]; afters: Real[][] } {
  const start = leavesOf(loop.start);
  for (let state = start; ; ) {
    const afters = loop.steps.map((step) => leavesOf(step(withLeaves(loop.start, state), row)));
    const isKept = (leaf: Real, i: number): boolean =>
      leaf !== start[i] ||
      afters.every(({ [i]: after }) => after === leaf || after.constant === (leaf.constant ?? NaN));
    if (state.every(isKept)) return { state, afters };
    state = state.map((leaf, i) => (isKept(leaf, i) ? leaf : Real.unknown()));
  }
}

/** Whether a value depends on any of `sources`. It looks no further back than what is `given`. */
function dependence(sources: ReadonlySet<Real>, given: ReadonlyMap<Real, unknown>): (value: Real) => boolean {
  const known = new Map<Real, boolean>();
  return function depends(value: Real): boolean {
    const answer = known.get(value) ?? (sources.has(value) || (!given.has(value) && value.operands.some(depends)));
    known.set(value, answer);
    return answer;
  };
}
