// Compiles a program to JavaScript, in double precision.

import { exp2, log2, SCRATCH, TABLES } from "./elementary.js";
import { inBlocks, type Program, type Routine } from "./program.js";
import { type Dialect, sourceOf } from "./source.js";

/** V8 does not optimise a function of much more than a thousand lines. */
const BLOCK = 400;
const DIALECT: Dialect = { cell: (at) => `cells[${at}]`, row: (at) => `tape[at + ${at}]`, exp2, log2 };

type Block = (cells: Float64Array, tape?: ArrayLike<number>, at?: number) => void;

/** It holds no numbers, so any number of callers may share it, each with cells of its own. */
export class JavaScriptProgram {
  /** How many cells a caller must supply. */
  size: number;
  readonly start: Block;
  private readonly ending: Block;
  private readonly steps: Block[];

  constructor(readonly program: Program) {
    this.size = program.cells;
    this.start = this.compile(program.start);
    this.ending = this.compile(program.finish);
    this.steps = program.steps.map((step) => this.compile(step));
  }

  run(cells: Float64Array, tape: ArrayLike<number>): void {
    const { steps, program } = this;
    for (let at = 0; at < tape.length; at += program.width) {
      for (let bits = tape[at], k = 0; bits > 0; bits >>= 1, k++) if (bits & 1) steps[k](cells, tape, at);
    }
  }

  /** New cells, ready for the first row. */
  begin(inputs: ArrayLike<number>): Float64Array {
    const cells = new Float64Array(this.size);
    cells.set(inputs);
    this.start(cells);
    return cells;
  }

  /** The outputs so far, which are a part of `cells`. */
  finish(cells: Float64Array): Float64Array {
    const { inputs, outputs } = this.program;
    this.ending(cells);
    return cells.subarray(inputs, inputs + outputs);
  }

  evaluate(inputs: ArrayLike<number>, tape: ArrayLike<number>): Float64Array {
    const cells = this.begin(inputs);
    this.run(cells, tape);
    return this.finish(cells);
  }

  private compile(routine: Routine): Block {
    const { blocks, end } = inBlocks(routine, BLOCK, this.program.cells);
    this.size = Math.max(this.size, end);
    const functions = blocks.map(compiled);
    return (cells, tape, at) => {
      for (const block of functions) block(cells, tape, at);
    };
  }
}

function compiled(block: Routine): Block {
  const source = `return (cells, tape, at) => {\n${SCRATCH}\n${sourceOf(block, DIALECT)}\n};`;
  return new Function(...Object.keys(TABLES), source)(...Object.values(TABLES));
}
