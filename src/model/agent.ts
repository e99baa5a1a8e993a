import type { Motion } from "../../kernels/motion.js";
import type { Random } from "./random.js";

/** A wandering velocity is held for at most this share of its memory. Its effects are then right to 1 part in 10,000. */
export const WANDER_SLICE = 0.02;

/**
 * An agent that moves in continuous time, on a line or in the plane. Dwell times have no memory, so each move draws its
 * first afresh.
 */
export class Agent {
  state = 0;
  /** [axes] The velocity of the run that it is in. */
  readonly velocity: Float64Array;
  /** [axes] */
  readonly position: Float64Array;
  /** Its own factor on every `diffusion`. */
  mobility = 1;
  /** Whether the last dwell ended in a switch. */
  private isLeaving = false;

  constructor(
    private readonly motion: Motion,
    private readonly random: Random,
    private readonly axes = 1,
  ) {
    this.velocity = new Float64Array(axes);
    this.position = new Float64Array(axes);
  }

  /** Begins a run. In the plane it takes any direction. */
  enter(state: number): void {
    const { velocity, axes, random } = this;
    const { velocities, spread } = this.motion;
    this.state = state;
    velocity.fill(0)[0] = velocities[state];
    if (axes === 2) this.turn(2 * Math.PI * random.uniform());
    if (spread[state] > 0) for (let k = 0; k < axes; k++) velocity[k] += spread[state] * random.normal();
  }

  advance(time: number): void {
    const { position, velocity, axes } = this;
    let variance = 0;
    for (let left = time; ; ) {
      const dwell = this.dwell(left);
      for (let k = 0; k < axes; k++) position[k] += velocity[k] * dwell;
      variance += this.brownianVariance(dwell);
      this.change(dwell);
      if (dwell === left) break;
      left -= dwell;
    }
    if (variance > 0) for (let k = 0; k < axes; k++) position[k] += Math.sqrt(variance) * this.random.normal();
  }

  /** Advances, and returns its mean position over that time. */
  meanPosition(time: number): number[] {
    const { position, velocity, axes, random } = this;
    const integral = new Array<number>(axes).fill(0);
    for (let left = time; ; ) {
      const dwell = this.dwell(left);
      const sd = Math.sqrt(this.brownianVariance(dwell));
      for (let k = 0; k < axes; k++) {
        const move = velocity[k] * dwell + sd * random.normal();
        // Given both ends, the mean of a Brownian path has a twelfth of the variance of its end.
        integral[k] += dwell * (position[k] + move / 2 + (sd / Math.sqrt(12)) * random.normal());
        position[k] += move;
      }
      this.change(dwell);
      if (dwell === left) return integral.map((sum) => sum / time);
      left -= dwell;
    }
  }

  /** How long its velocity stays as it is. */
  private dwell(longest: number): number {
    const { rates, wander } = this.motion;
    const stay = rates[this.state] > 0 ? this.random.exponential() / rates[this.state] : Infinity;
    const held = wander[this.state] > 0 ? Math.min(longest, WANDER_SLICE / wander[this.state]) : longest;
    this.isLeaving = stay < held;
    return Math.min(stay, held);
  }

  private brownianVariance(dwell: number): number {
    return 2 * this.motion.diffusion[this.state] * dwell * this.mobility;
  }

  /** After a dwell it switches, or else its velocity wanders: towards the state's on a line, and in direction in the plane. */
  private change(dwell: number): void {
    const { state, velocity, random } = this;
    const { velocities, spread, wander, transitions, rates } = this.motion;
    if (this.isLeaving) this.enter(random.choose(transitions, state * rates.length, rates.length));
    else if (wander[state] > 0 && this.axes === 2) this.turn(Math.sqrt(2 * wander[state] * dwell) * random.normal());
    else if (wander[state] > 0) {
      const kept = Math.exp(-wander[state] * dwell);
      const kick = spread[state] * Math.sqrt(1 - kept * kept) * random.normal();
      velocity[0] = velocities[state] + kept * (velocity[0] - velocities[state]) + kick;
    }
  }

  private turn(angle: number): void {
    const [x, y] = this.velocity;
    this.velocity[0] = x * Math.cos(angle) - y * Math.sin(angle);
    this.velocity[1] = x * Math.sin(angle) + y * Math.cos(angle);
  }
}
