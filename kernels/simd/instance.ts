import { ERFCX, EXP2 } from "../single/polynomials.js";
import { type Exports, Module, VECTOR, type WasmSource } from "./module.js";

/** The exports of assembly/index.ts. Arguments that are arrays there are byte addresses here. */
interface Kernels extends Exports {
  readonly SETS: WebAssembly.Global;
  readonly TALLY: WebAssembly.Global;
  readonly EXP2: WebAssembly.Global;
  readonly ERFCX: WebAssembly.Global;
  tabulate(points: number, count: number, rows: number, logScales: number, sharpening: number): void;
  begin(harmlessGrowth: number, lossBits: number): void;
  advance(stencils: number, count: number, table: number): void;
  unscale(logScales: number, count: number): void;
  finish(): void;
  clearTally(): void;
  addRows(rows: number, logScales: number, count: number, terms: number): void;
  addRoughness(logDensities: number, count: number, terms: number): void;
}

/** The kernels of the track and marginal likelihoods, for one number of states. */
export class Instance extends Module<Kernels> {
  /** The addresses of the four parameter sets, and of what a pass adds up. */
  readonly sets: number;
  readonly tally: number;
  /** Bytes in one row of a table. */
  readonly rowSize: number;

  constructor(
    readonly states: number,
    wasm: WasmSource,
  ) {
    super(wasm(`states-${states}`));
    this.sets = this.kernels.SETS.value;
    this.tally = this.kernels.TALLY.value;
    this.rowSize = states * states * VECTOR;
    this.spread(EXP2, this.kernels.EXP2.value);
    this.spread(ERFCX, this.kernels.ERFCX.value);
  }
}
