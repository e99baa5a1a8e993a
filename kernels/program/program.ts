// What a compiler is given: straight lines of arithmetic on numbered cells. It knows nothing of what they mean.

import type { Operator } from "./real.js";

/**
 * A program runs `start`, then its `steps` as a *tape* says, then `finish`. A tape is rows of `width` numbers. The first
 * of a row has bit k set if step k is to be taken, and the rest are for those steps to read.
 */
export interface Program {
  /** The first cells are the inputs, the next the outputs, and the rest the program's own. */
  readonly inputs: number;
  readonly outputs: number;
  readonly cells: number;
  /** The cells that steps write. Keeping them is enough to go on later, after `start` has been run again. */
  readonly carried: readonly number[];
  readonly width: number;
  readonly start: Routine;
  readonly steps: readonly Routine[];
  readonly finish: Routine;
}

export type Routine = readonly Line[];

export interface Line {
  readonly operator: Operator | "copy";
  readonly operands: readonly Operand[];
  /** Where the result is also written. */
  readonly cell?: number;
}

/** `at` is a constant's value, or else a place among the cells, in the tape's row, or among the routine's lines. */
export interface Operand {
  readonly from: "constant" | "cell" | "row" | "line";
  readonly at: number;
}

/** The first number of a row that takes these steps, which are taken in ascending order. */
export function taking(...steps: number[]): number {
  return steps.reduce((bits, step) => bits | (1 << step), 0);
}

/**
 * Cuts a routine into blocks of `size` lines, each a routine of its own. What one hands to a later one goes through a
 * spare cell, from `firstSpare` up to but not including `end`.
 */
export function inBlocks(routine: Routine, size: number, firstSpare: number): { blocks: Routine[]; end: number } {
  const lastUse = routine.map(() => -1);
  for (const [i, { operands }] of routine.entries()) {
    for (const { from, at } of operands) if (from === "line") lastUse[at] = i;
  }
  const [blocks, free, holders]: [Line[][], number[], (number | undefined)[]] = [[], [], []];
  let end = firstSpare;
  for (const [i, line] of routine.entries()) {
    const first = i - (i % size);
    if (i === first) blocks.push([]);
    const operands = line.operands.map((operand): Operand => {
      if (operand.from !== "line") return operand;
      const holder = holders[operand.at] ?? -1;
      if (lastUse[operand.at] === i && holder >= firstSpare && !free.includes(holder)) free.push(holder);
      return operand.at < first ? { from: "cell", at: holder } : { from: "line", at: operand.at - first };
    });
    holders[i] = line.cell ?? (lastUse[i] >= first + size ? (free.pop() ?? end++) : undefined);
    blocks[blocks.length - 1].push({ operator: line.operator, operands, cell: holders[i] });
  }
  return { blocks, end };
}
