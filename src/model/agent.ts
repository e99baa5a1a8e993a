import type { Motion } from "../../kernels/motion.js";
import type { Random } from "./random.js";

/** An agent that moves exactly, in continuous time. Dwell times have no memory, so each move draws its first afresh. */
export class Agent {
  state = 0;
  /** The velocity of the run that it is in. */
  velocity = 0;
  position = 0;

  constructor(
    private readonly motion: Motion,
    private readonly random: Random,
  ) {}

  /** Begins a run. */
  enter(state: number): void {
    const { velocities, spread } = this.motion;
    this.state = state;
    this.velocity = spread[state] > 0 ? velocities[state] + spread[state] * this.random.normal() : velocities[state];
  }

  advance(time: number): void {
    let variance = 0;
    for (let left = time; ; this.switchState()) {
      const dwell = this.dwell(left);
      this.position += this.velocity * dwell;
      variance += 2 * this.motion.diffusion[this.state] * dwell;
      if (dwell === left) break;
      left -= dwell;
    }
    if (variance > 0) this.position += Math.sqrt(variance) * this.random.normal();
  }

  /** Advances, and returns its mean position over that time. */
  meanPosition(time: number): number {
    let integral = 0;
    for (let left = time; ; this.switchState()) {
      const dwell = this.dwell(left);
      const wander = Math.sqrt(2 * this.motion.diffusion[this.state] * dwell);
      const move = this.velocity * dwell + wander * this.random.normal();
      // Given both ends, the mean of a Brownian path has a twelfth of the variance of its end.
      integral += dwell * (this.position + move / 2 + (wander / Math.sqrt(12)) * this.random.normal());
      this.position += move;
      if (dwell === left) return integral / time;
      left -= dwell;
    }
  }

  private dwell(longest: number): number {
    const rate = this.motion.rates[this.state];
    return rate > 0 ? Math.min(this.random.exponential() / rate, longest) : longest;
  }

  private switchState(): void {
    const n = this.motion.rates.length;
    this.enter(this.random.choose(this.motion.transitions, this.state * n, n));
  }
}
