import type { Motion } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import type { Dataset } from "../data/dataset.js";
import { segment } from "../data/tracks/segments.js";
import { Agent, WANDER_SLICE } from "./agent.js";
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
  const { rates, wander, dt } = motion;
  const perTime = startOf(motion).reduce((sum, share, s) => sum + share * (rates[s] + wander[s] / WANDER_SLICE), 0);
  const expected = frames * dt * perTime;
  if (expected <= LIMITS.simulatedSwitches) return undefined;
  const limit = grouped(LIMITS.simulatedSwitches);
  return `this would simulate about ${expected.toExponential(1)} switches, and the limit is ${limit}. Lower the rates${wander.some(Boolean) ? " or wander" : ""}`;
}

export interface Recording {
  readonly tracks: number;
  /** In each track. The tracks take the lengths of a list in turn. */
  readonly increments: number | readonly number[];
  /** 2 for the plane. */
  readonly dimensions?: 1 | 2;
  /** The probability that a frame is missed, other than a track's first and last. */
  readonly missed?: number;
  /** Whether a dataset's tracks go on across missed frames, or are cut there. */
  readonly acrossGaps?: boolean;
}

function lengthOf({ increments }: Recording, track: number): number {
  return typeof increments === "number" ? increments : increments[track % increments.length];
}

/** In all the tracks, if no frame is missed. */
export function incrementCount({ tracks, increments }: Recording): number {
  if (typeof increments === "number") return tracks * increments;
  return increments.reduce((sum, length, i) => sum + length * Math.ceil((tracks - i) / increments.length), 0);
}

export interface SimulatedTrack {
  /** [increments + 1] As measured, noise included, and NaN in a missed frame. The true position starts at 0. */
  readonly positions: Float64Array;
  /** [increments + 1] The same along y, in the plane. */
  readonly positionsY?: Float64Array;
  /** [increments + 1] The state at the moment of each frame, which is the middle of its exposure. */
  readonly states: Uint8Array;
}

/**
 * Each track starts in π. Noise goes on the positions, so successive increments share some. Stored studies rest on the
 * order of the draws, so a feature that is not in use must draw nothing.
 */
export function* simulateTracks(motion: Motion, recording: Recording, random: Random): Generator<SimulatedTrack> {
  const { tracks, dimensions = 1, missed = 0 } = recording;
  const { dt, outliers } = motion;
  const start = startOf(motion);
  const agent = new Agent(motion, random, dimensions);
  const largestStep = Math.max(...motion.velocities.map(Math.abs)) * dt;
  const half = (motion.exposure * dt) / 2;
  const factor = (scatter: number): number => (scatter > 0 ? Math.exp(scatter * random.normal()) : 1);

  for (let track = 0; track < tracks; track++) {
    const increments = lengthOf(recording, track);
    const axes = Array.from({ length: dimensions }, () => new Float64Array(increments + 1));
    const states = new Uint8Array(increments + 1);
    const sigma = motion.sigma * factor(motion.sigmaScatter);
    agent.mobility = factor(motion.diffusionScatter);
    agent.enter(random.choose(start));
    agent.position.fill(0);
    for (let frame = 0; frame <= increments; frame++) {
      if (frame > 0) agent.advance(dt - 2 * half);
      const early = half > 0 ? agent.meanPosition(half) : undefined;
      states[frame] = agent.state;
      const seen = early ? agent.meanPosition(half).map((late, k) => (early[k] + late) / 2) : agent.position;
      for (let k = 0; k < dimensions; k++) axes[k][frame] = seen[k] + sigma * random.normal();
      // One mislinked position spoils two increments.
      if (outliers > 0 && random.uniform() < outliers / 2) {
        for (const axis of axes) axis[frame] += MISLINK_SIZE * (largestStep + sigma) * random.normal();
      }
      if (missed > 0 && frame > 0 && frame < increments && random.uniform() < missed) {
        for (const axis of axes) axis[frame] = Number.NaN;
      }
    }
    yield { positions: axes[0], positionsY: axes[1], states };
  }
}

export function simulateDataset(motion: Motion, recording: Recording, random: Random): Dataset {
  const starts = new Int32Array(recording.tracks + 1);
  const column = (): Float64Array => new Float64Array(incrementCount(recording) + recording.tracks);
  const [frames, values, valuesY] = [column(), column(), recording.dimensions === 2 ? column() : undefined];
  const names: string[] = [];
  let next = 0;
  for (const { positions, positionsY } of simulateTracks(motion, recording, random)) {
    for (let frame = 0; frame < positions.length; frame++) {
      if (Number.isNaN(positions[frame])) continue;
      if (valuesY && positionsY) valuesY[next] = positionsY[frame];
      values[next] = positions[frame];
      frames[next++] = frame;
    }
    starts[names.push(String(names.length + 1))] = next;
  }
  return segment({ kind: "positions", names, starts, frames, values, valuesY }, recording).dataset;
}
