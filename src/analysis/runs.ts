// The runs and pauses that a fit sees in each track. They are for looking at: a track's ends cut the long ones short,
// and noise hides the brief ones, so no measure is taken from them.

import { measurementOf } from "../../kernels/positions/measurement.js";
import type { Filter } from "../../kernels/reference/filter.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import { mean } from "../common/statistics.js";
import type { Dataset } from "../data/dataset.js";
import { type Decoded, decode } from "../inference/checks/decode.js";
import { Random } from "../model/random.js";
import { simulateDataset } from "../model/simulate.js";
import type { FittedReplicate } from "./analysis.js";

/** Successive increments in one state. It shares its last frame with the next. */
export interface Spell {
  readonly track: string;
  /** The index of the state in the model. */
  readonly state: number;
  readonly firstFrame: number;
  readonly lastFrame: number;
  readonly duration: number;
  /** Forward is positive. */
  readonly distance: number;
  /** False if a gap or an end of the track cuts it. */
  readonly complete: boolean;
}

/** Simulated tracks stand for the model once they have about this many increments. */
const SIMULATED_INCREMENTS = 100_000;

export function spellsOf(replicate: FittedReplicate): Spell[] {
  return decodeSpells(filterOf(replicate), replicate.data, replicate.dt);
}

/**
 * What decoding finds in tracks that are simulated from the fits, with the data's lengths and precisions. Decoding
 * distorts these as it does the data's, so the two compare.
 */
export function expectedSpells(replicates: readonly FittedReplicate[]): Spell[] {
  const increments = replicates.reduce((sum, { data }) => sum + data.increments.length, 0);
  return replicates.flatMap((replicate) => simulatedSpells(replicate, Math.ceil(SIMULATED_INCREMENTS / increments)));
}

function simulatedSpells(replicate: FittedReplicate, copies: number): Spell[] {
  const { data, motion, dt, outcome } = replicate;
  const { factors } = measurementOf(data, outcome.task.condition.fitting);
  const random = new Random("spells", outcome.task.address);
  const filter = filterOf(replicate);
  return Array.from({ length: copies }).flatMap(() => {
    const increments = new Float64Array(data.increments.length);
    let next = 0;
    for (const [stretch, length] of data.lengths.entries()) {
      const own = { ...motion, sigma: motion.sigma * factors[stretch] };
      increments.set(simulateDataset(own, { tracks: 1, increments: length }, random).increments, next);
      next += length;
    }
    return decodeSpells(filter, { ...data, increments }, dt);
  });
}

function filterOf({ motion, data, outcome }: FittedReplicate): Filter {
  return filterFor(motion, data, outcome.task.condition.fitting, "rough");
}

function decodeSpells(filter: Filter, data: Dataset, dt: number): Spell[] {
  const spells: Spell[] = [];
  let [stretch, first] = [0, 0];
  for (const decoded of decode(filter, data)) {
    const states = statesOfIncrements(decoded);
    const [track, frame] = [data.tracks[stretch], data.firstFrames[stretch]];
    for (let start = 0, end = 1; start < states.length; start = end++) {
      while (states[end] === states[start]) end++;
      const steps = data.increments.subarray(first + start, first + end);
      // A mislink is no part of the way that the cargo went. It counts as a usual step of its spell.
      const sound = steps.filter((_, i) => decoded.outliers[start + i] <= 0.5);
      spells.push({
        track,
        state: states[start],
        firstFrame: frame + start,
        lastFrame: frame + end,
        duration: Number(((end - start) * dt).toPrecision(12)),
        distance: mean(sound) * steps.length,
        complete: start > 0 && end < states.length,
      });
    }
    first += data.lengths[stretch++];
  }
  return spells;
}

/** The state that is most probable over the two frames of each increment. */
function statesOfIncrements({ states, outliers: { length } }: Decoded): Uint8Array {
  const n = states.length / (length + 1);
  return Uint8Array.from({ length }, (_, i) => {
    const weight = (s: number): number => states[i * n + s] + states[(i + 1) * n + s];
    let best = 0;
    for (let s = 1; s < n; s++) if (weight(s) > weight(best)) best = s;
    return best;
  });
}
