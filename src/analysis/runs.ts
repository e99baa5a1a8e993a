// The runs and pauses that a fit sees in each track. They are for looking at: a track's ends cut the long ones short,
// and noise hides the brief ones, so no measure is taken from them.

import type { Steps } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import { type Dataset, framesOf, spanOf, stepsIn } from "../data/dataset.js";
import { byTrack, pool } from "../data/tracks/segments.js";
import { type Decoded, decode } from "../inference/checks/decode.js";
import { Random } from "../model/random.js";
import { meanSpeed } from "../model/runs.js";
import { simulateLike } from "../model/surrogate.js";
import { atMost } from "../report/format.js";
import type { FittedReplicate } from "./analysis.js";

/** Successive increments in one state. It shares its last frame with the next, and goes on across missed frames. */
export interface Spell {
  readonly track: string;
  /** The index of the state in the model. */
  readonly state: number;
  readonly firstFrame: number;
  readonly lastFrame: number;
  readonly duration: number;
  /** On a line forward is positive. In the plane it is the length of a run's path. */
  readonly distance: number;
  /** False if an end of the track cuts it, or a gap too long to follow. */
  readonly complete: boolean;
  /** [states] The frames of it that are expected to be spent in each, since its state is only the most probable. */
  readonly frames: Float64Array;
}

/** Simulated tracks stand for a group's model with about this many increments. */
const SIMULATED_INCREMENTS = 20_000;
/** A run's path is summed over pieces so long that noise and diffusion each lengthen it by no more than this. */
const WOBBLE = 0.02;

/** What decoding finds in the tracks, or in other `data` under the same fit. */
export function spellsOf({ motion, outcome, dt, data: own }: FittedReplicate, data: Dataset = own): Spell[] {
  const spells: Spell[] = [];
  const n = motion.rates.length;
  const pieces = Array.from(motion.rates, (_, s) => pieceFrames(motion, s));
  let [stretch, first] = [0, 0];
  for (const decoded of decode(filterFor(motion, data, outcome.task.condition.fitting, "rough"), data)) {
    const [states, seen] = [statesOfIncrements(decoded, n), framesOf(data, stretch, first)];
    for (let start = 0, end = 1; start < states.length; start = end++) {
      while (states[end] === states[start]) end++;
      const frames = new Float64Array(n);
      for (let i = start; i < end; i++)
        for (let s = 0; s < n; s++) frames[s] += chanceOf(decoded, n, i, s) * spanOf(data, first + i);
      const steps = stepsIn(data, first + start, first + end);
      spells.push({
        track: data.tracks[stretch],
        state: states[start],
        firstFrame: seen[start],
        lastFrame: seen[end],
        duration: Number(((seen[end] - seen[start]) * dt).toPrecision(12)),
        distance: distanceOf(steps, decoded.outliers.subarray(start, end), pieces[states[start]]),
        complete: start > 0 && end < states.length,
        frames,
      });
    }
    first += data.lengths[stretch++];
  }
  return spells;
}

/** The spells of tracks that are simulated from the fits, with the data's lengths and gaps. Decoding distorts both alike. */
export function expectedSpells(replicates: readonly FittedReplicate[]): Spell[] {
  const share = SIMULATED_INCREMENTS / replicates.reduce((sum, { data }) => sum + data.increments.length, 0);
  return replicates.flatMap((replicate) => {
    const { data, motion, outcome } = replicate;
    const tracks = [...byTrack(data)];
    const some = share < 1 ? pool(atMost(tracks, Math.max(2, Math.ceil(share * tracks.length)))) : data;
    const random = new Random("spells", outcome.task.address);
    return Array.from({ length: Math.max(1, Math.round(share)) }).flatMap(() =>
      spellsOf(replicate, simulateLike(some, motion, outcome.task.condition.fitting, random)),
    );
  });
}

/** Over a time t, a path seems longer by the shares (σ / vt)² and D / v²t. A state at rest has one piece. */
function pieceFrames(motion: Motion, s: number): number {
  const speed = meanSpeed(motion, s, true);
  const time = Math.max(motion.sigma / speed / Math.sqrt(WOBBLE), motion.diffusion[s] / speed ** 2 / WOBBLE);
  return time / motion.dt || Infinity;
}

/** A mislink is no part of the way that the cargo went. It counts as a usual step of its spell. */
function distanceOf(steps: Steps, outliers: Float64Array, piece: number): number {
  const { increments, incrementsY } = steps;
  let [all, sound, since, x, y, path] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < increments.length; i++) {
    all += spanOf(steps, i);
    if (outliers[i] > 0.5) continue;
    sound += spanOf(steps, i);
    x += increments[i];
    y += incrementsY?.[i] ?? 0;
    // The last piece takes in what would be too short for another.
    const isCut = incrementsY && sound - since >= piece && increments.length - i > piece / 2;
    if (isCut) [path, since, x, y] = [path + Math.hypot(x, y), sound, 0, 0];
  }
  return ((incrementsY ? path + Math.hypot(x, y) : x) * all) / sound;
}

/** The mean over the two positions of increment `i`. */
function chanceOf({ states }: Decoded, n: number, i: number, s: number): number {
  return (states[i * n + s] + states[(i + 1) * n + s]) / 2;
}

function statesOfIncrements(decoded: Decoded, n: number): Uint8Array {
  return Uint8Array.from(decoded.outliers, (_, i) => {
    let best = 0;
    for (let s = 1; s < n; s++) if (chanceOf(decoded, n, i, s) > chanceOf(decoded, n, i, best)) best = s;
    return best;
  });
}
