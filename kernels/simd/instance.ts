import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ERFCX, EXP2 } from "../single/polynomials.js";

export const LANES = 4;
/** Bytes in four lanes of single precision. */
export const VECTOR = 16;
const PAGE = 65_536;

/** The exports of assembly/index.ts. Arguments that are arrays there are byte addresses here. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly SETS: WebAssembly.Global;
  readonly TALLY: WebAssembly.Global;
  readonly EXP2: WebAssembly.Global;
  readonly ERFCX: WebAssembly.Global;
  heapBase(): number;
  tabulate(points: number, count: number, rows: number, logScales: number, sharpening: number): void;
  begin(harmlessGrowth: number, lossBits: number): void;
  advance(stencils: number, count: number, table: number): void;
  unscale(logScales: number, count: number): void;
  finish(): void;
  clearTally(): void;
  addRows(rows: number, logScales: number, count: number, terms: number): void;
  addRoughness(logDensities: number, count: number, terms: number): void;
}

/** The WebAssembly module for one number of states, and its memory. The views are replaced when it grows. */
export class Instance {
  readonly kernels: Kernels;
  /** The addresses of the four parameter sets, and of what a pass adds up. */
  readonly sets: number;
  readonly tally: number;
  /** Bytes in one row of a table. */
  readonly rowSize: number;
  f32 = new Float32Array();
  f64 = new Float64Array();
  i32 = new Int32Array();
  /** Counts the calls to `clear`, so that an address from before one can be known for stale. */
  generation = 0;
  private free = 0;

  constructor(readonly states: number) {
    const path = createRequire(import.meta.url).resolve(`#package/dist/kernels/simd/states-${states}.wasm`);
    this.kernels = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports as unknown as Kernels;
    this.sets = this.kernels.SETS.value;
    this.tally = this.kernels.TALLY.value;
    this.rowSize = states * states * VECTOR;
    this.clear();
    this.view();
    this.spread(EXP2, this.kernels.EXP2.value);
    this.spread(ERFCX, this.kernels.ERFCX.value);
  }

  get bytesUsed(): number {
    return this.free;
  }

  /** Returns the address of `bytes` of memory, which last until `clear`. */
  reserve(bytes: number): number {
    const address = Math.ceil(this.free / 64) * 64;
    this.free = address + bytes;
    const missing = this.free - this.f32.byteLength;
    if (missing > 0) {
      this.kernels.memory.grow(Math.ceil(missing / PAGE) + 16);
      this.view();
    }
    return address;
  }

  clear(): void {
    this.free = this.kernels.heapBase();
    this.generation++;
  }

  private view(): void {
    const { buffer } = this.kernels.memory;
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.i32 = new Int32Array(buffer);
  }

  private spread(values: readonly number[], address: number): void {
    for (const [i, value] of values.entries())
      this.f32.fill(value, address / 4 + i * LANES, address / 4 + (i + 1) * LANES);
  }
}
