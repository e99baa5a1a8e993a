import type { Shape } from "../shaders/layout.js";

/**
 * Which of the states that switch are ever entered. That depends only on which switches are possible, which is the same
 * for nearly all the sets of a fit, so the last answer is kept.
 */
export class EnteredStates {
  /**
   * [n] The state whose step and variances each is given. One that is never entered has no effect on the likelihood, so
   * it borrows another's and cannot set the scale of a density.
   */
  readonly sources: Int32Array;
  /** [n] The states that each can switch to, as bits. */
  private readonly targets: Int32Array;
  private unique = true;

  constructor(private readonly shape: Shape) {
    this.targets = new Int32Array(shape.states).fill(-1);
    this.sources = Int32Array.from(this.targets.keys());
  }

  /** Sets `sources` for the matrix P, and returns whether π is unique. */
  find(transitions: Float64Array): boolean {
    const { targets } = this;
    let changed = false;
    for (let s = 0, i = 0; s < targets.length; s++) {
      let bits = 0;
      for (let u = 0; u < targets.length; u++, i++) if (transitions[i] > 0) bits |= 1 << u;
      changed ||= bits !== targets[s];
      targets[s] = bits;
    }
    if (changed) this.update();
    return this.unique;
  }

  /** The states that are entered are those that all can reach. */
  private update(): void {
    const { switching } = this.shape;
    const reachable = this.targets.map((bits, s) => bits | (1 << s));
    for (const via of switching) {
      for (const s of switching) if (reachable[s] & (1 << via)) reachable[s] |= reachable[via];
    }
    const entered = switching.filter((u) => switching.every((s) => reachable[s] & (1 << u)));
    for (const s of switching) this.sources[s] = entered.includes(s) ? s : entered[0];
    this.unique = entered.length > 0 || switching.length === 0;
  }
}
