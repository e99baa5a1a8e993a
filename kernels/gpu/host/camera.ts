// The host's part in the camera likelihood. It sends the tracks once, and then each set's parameters.

import type { Increments, Likelihood, LikelihoodKind, Query } from "../../backend.js";
import { groupsOf, vouchedFor } from "../../camera/sets.js";
import { type Footage, footageOf, tapeOf, WIDTH } from "../../camera/tape.js";
import { PLACE } from "../shaders/layout.js";
import type { Outbox } from "./outbox.js";

/** A thread takes whole stretches until it has this many rows, so that many short tracks spread over threads. */
const SEGMENT = 128;

/** A larger model has more numbers than a thread has registers, and a shader that takes minutes to compile. */
export function cameraFitsCard(states: number, switching: number): boolean {
  return states <= 4 && switching <= 3;
}

/** Leaves NaN where the device cannot vouch for a value. */
export class CameraLikelihood implements Likelihood {
  private readonly footages: Footage[];
  /** [datasets] What leads each of its sets. A dataset that no buffer can hold has none. */
  private readonly places: (Float32Array | undefined)[];

  constructor(
    private readonly outbox: Outbox,
    datasets: readonly Increments[],
    kind: LikelihoodKind,
  ) {
    this.footages = datasets.map((data) => footageOf(data, kind));
    this.places = this.footages.map((footage) => this.place(footage));
  }

  async evaluate(queries: readonly Query[], out: Float64Array): Promise<void> {
    const takes = ({ dataset, blocks, motion: { rates } }: Query): number | undefined =>
      !blocks && this.places[dataset] && cameraFitsCard(rates.length, rates.filter(Boolean).length) ? 0 : undefined;
    const asked = Array.from(groupsOf(queries, this.footages, out, takes), (sets) => {
      const parcel = this.outbox.parcelFor(sets[0].shape);
      const first = parcel.count;
      for (const { dataset, inputs } of sets) {
        const at = parcel.next();
        parcel.values.set(this.places[dataset] as Float32Array, at);
        parcel.values.set(inputs, at + PLACE.size);
        parcel.count++;
      }
      return { sets, parcel, first };
    });
    if (asked.length > 0) await this.outbox.answered();
    for (const { sets, parcel, first } of asked) {
      for (const [k, set] of sets.entries()) {
        const [{ totals }, at] = [parcel, 3 * (first + k)];
        out[set.place] = vouchedFor({ coarse: totals[at], fine: totals[at + 1], strain: totals[at + 2] }, set);
      }
    }
  }

  release(): void {
    for (const place of this.places) if (place) this.outbox.drop(place[PLACE.dataset]);
  }

  /** On the device a dataset is the bounds of its segments, and then its rows. */
  private place(footage: Footage): Float32Array | undefined {
    const { rows, starts } = tapeOf(footage, Float32Array);
    const cuts = [0];
    for (const end of starts) if (end - cuts[cuts.length - 1] >= WIDTH * SEGMENT || end === rows.length) cuts.push(end);
    if (cuts.length + rows.length > this.outbox.floats) return undefined;
    const values = new Float32Array(cuts.length + rows.length);
    values.set(cuts.map((cut) => cuts.length + cut));
    values.set(rows, cuts.length);
    const place = new Float32Array(PLACE.size);
    place[PLACE.dataset] = this.outbox.add(values);
    place[PLACE.segments] = place[PLACE.firstSegment] = cuts.length - 1;
    place[PLACE.longest] = cuts.reduce((most, cut, i) => Math.max(most, cut - (cuts[i - 1] ?? 0))) / WIDTH;
    return place;
  }
}
