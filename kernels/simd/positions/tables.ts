import { powerOfTwoAtLeast } from "../../fourier.js";
import type { Network } from "../../positions/network.js";
import { type SwitchedShape, switchedShape } from "../../positions/switched.js";
import type { PositionsInstance } from "./instance.js";
import * as at from "./layout.js";

/** In standard deviations: where H falls below its threshold, with room for a spline, and where its transform ends. */
const SUPPORT = 8.3;
const BANDWIDTH = 8.3;

/** The tables of H for one network, at each σ of a dataset. They share one transform, and so its matrix exponentials. */
export class Tables {
  private readonly shape: SwitchedShape;
  private readonly period: number;
  private spectrum = 0;

  /** @param step the most that two nodes may be apart, in standard deviations of the narrowest path */
  constructor(
    private readonly network: Network,
    private readonly leastSigma: number,
    greatestSigma: number,
    private readonly step: number,
  ) {
    this.shape = switchedShape(network);
    this.period = 2 * this.shape.support(greatestSigma, SUPPORT);
  }

  get mostNodes(): number {
    return this.nodesAt(this.leastSigma);
  }

  /** Makes the transform, and writes exp(QΔt), which is its value at frequency 0. */
  transform(instance: PositionsInstance, lane: number): void {
    const { shape, period, leastSigma } = this;
    const { steps, generator } = this.network;
    const [m, count] = [steps.length, this.frequenciesAt(leastSigma)];
    this.spectrum = instance.reserve((count + 1) * 2 * instance.entries * 8);
    const { f32, f64 } = instance;
    // The period is the unit of length here.
    for (let i = 0; i < m * m; i++) f64[instance.generator + i] = generator[i];
    for (let s = 0; s < m; s++) {
      f64[instance.steps + s] = (steps[s] - shape.centre) / period;
      f64[instance.variances + s] = shape.extraVariances[s] / period ** 2;
    }
    instance.kernels.transform(2 * Math.PI, count, shape.variance(leastSigma) / period ** 2, this.spectrum);
    for (let s = 0, i = 0; s < m; s++) {
      for (let u = 0; u < m; u++, i++) {
        const noSwitch = s === u ? Math.exp(generator[i]) : 0;
        f32[instance.stateSlot(lane, s, at.TRANSITION + u)] = f64[this.spectrum / 8 + i] + noSwitch;
      }
    }
  }

  /**
   * Makes the table at one σ, and tells the filter how to read it. Returns the nodes to a σ.
   *
   * @param height what H is multiplied by
   */
  tabulate(instance: PositionsInstance, lane: number, sigma: number, height: number, room: Room): number {
    const { shape, period } = this;
    const { f32, i32 } = instance;
    const nodes = this.nodesAt(sigma);
    const table = room.tables + lane * instance.entries * room.row;
    const damping = (2 * Math.PI ** 2 * shape.variance(sigma)) / period ** 2;
    // biome-ignore format: one line a kind of argument
    instance.kernels.tabulate(
      this.spectrum, this.frequenciesAt(sigma), damping, height / period,
      nodes, room.work, instance.twiddlesFor(nodes), table, room.row,
    );
    f32[instance.slot(lane, at.NODES_PER_SIGMA)] = (sigma * nodes) / period;
    f32[instance.slot(lane, at.REACH)] = nodes / 2 - 2;
    f32[instance.slot(lane, at.THRESHOLD)] = height * shape.threshold(sigma);
    i32[instance.slot(lane, at.TABLE)] = table + 4 * (nodes / 2 - 1);
    for (let s = 0; s < instance.states; s++) {
      f32[instance.stateSlot(lane, s, at.STEP_PLACE)] = ((this.network.steps[s] - shape.centre) * nodes) / period;
    }
    return (sigma * nodes) / period;
  }

  private nodesAt(sigma: number): number {
    return powerOfTwoAtLeast(this.period / (this.step * Math.sqrt(this.shape.variance(sigma))));
  }

  private frequenciesAt(sigma: number): number {
    return Math.ceil((BANDWIDTH * this.period) / (2 * Math.PI * Math.sqrt(this.shape.variance(sigma))));
  }
}

/** The memory for four lanes' tables: addresses, and the bytes from one row to the next. */
export interface Room {
  readonly work: number;
  readonly tables: number;
  readonly row: number;
}

export function reserveRoom(instance: PositionsInstance, lanes: number, nodes: number): Room {
  // Rows that were a power of two apart would compete for the same places in the cache.
  const row = 4 * nodes + 64;
  return { work: instance.reserve(40 * nodes), tables: instance.reserve(lanes * instance.entries * row), row };
}
