import type { Motion } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import type { Dataset } from "../data/dataset.js";
import { Agent } from "./agent.js";
import type { Random } from "./random.js";

/** A mislinked position is displaced by a normal of this many times the largest step and the noise. */
const MISLINK_SIZE = 10;

/** π, for a motion that must have only one. */
export function startOf(motion: Motion): Float64Array {
  const start = stationary(motion);
  if (!start) throw new Error("the network has no single stationary distribution");
  return start;
}

/** Why `frames` frames of this motion would take too long to simulate, if they would. */
export function tooManySwitches(motion: Motion, frames: number): string | undefined {
  const expected = frames * motion.dt * startOf(motion).reduce((sum, share, s) => sum + share * motion.rates[s], 0);
  if (expected <= LIMITS.simulatedSwitches) return undefined;
  const limit = grouped(LIMITS.simulatedSwitches);
  return `this would simulate about ${expected.toExponential(1)} switches, and the limit is ${limit}. Lower the rates`;
}

/** What a microscope does to tracks that no likelihood here knows of. Each is 0 where it is left out. */
export interface Imaging {
  /** The standard deviation of log σ among tracks. */
  readonly sigmaScatter?: number;
  /** The share of Δt, centred on a frame, over which its position is averaged. */
  readonly exposure?: number;
}

export interface Recording extends Imaging {
  readonly tracks: number;
  /** In each track. The tracks take the lengths of a list in turn. */
  readonly increments: number | readonly number[];
}

function lengthOf({ increments }: Recording, track: number): number {
  return typeof increments === "number" ? increments : increments[track % increments.length];
}

/** In all the tracks. */
export function incrementCount({ tracks, increments }: Recording): number {
  if (typeof increments === "number") return tracks * increments;
  return increments.reduce((sum, length, i) => sum + length * Math.ceil((tracks - i) / increments.length), 0);
}

export interface SimulatedTrack {
  /** [increments + 1] As measured, noise included. The true position starts at 0. */
  readonly positions: Float64Array;
  /** [increments + 1] The state at the moment of each frame. */
  readonly states: Uint8Array;
}

/**
 * Each track starts in π. Noise goes on the positions, so successive increments share some. Stored studies rest on the
 * order of the draws, so a feature that is not in use must draw nothing.
 */
export function* simulateTracks(motion: Motion, recording: Recording, random: Random): Generator<SimulatedTrack> {
  const { tracks, sigmaScatter = 0, exposure = 0 } = recording;
  const { dt, outliers } = motion;
  const start = startOf(motion);
  const agent = new Agent(motion, random);
  const largestStep = Math.max(...motion.velocities.map(Math.abs)) * dt;
  const half = (exposure * dt) / 2;

  for (let track = 0; track < tracks; track++) {
    const increments = lengthOf(recording, track);
    const positions = new Float64Array(increments + 1);
    const states = new Uint8Array(increments + 1);
    const sigma = sigmaScatter > 0 ? motion.sigma * Math.exp(sigmaScatter * random.normal()) : motion.sigma;
    agent.enter(random.choose(start));
    agent.position = 0;
    for (let frame = 0; frame <= increments; frame++) {
      if (frame > 0) agent.advance(dt - 2 * half);
      const firstHalf = half > 0 ? agent.meanPosition(half) : 0;
      states[frame] = agent.state;
      const seen = half > 0 ? (firstHalf + agent.meanPosition(half)) / 2 : agent.position;
      positions[frame] = seen + sigma * random.normal();
      // One mislinked position spoils two increments.
      if (outliers > 0 && random.uniform() < outliers / 2) {
        positions[frame] += MISLINK_SIZE * (largestStep + sigma) * random.normal();
      }
    }
    yield { positions, states };
  }
}

export function simulateDataset(motion: Motion, size: Recording, random: Random): Dataset {
  const increments = new Float64Array(incrementCount(size));
  const origins = new Float64Array(size.tracks);
  let [track, next] = [0, 0];
  for (const { positions } of simulateTracks(motion, size, random)) {
    origins[track++] = positions[0];
    for (let frame = 1; frame < positions.length; frame++) increments[next++] = positions[frame] - positions[frame - 1];
  }
  return {
    increments,
    lengths: Int32Array.from(origins, (_, i) => lengthOf(size, i)),
    tracks: Array.from(origins, (_, i) => String(i + 1)),
    firstFrames: new Float64Array(size.tracks),
    origins,
  };
}
