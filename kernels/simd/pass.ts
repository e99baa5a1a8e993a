import type { LikelihoodKind } from "../backend.js";
import type { Motion } from "../motion.js";
import { logPeak, setSize, writeSet } from "../single/coefficients.js";
import { splineVariance } from "../single/grid.js";
import { HARMLESS_BITS, lossBits } from "../single/guard.js";
import { HostTable } from "../single/host-table.js";
import { LANES, type Machine, VECTOR } from "./machine.js";
import type { Plan } from "./plan.js";
import * as record from "./records.js";
import { DIRECT_ROWS } from "./stencils.js";

/** One sweep over a dataset, with up to four parameter sets side by side. */
export class Pass {
  /** How many lanes are taken. */
  size = 0;
  /** [lanes] The log-likelihood, and what guard.ts judges it by. */
  readonly values = new Float64Array(LANES);
  readonly risks = new Float64Array(LANES);
  readonly debts = new Float64Array(LANES);
  /** [lanes] The most that the log-likelihood can have lost to entries too small for the table. */
  readonly losses = new Float64Array(LANES);
  /** The debt up to which a loss is harmless. */
  private readonly credit: number;
  private readonly logPeaks = new Float64Array(LANES);
  /** A table a lane, where G has no closed form in the kernels. */
  private readonly hostTables: HostTable[] = [];
  private readonly closedForm: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly kind: LikelihoodKind,
  ) {
    this.closedForm = kind.switches === 1;
    this.credit = lossBits(kind.switches) - HARMLESS_BITS;
  }

  /** Puts a parameter set in the next lane. */
  add(motion: Motion, start: Float64Array, unit: number): void {
    const { machine } = this;
    const lane = this.size++;
    writeSet(motion, start, unit, this.closedForm, {
      values: machine.f32,
      offset: machine.sets / 4 + lane,
      stride: LANES,
    });
    this.logPeaks[lane] = logPeak(motion);
    if (!this.closedForm) this.hostTables[lane] = new HostTable(motion, start, this.kind.switches);
  }

  /** Sets `values`, `risks`, `debts` and `losses`. */
  run(plan: Plan, unit: number, count: number): void {
    const { size, values, risks, debts, losses } = this;
    const track = this.kind.likelihood === "track";
    this.fillSpareLanes();
    if (track) {
      this.writeNodes(plan, unit, splineVariance(plan.grid.step));
      this.runTrack(plan, false);
    } else {
      this.runMarginal(plan, unit);
    }

    let inDoubt = false;
    for (let lane = 0; lane < size; lane++) {
      values[lane] = this.tally(record.TOTAL, lane) + count * this.logPeaks[lane];
      risks[lane] = this.tally(record.RISK, lane);
      debts[lane] = this.tally(record.DEBT, lane);
      losses[lane] = debts[lane] <= this.credit ? 0 : Infinity;
      inDoubt ||= losses[lane] > 0;
    }
    if (!inDoubt || !track) return;

    // The quick bound has failed. A second pass, which makes up all that can have been lost, gives a tight one.
    this.runTrack(plan, true);
    for (let lane = 0; lane < size; lane++) {
      const upper = this.tally(record.TOTAL, lane) + count * this.logPeaks[lane];
      if (losses[lane] > 0) losses[lane] = Math.abs(upper - values[lane]);
    }
  }

  /** @param field from records.ts */
  private tally(field: number, lane: number): number {
    return this.machine.f64[(this.machine.tally + field) / 8 + lane];
  }

  private runTrack(plan: Plan, again: boolean): void {
    const { kernels } = this.machine;
    kernels.begin(this.credit, again ? lossBits(this.kind.switches) : 0);
    for (const { first, count, firstDirect, directCount } of plan.blocks) {
      if (!again || plan.blocks.length > 1) this.writeDirect(plan, firstDirect, directCount);
      kernels.lower(plan.lifts + plan.grid.nodes * VECTOR, directCount);
      kernels.advance(plan.weights + first * record.STENCIL_SIZE, count, plan.table);
    }
    kernels.finish();
  }

  private runMarginal(plan: Plan, unit: number): void {
    const { kernels, rowSize } = this.machine;
    const { nodes } = plan.grid;
    kernels.clearTally();
    this.writeNodes(plan, unit, 0);
    kernels.addRows(plan.table, plan.lifts, nodes, plan.weights);
    kernels.addRoughness(plan.lifts, nodes, plan.weights);
    for (let first = 0; first < plan.direct.length; first += DIRECT_ROWS) {
      const count = Math.min(DIRECT_ROWS, plan.direct.length - first);
      this.writeDirect(plan, first, count);
      kernels.addRows(plan.table + nodes * rowSize, plan.lifts + nodes * VECTOR, count, 0);
    }
  }

  private writeNodes({ grid, nodePoints, table, lifts }: Plan, unit: number, sharpening: number): void {
    const { kernels, f32 } = this.machine;
    if (grid.nodes === 0) return;
    if (this.closedForm) {
      kernels.tabulate(nodePoints, grid.nodes, table, lifts, sharpening / (unit * unit));
      return;
    }
    f32.fill(0, lifts / 4, lifts / 4 + grid.nodes * LANES);
    for (let lane = 0; lane < this.size; lane++) {
      this.hostTables[lane].writeNodes(grid, sharpening, { values: f32, offset: table / 4 + lane, stride: LANES });
    }
  }

  private writeDirect(plan: Plan, first: number, count: number): void {
    const { kernels, f32, rowSize } = this.machine;
    const rows = plan.table + plan.grid.nodes * rowSize;
    const lifts = plan.lifts + plan.grid.nodes * VECTOR;
    if (this.closedForm) {
      kernels.tabulate(plan.directPoints + first * record.POINT_SIZE, count, rows, lifts, 0);
      return;
    }
    for (let lane = 0; lane < this.size; lane++) {
      const slots = { values: f32, offset: rows / 4 + lane, stride: LANES };
      for (let row = 0; row < count; row++) {
        f32[lifts / 4 + row * LANES + lane] = this.hostTables[lane].writeRow(plan.direct[first + row], row, slots);
      }
    }
  }

  /** What an earlier pass left in a spare lane could not change a result, but could send all four down a slow branch. */
  private fillSpareLanes(): void {
    const { f32, sets, states } = this.machine;
    if (this.size === LANES) return;
    const end = sets / 4 + setSize(states, this.closedForm) * LANES;
    for (let at = sets / 4; at < end; at += LANES) {
      for (let lane = this.size; lane < LANES; lane++) f32[at + lane] = f32[at];
    }
  }
}
