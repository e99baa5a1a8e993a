import type { Query } from "../../backend.js";
import type { Motion } from "../../motion.js";
import { hasSpread } from "../../positions/network.js";
import { noiseFloor, thresholdFor } from "../../positions/switched.js";
import { SMALLEST_SIGMA } from "../../single/guard.js";
import { type Pipeline, pipelineOf } from "../pipeline.js";
import { HEADER, hasTable, type Shape, STATE, stateAt, TICKS, writeTicks } from "../shaders/layout.js";
import { EnteredStates } from "./entered.js";
import type { Group, Placement } from "./placement.js";
import { TableLayout } from "./table-layout.js";

// Shaders promise nothing of overflow, and lose what underflows without a word. A set beyond these limits is not sent.

/** Ticks are subtracted as 32-bit integers. */
const MOST_TICKS = 2 ** 30;
/** λΔt. A table holds up to exp(λΔt), and squares that. */
const LEAST_RATE = 1e-9;
const MOST_RATE = 32;
/** For a share, q, or the product of one probability from each row of P. */
const LEAST_CHANCE = 1e-20;
/** Between any variance and the set's unit. Products of two must fit a float. */
const MOST_RATIO = 1e12;
/** A frequency times a place in the table must be a whole number that a float holds. */
const MOST_FREQUENCIES = 1024;

/** Puts motions of one shape in the device's terms. It only changes units: the device does the arithmetic. */
export class SetWriter {
  /** The length that counts as 1 in the set last written. */
  unit = 1;
  readonly pipeline: Pipeline;
  private readonly tableLayout = new TableLayout();
  private readonly positions: boolean;
  private readonly diffusive: boolean;
  private readonly tabulated: boolean;
  private readonly entered: EnteredStates;

  constructor(readonly shape: Shape) {
    this.pipeline = pipelineOf(shape);
    this.positions = shape.method === "positions";
    this.diffusive = this.positions || shape.method === "all";
    this.tabulated = hasTable(shape);
    this.entered = new EnteredStates(shape);
  }

  /** Writes a set at `values[at]`, as an `Order` has it. Returns false if the device cannot take it. */
  write({ motion, rough }: Query, place: Placement, group: Group, values: Float32Array, at: number): boolean {
    if ((this.positions && hasSpread(motion)) || !this.entered.find(motion.transitions)) return false;
    const sigma = motion.sigma * group.factor;
    const outliers = this.positions ? motion.outliers : 0;
    if (this.tabulated) this.writeTable(motion, place, sigma, values, at);
    else this.unit = this.diffusive ? Math.sqrt(2 * sigma * sigma + diffusionVariance(motion, 0)) : 2 * sigma;

    const { unit } = this;
    const noise = (sigma * sigma) / (unit * unit);
    values[at + HEADER.tick] = place.tick / unit;
    values[at + HEADER.noise] = noise;
    values[at + HEADER.outliers] = outliers;
    values[at + HEADER.outlierWidth] = place.outlierWidth / unit;
    values[at + HEADER.reported] = rough ? 0 : 1;
    values[at + HEADER.dataset] = place.id;
    values[at + HEADER.bounds] = group.bounds;
    values[at + HEADER.segments] = values[at + HEADER.firstSegment] = group.segments;
    values[at + HEADER.longest] = group.longest;

    const extent = TICKS * place.tick;
    return (
      sigma >= SMALLEST_SIGMA * extent &&
      unit * SMALLEST_SIGMA <= extent &&
      noise * MOST_RATIO >= 1 &&
      this.tableLayout.frequencies <= MOST_FREQUENCIES &&
      (outliers === 0 || (outliers >= LEAST_CHANCE && outliers <= 0.5)) &&
      this.writeStates(motion, place, values, at) &&
      this.writeTransitions(motion, values, at)
    );
  }

  private writeStates(motion: Motion, { tick }: Placement, values: Float32Array, first: number): boolean {
    const { velocities, rates, share, dt } = motion;
    const perArea = 1 / (this.unit * this.unit);
    let rest = 1;
    for (let s = 0; s < rates.length; s++) if (rates[s] === 0) rest -= share[s];
    for (let s = 0, at = first + stateAt(0); s < rates.length; s++, at += STATE.size) {
      const source = this.entered.sources[s];
      const ticks = (velocities[source] * dt) / tick;
      const rate = rates[s] * dt;
      const ownShare = rate === 0 ? share[s] : Math.max(rest, 0);
      const variance = this.diffusive ? diffusionVariance(motion, source) * perArea : 0;
      writeTicks(values, at + STATE.whole, ticks);
      values[at + STATE.rate] = rate;
      values[at + STATE.share] = ownShare;
      values[at + STATE.diffusion] = variance;
      const tame =
        Math.abs(ticks) < MOST_TICKS &&
        (rate === 0 || (rate >= LEAST_RATE && rate <= MOST_RATE)) &&
        (ownShare === 0 || ownShare >= LEAST_CHANCE) &&
        variance <= MOST_RATIO;
      if (!tame) return false;
    }
    return true;
  }

  private writeTransitions({ transitions }: Motion, values: Float32Array, first: number): boolean {
    const n = this.shape.states;
    let rarestPath = 1;
    for (let s = 0, i = 0, at = first + stateAt(n); s < n; s++) {
      let rarest = 1;
      for (let u = 0; u < n; u++, i++) {
        values[at + i] = transitions[i];
        if (transitions[i] > 0 && transitions[i] < rarest) rarest = transitions[i];
      }
      rarestPath *= rarest;
    }
    return rarestPath >= LEAST_CHANCE;
  }

  /** Sets `unit` to the standard deviation of the narrowest path in H, and plans the table. */
  private writeTable(motion: Motion, place: Placement, sigma: number, values: Float32Array, at: number): void {
    const { velocities, dt } = motion;
    const { tableLayout } = this;
    const { switching } = this.shape;
    let least = Infinity;
    let most = 0;
    for (const s of switching) {
      least = Math.min(least, diffusionVariance(motion, s));
      most = Math.max(most, diffusionVariance(motion, s));
    }
    const noise = Math.max(2 * sigma * sigma, this.positions ? noiseFloor(rangeOf(velocities) * dt, least, most) : 0);
    const unit = Math.sqrt(noise + least);
    this.unit = unit;

    tableLayout.clear();
    for (const s of switching) {
      const source = this.entered.sources[s];
      tableLayout.addState(
        (velocities[source] * dt) / unit,
        Math.sqrt(noise + diffusionVariance(motion, source)) / unit,
      );
    }
    if (this.positions) tableLayout.coverSupport();
    else tableLayout.cover(place.lowest / unit, place.highest / unit);

    values[at + HEADER.tableNoise] = noise / (unit * unit);
    values[at + HEADER.threshold] = thresholdFor(noise) * unit;
    writeTicks(values, at + HEADER.originWhole, (tableLayout.origin * unit) / place.tick);
    values[at + HEADER.period] = tableLayout.period;
    values[at + HEADER.frequencies] = tableLayout.frequencies;
    values[at + HEADER.centreCells] = tableLayout.centreCells;
    values[at + HEADER.tailCells] = tableLayout.tailCells;
    values[at + HEADER.bandsBelow] = tableLayout.bandsBelow;
    values[at + HEADER.bandsAbove] = tableLayout.bandsAbove;
    const { bands, nodes, frequencies } = tableLayout;
    values[at + HEADER.firstBand] = bands;
    values[at + HEADER.firstFrequency] = bands * frequencies;
    values[at + HEADER.firstNode] = nodes;
    values[at + HEADER.firstTerm] = nodes * frequencies;
  }
}

function diffusionVariance({ diffusion, dt }: Motion, s: number): number {
  return 2 * diffusion[s] * dt;
}

function rangeOf(values: Float64Array): number {
  let lowest = values[0];
  let highest = values[0];
  for (let i = 1; i < values.length; i++) {
    lowest = Math.min(lowest, values[i]);
    highest = Math.max(highest, values[i]);
  }
  return highest - lowest;
}
