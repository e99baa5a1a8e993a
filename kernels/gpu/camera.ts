// The host's part in the camera likelihood. It sends the tracks once, and then each set's parameters.

import type { Increments, Likelihood, LikelihoodKind, Query } from "../backend.js";
import { type CameraSet, groupsOf, vouchedFor } from "../camera/sets.js";
import { type Footage, footageOf, tapeOf, WIDTH } from "../camera/tape.js";
import type { CameraBatch, Device, Limits } from "./device.js";
import { Pages } from "./host/pages.js";
import { cameraKernels, PLACE } from "./shaders/camera.js";

/** A thread takes whole stretches until it has this many rows, so that many short tracks spread over threads. */
const SEGMENT = 128;
/** A batch is kept narrow enough for a dispatch to take this many rows. */
const LEAST_STEPS = 16;

/** A larger model has more numbers than a thread has registers, and a shader that takes minutes to compile. */
export function cameraFitsCard(states: number, switching: number): boolean {
  return states <= 4 && switching <= 3;
}

/** Where a dataset lies on the device: its page, and the address there of [segments + 1] addresses of rows. */
interface Placement {
  readonly page: number;
  readonly bounds: number;
  readonly segments: number;
  /** The rows in the longest segment. */
  readonly longest: number;
}

interface Member extends CameraSet {
  readonly placement: Placement;
}

export class GpuCameraLikelihood implements Likelihood {
  private readonly footages: Footage[];
  /** A dataset that no buffer can hold has none. */
  private readonly placements: (Placement | undefined)[];
  private readonly pages: Pages;

  constructor(
    gpu: Device,
    private readonly limits: Limits,
    datasets: readonly Increments[],
    kind: LikelihoodKind,
  ) {
    this.pages = new Pages(gpu, limits.floats);
    this.footages = datasets.map((data) => footageOf(data, kind));
    this.placements = this.footages.map((footage) => this.place(footage));
  }

  /** Leaves NaN where the device cannot vouch for a value. */
  async evaluate(queries: readonly Query[], out: Float64Array): Promise<void> {
    const pageOf = ({ dataset, blocks, motion: { rates } }: Query): number | undefined =>
      !blocks && cameraFitsCard(rates.length, rates.filter(Boolean).length)
        ? this.placements[dataset]?.page
        : undefined;
    for (const group of groupsOf(queries, this.footages, out, pageOf)) {
      const members = group.map((set) => ({ ...set, placement: this.placements[set.dataset] as Placement }));
      while (members.length > 0) {
        const [taken, batch] = nextBatch(members, this.limits);
        const totals = await this.pages.evaluate(taken[0].placement.page, batch);
        for (const [k, set] of taken.entries()) {
          out[set.place] = vouchedFor(
            { coarse: totals[3 * k], fine: totals[3 * k + 1], strain: totals[3 * k + 2] },
            set,
          );
        }
      }
    }
  }

  release(): void {
    this.pages.release();
  }

  private place(footage: Footage): Placement | undefined {
    const { rows, starts } = tapeOf(footage, Float32Array);
    const cuts = [0];
    for (const end of starts) if (end - cuts[cuts.length - 1] >= WIDTH * SEGMENT || end === rows.length) cuts.push(end);
    const room = this.pages.reserve(rows.length + cuts.length);
    if (!room) return undefined;
    const { values, page, first } = room;
    values.set(rows);
    for (const [i, cut] of cuts.entries()) values[rows.length + i] = first + cut;
    const longest = cuts.reduce((most, cut, i) => Math.max(most, cut - (cuts[i - 1] ?? 0))) / WIDTH;
    return { page, bounds: first + rows.length, segments: cuts.length - 1, longest };
  }
}

/** Takes from the front of `members` as many as the limits allow, and at least one. */
function nextBatch(members: Member[], limits: Limits): [Member[], CameraBatch] {
  const [{ shape, inputs }] = members;
  const { moves, filter, work } = cameraKernels(shape);
  const mostSets = Math.min(limits.floats / moves.width, limits.work / work.moves);
  const mostThreads = Math.min(limits.floats / filter.width, limits.work / (LEAST_STEPS * work.row));
  let [count, segments, longest] = [0, 0, 0];
  const firsts: number[] = [];
  for (const { placement } of members) {
    if (count > 0 && (count + 1 > mostSets || segments + placement.segments > mostThreads)) break;
    firsts[count++] = segments;
    segments += placement.segments;
    longest = Math.max(longest, placement.longest);
  }
  const [taken, size] = [members.splice(0, count), PLACE.size + inputs.length];
  const sets = new Float32Array(count * size);
  for (const [k, { placement, inputs }] of taken.entries()) {
    sets.set([firsts[k], placement.bounds, placement.segments, ...inputs], k * size);
  }
  const steps = Math.max(1, Math.min(limits.steps, Math.floor(limits.work / (segments * work.row))));
  return [taken, { camera: shape, sets, threads: { sets: count, segments }, longest, steps }];
}
