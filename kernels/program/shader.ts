// Compiles a program to the body of a GPU.js kernel, in single precision. Each thread has all the cells to itself.

import type { Program } from "./program.js";
import { type Dialect, sourceOf } from "./source.js";

/**
 * The body reads its inputs from `inputs[first…]` and takes the rows `tape[at…stop)`. The kernel defines all five, and
 * `resumed`. A thread's row of output has the program's outputs and then its carried cells, bit for bit. So where
 * `resumed` is 1 it goes on from the last dispatch as if there had been no cut.
 */
export function shaderOf(program: Program): { body: string; width: number } {
  const { inputs, outputs, cells, carried, width } = program;
  const dialect: Dialect = {
    cell: (at) => (at < inputs ? `inputs[first + ${at}]` : `cell${at}`),
    row: (at) => `tape[at + ${at}]`,
    exp2: (a) => `Math.exp(${Math.LN2} * ${a})`,
    log2: (a) => `${Math.LOG2E} * Math.log(${a})`,
  };
  const own = Array.from({ length: cells - inputs }, (_, i) => inputs + i);
  const step = (source: string, k: number): string => `if (((bits | 0) & ${1 << k}) > 0) {\n${source}\n}`;
  const body = [
    ...own.map((at) => `let cell${at} = 0;`),
    `{\n${sourceOf(program.start, dialect)}\n}`,
    "if (resumed > 0) {",
    ...carried.map((at, k) => `cell${at} = kept(${outputs + k});`),
    "}",
    "while (at < stop) {",
    "const bits = tape[at];",
    ...program.steps.map((routine, k) => step(sourceOf(routine, dialect), k)),
    `at += ${width};`,
    "}",
    `{\n${sourceOf(program.finish, dialect)}\n}`,
    ...[...own.slice(0, outputs), ...carried].map((at, k) => `keep(${k}, cell${at});`),
  ];
  return { body: body.join("\n"), width: outputs + carried.length };
}

/** The operations of a row that takes every step, at most. */
export function workOfRow({ steps }: Program): number {
  return steps.reduce((work, routine) => work + routine.length, 0);
}
