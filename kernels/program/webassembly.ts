// Compiles a program to WebAssembly SIMD, in single precision. Four sets of inputs share one tape, a set to a lane.

import { EXP2, LOG2 } from "../single/polynomials.js";
import { inBlocks, type Line, type Operand, type Program, type Routine } from "./program.js";
import { type Code, control, f32x4, i32, i32x4, local, moduleOf, v128, type WasmFunction } from "./wasm-format.js";

export const LANES = 4;
const [VECTOR, PAGE] = [16, 65_536];
/** A tape is copied to the start of the memory, this many floats at a time. */
const WINDOW = 12_288;
/**
 * V8 issues loads in order, but puts arithmetic off until it is stored. In a long routine every load would come first,
 * and be spilled. So results go through memory every so many lines.
 */
const BLOCK = 48;
/** The locals: two addresses, each line's result, two for a function's own use, and the cells that have been loaded. */
const [AT, STOP, FIRST_VECTOR, SPARE, LOADED] = [0, 1, 2, 2 + BLOCK, 4 + BLOCK];

/** All of a thread's programs share one memory, since each memory reserves gigabytes of addresses. */
let memory: WebAssembly.Memory | undefined;
let used = 4 * WINDOW;

type Entry = (at?: number, stop?: number) => void;

export class SimdProgram {
  private readonly address = used;
  private readonly memory: WebAssembly.Memory;
  private readonly entries: Readonly<Record<"start" | "run" | "finish", Entry>>;

  constructor(private readonly program: Program) {
    const compiler = new Compiler(program, this.address);
    const steps = program.steps.map((routine) => compiler.routine(routine));
    const bytes = moduleOf([
      ...steps,
      { name: "start", ...compiler.routine(program.start) },
      { name: "finish", ...compiler.routine(program.finish) },
      { name: "run", vectors: 0, code: loop(program) },
    ]);
    used += VECTOR * compiler.cells;
    memory ??= new WebAssembly.Memory({ initial: 1 });
    memory.grow(Math.ceil(used / PAGE) - memory.buffer.byteLength / PAGE);
    this.memory = memory;
    this.entries = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { memory } }).exports as never;
    const cells = this.cells(0, compiler.cells);
    for (const [value, at] of compiler.constants) cells.fill(value, LANES * at, LANES * (at + 1));
  }

  /** [inputs × lanes]. This view, like the outputs', lasts until another program is compiled. */
  get inputs(): Float32Array {
    return this.cells(0, this.program.inputs);
  }

  start(): void {
    this.entries.start();
  }

  run(tape: Float32Array): void {
    const size = WINDOW - (WINDOW % this.program.width);
    const window = new Float32Array(this.memory.buffer, 0, size);
    for (let at = 0; at < tape.length; at += size) {
      const rows = tape.subarray(at, at + size);
      window.set(rows);
      this.entries.run(0, rows.byteLength);
    }
  }

  /** [outputs × lanes]. More of the tape may be run afterwards. */
  finish(): Float32Array {
    this.entries.finish();
    return this.cells(this.program.inputs, this.program.outputs);
  }

  private cells(first: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, this.address + VECTOR * first, LANES * count);
  }
}

/** Takes the rows from byte `AT` to byte `STOP`. Step k is function k. */
function loop({ steps, width }: Program): Code {
  const [at, stop] = [local.get(AT), local.get(STOP)];
  const calls = steps.map((_, k) =>
    control.when([at, i32.loadFloat, i32.const(1 << k), i32.and], [at, stop, control.call(k)]),
  );
  return control.repeatWhile(calls, [at, i32.const(4 * width), i32.add, local.tee(AT), stop, i32.less]);
}

class Compiler {
  /** The cell that holds each constant. V8 would build one afresh at every use, in four instructions. */
  readonly constants = new Map<number, number>();
  cells: number;
  /** The local that holds each cell which this block has read or written. */
  private readonly loaded = new Map<number, number>();

  constructor(
    program: Program,
    private readonly address: number,
  ) {
    this.cells = program.cells;
  }

  routine(routine: Routine): WasmFunction {
    const { blocks, end } = inBlocks(routine, BLOCK, this.cells);
    this.cells = end;
    return { vectors: LOADED + 4 * BLOCK - FIRST_VECTOR, code: blocks.map((block) => this.block(block)) };
  }

  private block(lines: Routine): Code {
    this.loaded.clear();
    return lines.map((line, i) => {
      const [value, result] = [this.value(line), FIRST_VECTOR + i];
      if (line.cell === undefined) return [value, local.set(result)];
      this.loaded.set(line.cell, result);
      return v128.store(this.address + VECTOR * line.cell, [value, local.tee(result)]);
    });
  }

  private value({ operator, operands }: Line): Code {
    const order = operator === "ifPositive" ? [1, 2, 0] : [...operands.keys()];
    const [a, b, c] = order.map((i) => this.operand(operands[i]));
    if (operator === "copy") return a;
    if (operator === "exp2") return this.exp2(a);
    if (operator === "log2") return this.log2(a);
    if (operator === "ifPositive") return [a, b, c, this.constant(0), f32x4.greater, v128.select];
    return [a, b ?? [], f32x4[operator]];
  }

  private operand({ from, at }: Operand): Code {
    if (from === "constant") return this.constant(at);
    if (from === "row") return v128.loadSplat(local.get(AT), 4 * at);
    const held = from === "line" ? FIRST_VECTOR + at : this.loaded.get(at);
    if (held !== undefined) return local.get(held);
    const index = LOADED + this.loaded.size;
    this.loaded.set(at, index);
    return [v128.load(this.address + VECTOR * at), local.tee(index)];
  }

  private constant(value: number): Code {
    if (!this.constants.has(value)) this.constants.set(value, this.cells++);
    return v128.load(this.address + VECTOR * (this.constants.get(value) ?? 0));
  }

  /** Adding 1.5 · 2²³ rounds a float to a whole number, which then lies in its last bits. */
  private exp2(x: Code): Code {
    const [rounded, fraction] = [SPARE, SPARE + 1];
    const shift = this.constant(1.5 * 2 ** 23 + 127);
    return [
      [x, x, shift, f32x4.add, local.tee(rounded), shift, f32x4.subtract, f32x4.subtract, local.set(fraction)],
      [this.polynomial(fraction, EXP2), local.get(rounded), i32.const(23), i32x4.shiftLeft, f32x4.multiply],
    ];
  }

  /** x is 2ᵉ m, with m from √½ to √2. The series is in (m − 1) / (m + 1). */
  private log2(x: Code): Code {
    const [e, t, one] = [SPARE, SPARE + 1, this.constant(1)];
    return [
      [x, this.constant(Math.SQRT1_2), i32x4.subtract, i32.const(23), i32x4.shiftRight, local.tee(e)],
      f32x4.fromIntegers,
      [x, one, local.get(e), i32.const(23), i32x4.shiftLeft, i32x4.subtract, f32x4.multiply, local.tee(t)],
      [one, f32x4.subtract, local.get(t), one, f32x4.add, f32x4.divide, local.tee(t)],
      [local.get(t), local.get(t), f32x4.multiply, local.set(t), this.polynomial(t, LOG2), f32x4.multiply, f32x4.add],
    ];
  }

  private polynomial(x: number, lowestFirst: readonly number[]): Code {
    return lowestFirst
      .map((term) => this.constant(term))
      .reduceRight((rest, term) => [rest, local.get(x), f32x4.multiply, term, f32x4.add]);
  }
}
