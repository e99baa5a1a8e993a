import { EXP2 } from "../../single/polynomials.js";
import { type Exports, LANES, Module, type WasmSource } from "../module.js";
import { ENTRIES_TOGETHER, HEADER_SIZE, STATE_SIZE } from "./layout.js";

/** The most nodes in a table of H. The floors on its noise keep an ordinary one far below this. */
export const MOST_NODES = 2 ** 16;

/** The exports of assembly/positions/index.ts. Arguments that are arrays there are byte addresses here. */
interface Kernels extends Exports {
  readonly EXP2: WebAssembly.Global;
  readonly NETWORKS: WebAssembly.Global;
  readonly GENERATOR: WebAssembly.Global;
  readonly STEPS: WebAssembly.Global;
  readonly VARIANCES: WebAssembly.Global;
  transform(spacing: number, count: number, variance: number, out: number): void;
  // biome-ignore format: one line a kind of argument
  tabulate(
    spectrum: number, count: number, damping: number, height: number,
    nodes: number, work: number, twiddles: number, table: number, row: number,
  ): void;
  filter(increments: number, lengths: number, count: number, row: number, results: number): void;
}

/** The kernels of the likelihood of positions, for networks of one size. */
export class PositionsInstance extends Module<Kernels> {
  /** Rows in a table of H. */
  readonly entries: number;
  /** Indices into `f64` of what `transform` reads. */
  readonly generator: number;
  readonly steps: number;
  readonly variances: number;
  private readonly networks: number;
  private readonly twiddles: number;
  private readonly lasting: number;
  private twiddlesMade = 1;

  constructor(
    readonly states: number,
    wasm: WasmSource,
  ) {
    super(wasm(`positions-${states}`));
    const { kernels } = this;
    this.entries = Math.ceil((states * states) / ENTRIES_TOGETHER) * ENTRIES_TOGETHER;
    this.generator = kernels.GENERATOR.value / 8;
    this.steps = kernels.STEPS.value / 8;
    this.variances = kernels.VARIANCES.value / 8;
    this.networks = kernels.NETWORKS.value / 4;
    this.spread(EXP2, kernels.EXP2.value);
    this.twiddles = this.reserve(16 * MOST_NODES);
    this.lasting = this.bytesUsed;
  }

  /** Frees what the last pass reserved. */
  reset(): void {
    this.clear(this.lasting);
  }

  /** The index into `f32` of one lane of a field of layout.ts's header. */
  slot(lane: number, field: number): number {
    return this.networks + field * LANES + lane;
  }

  /** The same for a field of state s. */
  stateSlot(lane: number, s: number, field: number): number {
    return this.slot(lane, HEADER_SIZE + s * STATE_SIZE + field);
  }

  /** What an earlier pass left in a spare lane could point outside the memory, or send all four down a slow branch. */
  fillLanesFrom(spare: number): void {
    const { i32 } = this;
    for (let at = this.networks; spare < LANES && at < this.stateSlot(0, this.states, 0); at += LANES) {
      for (let lane = spare; lane < LANES; lane++) i32[at + lane] = i32[at];
    }
  }

  /** The address of the roots of unity that an FFT of this size needs. */
  twiddlesFor(nodes: number): number {
    for (; this.twiddlesMade < nodes; this.twiddlesMade *= 2) {
      const half = this.twiddlesMade;
      for (let j = 0, at = this.twiddles / 8 + 2 * half; j < half; j++, at += 2) {
        this.f64[at] = Math.cos((Math.PI * j) / half);
        this.f64[at + 1] = -Math.sin((Math.PI * j) / half);
      }
    }
    return this.twiddles;
  }
}
