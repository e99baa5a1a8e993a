import { FOLLOWS_STATE, type LikelihoodKind } from "../backend.js";
import type { Motion } from "../motion.js";
import { logPeak, setSize, writeSet } from "../single/coefficients.js";
import { splineVariance } from "../single/grid.js";
import { HARMLESS_BITS, lossBits } from "../single/guard.js";
import { HostTable } from "../single/host-table.js";
import type { DataLayout } from "./data-layout.js";
import type { Instance } from "./instance.js";
import { LANES, VECTOR } from "./module.js";
import * as record from "./records.js";
import { DIRECT_ROWS } from "./stencils.js";

/** One sweep over a dataset, with up to four parameter sets side by side. */
export class Pass {
  /** How many lanes are taken. */
  size = 0;
  /** [lanes] The log-likelihood, and what guard.ts judges it by. */
  readonly values = new Float64Array(LANES);
  readonly risks = new Float64Array(LANES);
  readonly lossGrowths = new Float64Array(LANES);
  /** [lanes] The most that the log-likelihood can have lost to entries too small for the table. */
  readonly losses = new Float64Array(LANES);
  /** The halvings by which a loss may grow and still be harmless. */
  private readonly harmlessGrowth: number;
  private readonly logPeaks = new Float64Array(LANES);
  /** A table a lane, where G has no closed form in the kernels. */
  private readonly hostTables: HostTable[] = [];
  private readonly closedForm: boolean;

  constructor(
    private readonly instance: Instance,
    private readonly kind: LikelihoodKind,
  ) {
    this.closedForm = kind.switches === 1;
    this.harmlessGrowth = lossBits(kind.switches) - HARMLESS_BITS;
  }

  /** Puts a parameter set in the next lane. */
  add(motion: Motion, start: Float64Array, unit: number): void {
    const { instance } = this;
    const lane = this.size++;
    writeSet(motion, start, unit, this.closedForm, {
      values: instance.f32,
      offset: instance.sets / 4 + lane,
      stride: LANES,
    });
    this.logPeaks[lane] = logPeak(motion);
    if (!this.closedForm) this.hostTables[lane] = new HostTable(motion, start, this.kind.switches);
  }

  /** Sets `values`, `risks`, `lossGrowths` and `losses`. */
  run(layout: DataLayout, unit: number, count: number): void {
    const { size, values, risks, lossGrowths, losses } = this;
    const track = FOLLOWS_STATE[this.kind.likelihood];
    this.fillSpareLanes();
    if (track) {
      this.writeNodes(layout, unit, splineVariance(layout.grid.step));
      this.runTrack(layout, false);
    } else {
      this.runMarginal(layout, unit);
    }

    let inDoubt = false;
    for (let lane = 0; lane < size; lane++) {
      values[lane] = this.tally(record.TOTAL, lane) + count * this.logPeaks[lane];
      risks[lane] = this.tally(record.RISK, lane);
      lossGrowths[lane] = this.tally(record.LOSS_GROWTH, lane);
      losses[lane] = lossGrowths[lane] <= this.harmlessGrowth ? 0 : Infinity;
      inDoubt ||= losses[lane] > 0;
    }
    if (!inDoubt || !track) return;

    // The quick bound has failed. A second pass, which adds back all that can have been lost, gives a tight one.
    this.runTrack(layout, true);
    for (let lane = 0; lane < size; lane++) {
      const upper = this.tally(record.TOTAL, lane) + count * this.logPeaks[lane];
      if (losses[lane] > 0) losses[lane] = Math.abs(upper - values[lane]);
    }
  }

  /** @param field from records.ts */
  private tally(field: number, lane: number): number {
    return this.instance.f64[(this.instance.tally + field) / 8 + lane];
  }

  private runTrack(layout: DataLayout, again: boolean): void {
    const { kernels } = this.instance;
    kernels.begin(this.harmlessGrowth, again ? lossBits(this.kind.switches) : 0);
    for (const { first, count, firstDirect, directCount } of layout.blocks) {
      if (!again || layout.blocks.length > 1) this.writeDirect(layout, firstDirect, directCount);
      kernels.unscale(layout.logScales + layout.grid.nodes * VECTOR, directCount);
      kernels.advance(layout.weights + first * record.STENCIL_SIZE, count, layout.table);
    }
    kernels.finish();
  }

  private runMarginal(layout: DataLayout, unit: number): void {
    const { kernels, rowSize } = this.instance;
    const { nodes } = layout.grid;
    kernels.clearTally();
    this.writeNodes(layout, unit, 0);
    kernels.addRows(layout.table, layout.logScales, nodes, layout.weights);
    kernels.addRoughness(layout.logScales, nodes, layout.weights);
    for (let first = 0; first < layout.direct.length; first += DIRECT_ROWS) {
      const count = Math.min(DIRECT_ROWS, layout.direct.length - first);
      this.writeDirect(layout, first, count);
      kernels.addRows(layout.table + nodes * rowSize, layout.logScales + nodes * VECTOR, count, 0);
    }
  }

  private writeNodes({ grid, nodePoints, table, logScales }: DataLayout, unit: number, sharpening: number): void {
    const { kernels, f32 } = this.instance;
    if (grid.nodes === 0) return;
    if (this.closedForm) {
      kernels.tabulate(nodePoints, grid.nodes, table, logScales, sharpening / (unit * unit));
      return;
    }
    f32.fill(0, logScales / 4, logScales / 4 + grid.nodes * LANES);
    for (let lane = 0; lane < this.size; lane++) {
      this.hostTables[lane].writeNodes(grid, sharpening, { values: f32, offset: table / 4 + lane, stride: LANES });
    }
  }

  private writeDirect(layout: DataLayout, first: number, count: number): void {
    const { kernels, f32, rowSize } = this.instance;
    const rows = layout.table + layout.grid.nodes * rowSize;
    const logScales = layout.logScales + layout.grid.nodes * VECTOR;
    if (this.closedForm) {
      kernels.tabulate(layout.directPoints + first * record.POINT_SIZE, count, rows, logScales, 0);
      return;
    }
    for (let lane = 0; lane < this.size; lane++) {
      const slots = { values: f32, offset: rows / 4 + lane, stride: LANES };
      for (let row = 0; row < count; row++) {
        f32[logScales / 4 + row * LANES + lane] = this.hostTables[lane].writeRow(
          layout.direct[first + row],
          row,
          slots,
        );
      }
    }
  }

  /** What an earlier pass left in a spare lane could not change a result, but could send all four down a slow branch. */
  private fillSpareLanes(): void {
    const { f32, sets, states } = this.instance;
    if (this.size === LANES) return;
    const end = sets / 4 + setSize(states, this.closedForm) * LANES;
    for (let at = sets / 4; at < end; at += LANES) {
      for (let lane = this.size; lane < LANES; lane++) f32[at + lane] = f32[at];
    }
  }
}
