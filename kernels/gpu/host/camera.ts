// The host's part in the camera likelihood. It sends the tracks once, and then each set's parameters.

import type { Increments, Likelihood, LikelihoodKind, Query } from "../../backend.js";
import type { CameraShape } from "../../camera/parameters.js";
import { type Reading, readingOf, setOf, vouchedFor } from "../../camera/sets.js";
import { type Footage, footageOf, tapeOf, WIDTH } from "../../camera/tape.js";
import type { Motion } from "../../motion.js";
import { PLACE } from "../shaders/layout.js";
import type { Outbox, Parcel } from "./outbox.js";

/** A thread takes whole stretches until it has this many rows, so that many short tracks spread over threads. */
const SEGMENT = 128;

/** A larger model has more numbers than a thread has registers, and a shader that takes minutes to compile. */
export function cameraFitsCard(states: number, switching: number): boolean {
  return states <= 4 && switching <= 3;
}

function fitsCard({ rates }: Motion): boolean {
  let switching = 0;
  for (let s = 0; s < rates.length; s++) if (rates[s] > 0) switching++;
  return cameraFitsCard(rates.length, switching);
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
    const asked: { query: number; parcel: Parcel; at: number; reading: Reading }[] = [];
    let last: { shape: CameraShape; parcel: Parcel } | undefined;
    for (let i = 0; i < queries.length; i++) {
      const { dataset, motion, blocks, rough } = queries[i];
      const place = this.places[dataset];
      const set = place && !blocks && fitsCard(motion) && setOf(queries[i], this.footages[dataset]);
      out[i] = Number.NaN;
      if (!set) continue;
      const { shape, inputs } = set;
      if (last?.shape !== shape) last = { shape, parcel: this.outbox.parcelFor(shape) };
      const { parcel } = last;
      const at = parcel.next();
      const { values } = parcel;
      for (let k = 0; k < PLACE.size; k++) values[at + k] = place[k];
      for (let k = 0; k < inputs.length; k++) values[at + PLACE.size + k] = inputs[k];
      asked.push({ query: i, parcel, at: 3 * parcel.count++, reading: readingOf(set, rough) });
    }
    if (asked.length > 0) await this.outbox.answered();
    for (const { query, parcel, at, reading } of asked) {
      const { totals } = parcel;
      out[query] = vouchedFor({ coarse: totals[at], fine: totals[at + 1], strain: totals[at + 2] }, reading);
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
