import type { Motion } from "../../motion.js";
import type { Network } from "../../positions/network.js";
import { LANES } from "../module.js";
import { interpolationVariance } from "./guard.js";
import type { PositionsInstance } from "./instance.js";
import * as at from "./layout.js";
import type { PassResult } from "./pass-result.js";
import type { Group, Stretches } from "./stretches.js";
import { reserveRoom, type Tables } from "./tables.js";

/** One network of one parameter set. */
export interface Lane {
  readonly motion: Motion;
  readonly network: Network;
  /** Only for a network that switches. */
  readonly tables?: Tables;
}

/** Filters a dataset with up to four networks of one size, side by side. */
export function runPass(instance: PositionsInstance, data: Stretches, lanes: readonly Lane[], out: PassResult): void {
  instance.reset();
  const increments = instance.reserve(data.increments.byteLength);
  const lengths = instance.reserve(data.lengths.byteLength);
  const results = instance.reserve(data.lengths.length * at.RESULT_SIZE);
  const room = reserveRoom(instance, lanes.length, Math.max(...lanes.map(({ tables }) => tables?.mostNodes ?? 0)));
  instance.f32.set(data.increments, increments / 4);
  instance.i32.set(data.lengths, lengths / 4);
  for (const [i, lane] of lanes.entries()) writeNetwork(instance, i, lane, data.unit);

  for (const group of data.groups) {
    const scales = lanes.map((lane, i): Scale => {
      const sigma = lane.motion.sigma * group.factor;
      const width = writeNoise(instance, i, lane, sigma, data.unit);
      const nodesPerSigma = lane.tables?.tabulate(instance, i, sigma, (1 - lane.motion.outliers) * width, room) ?? 0;
      return { width, nodesPerSigma };
    });
    instance.fillLanesFrom(lanes.length);
    const first = increments + 4 * at.INCREMENT_SIZE * group.firstIncrement;
    instance.kernels.filter(first, lengths + 4 * group.firstStretch, group.stretches, room.row, results);
    for (const [i, lane] of lanes.entries()) read(instance, results, { data, group, lane, i, scale: scales[i] }, out);
  }
}

interface Scale {
  /** The filter's densities are the true ones times this length. */
  readonly width: number;
  readonly nodesPerSigma: number;
}

/** Writes what does not depend on σ. */
function writeNetwork(instance: PositionsInstance, i: number, { network, tables }: Lane, unit: number): void {
  if (tables) tables.transform(instance, i);
  else instance.f32[instance.stateSlot(i, 0, at.TRANSITION)] = 1;
  const { f32 } = instance;
  for (let s = 0; s < instance.states; s++) {
    const step = network.steps[s] / unit;
    f32[instance.stateSlot(i, s, at.START)] = network.start[s];
    f32[instance.stateSlot(i, s, at.UNENTERED)] = network.start[s] > 0 ? 0 : Infinity;
    f32[instance.stateSlot(i, s, at.STEP)] = step;
    f32[instance.stateSlot(i, s, at.STEP_REST)] = step - Math.fround(step);
  }
}

/** Writes what depends on σ, and returns the inverse of the highest density that a step can have. */
function writeNoise(instance: PositionsInstance, i: number, lane: Lane, sigma: number, unit: number): number {
  const { f32, states } = instance;
  const { diffusionVariances, generator } = lane.network;
  const { outliers } = lane.motion;
  const narrowest = Math.sqrt(sigma * sigma + Math.min(...diffusionVariances));
  const width = Math.sqrt(2 * Math.PI) * narrowest;
  const logPeak = Math.log(((1 - outliers) * narrowest) / sigma);
  f32[instance.slot(i, at.UNIT)] = unit / sigma;
  f32[instance.slot(i, at.OUTLIERS)] = (outliers * width) / unit;
  for (let s = 0; s < states; s++) {
    f32[instance.stateSlot(i, s, at.DIFFUSION_VARIANCE)] = diffusionVariances[s] / (sigma * sigma);
    f32[instance.stateSlot(i, s, at.LOG_STAY)] = (logPeak + generator[s * (states + 1)]) * Math.LOG2E;
  }
  return width;
}

function read(
  { f32, f64 }: PositionsInstance,
  results: number,
  { data, group, lane, i, scale }: { data: Stretches; group: Group; lane: Lane; i: number; scale: Scale },
  out: PassResult,
): void {
  const [logShare, logWidth] = [Math.log(lane.network.share), Math.log(scale.width)];
  const byRoughness = interpolationVariance(scale.nodesPerSigma);
  // One state with no outliers has one path, so none can be dropped.
  const byDoubt = lane.tables || lane.motion.outliers > 0 ? Math.LN2 : 0;
  for (let j = 0, result = results; j < group.stretches; j++, result += at.RESULT_SIZE) {
    const length = data.lengths[group.firstStretch + j];
    const place = (group.firstStretch + j) * LANES + i;
    out.logLikelihoods[place] = f64[(result + at.LOG_LIKELIHOOD) / 8 + i] - length * logWidth + logShare;
    out.variances[place] = byRoughness * f32[(result + at.ROUGHNESS) / 4 + i];
    out.doubts[place] = byDoubt * f32[(result + at.DOUBT) / 4 + i];
  }
}
