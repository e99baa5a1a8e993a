import type { Motion } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import type { Dataset } from "../data/dataset.js";
import type { Random } from "./random.js";

/** An agent that moves exactly, in continuous time. */
export class Agent {
  state = 0;
  position = 0;

  constructor(
    private readonly motion: Motion,
    private readonly random: Random,
  ) {}

  /** Moves on by one frame. Dwell times have no memory, so each frame may draw its first afresh. */
  advance(): void {
    const { velocities, rates, transitions, diffusion, dt } = this.motion;
    const n = rates.length;
    let variance = 0;
    for (let left = dt; ; this.state = this.random.choose(transitions, this.state * n, n)) {
      const dwell = Math.min(this.random.exponential() / rates[this.state], left);
      this.position += velocities[this.state] * dwell;
      variance += 2 * diffusion[this.state] * dwell;
      if (dwell === left) break;
      left -= dwell;
    }
    if (variance > 0) this.position += Math.sqrt(variance) * this.random.normal();
  }
}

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

export interface SimulatedTrack {
  /** [increments + 1] As measured, noise included. The true position starts at 0. */
  readonly positions: Float64Array;
  /** [increments + 1] The state at the moment of each frame. */
  readonly states: Uint8Array;
}

/** Each track starts in π. Noise goes on the positions, so successive increments share some. */
export function* simulateTracks(
  motion: Motion,
  size: { tracks: number; increments: number },
  random: Random,
): Generator<SimulatedTrack> {
  const start = startOf(motion);
  const agent = new Agent(motion, random);
  for (let track = 0; track < size.tracks; track++) {
    const positions = new Float64Array(size.increments + 1);
    const states = new Uint8Array(size.increments + 1);
    agent.state = random.choose(start);
    agent.position = 0;
    for (let frame = 0; frame <= size.increments; frame++) {
      if (frame > 0) agent.advance();
      positions[frame] = agent.position + motion.sigma * random.normal();
      states[frame] = agent.state;
    }
    yield { positions, states };
  }
}

export function simulateDataset(motion: Motion, size: { tracks: number; increments: number }, random: Random): Dataset {
  const increments = new Float64Array(size.tracks * size.increments);
  const origins = new Float64Array(size.tracks);
  let [track, next] = [0, 0];
  for (const { positions } of simulateTracks(motion, size, random)) {
    origins[track++] = positions[0];
    for (let frame = 0; frame < size.increments; frame++) increments[next++] = positions[frame + 1] - positions[frame];
  }
  return {
    increments,
    lengths: new Int32Array(size.tracks).fill(size.increments),
    tracks: Array.from(origins, (_, i) => String(i + 1)),
    firstFrames: new Float64Array(size.tracks),
    origins,
  };
}
