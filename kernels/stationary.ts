import type { Motion } from "./motion.js";

const MAX_STATES = 8;
const chain = new Float64Array(MAX_STATES * MAX_STATES);
const order = new Int32Array(MAX_STATES);

/**
 * Writes the stationary distribution π to `out`, or returns false if there is more than one. A state that is
 * never left has its share, and those that switch divide the rest.
 *
 * Grassmann–Taksar–Heyman elimination on the jump chain. It never subtracts, so a state that is never entered
 * gets exactly 0 and a rare one keeps its relative accuracy.
 */
export function solveStationary({ rates, transitions, share }: Motion, out: Float64Array): boolean {
  const n = rates.length;
  let [switching, rest] = [0, 1];
  for (let i = 0; i < n * n; i++) chain[i] = transitions[i];
  for (let s = 0; s < n; s++) {
    out[s] = share[s];
    if (rates[s] > 0) order[switching++] = s;
    else rest -= share[s];
  }
  if (switching === 0) return true;

  for (let last = switching - 1; last > 0; last--) {
    const exit = pivot(n, last);
    if (exit === 0) return false;
    const gone = order[last];
    for (let i = 0; i < last; i++) {
      const from = order[i] * n;
      const visits = chain[from + gone] / exit;
      chain[from + gone] = visits;
      for (let j = 0; j < last; j++) chain[from + order[j]] += visits * chain[gone * n + order[j]];
    }
  }

  out[order[0]] = 1;
  for (let j = 1; j < switching; j++) {
    let visits = 0;
    for (let i = 0; i < j; i++) visits += out[order[i]] * chain[order[i] * n + order[j]];
    out[order[j]] = visits;
  }
  let total = 0;
  for (let s = 0; s < n; s++) {
    if (rates[s] === 0) continue;
    out[s] /= rates[s];
    total += out[s];
  }
  for (let s = 0; s < n; s++) if (rates[s] > 0) out[s] = (out[s] / total) * Math.max(rest, 0);
  return true;
}

/** Moves to `order[last]` a state that leads to the other remaining ones, and returns the chance that it does. */
function pivot(n: number, last: number): number {
  for (let i = last; i >= 0; i--) {
    const state = order[i];
    let exit = 0;
    for (let j = 0; j <= last; j++) if (j !== i) exit += chain[state * n + order[j]];
    if (exit === 0) continue;
    order[i] = order[last];
    order[last] = state;
    return exit;
  }
  return 0;
}

/** π, or nothing if there is more than one. */
export function stationary(motion: Motion): Float64Array | undefined {
  const start = new Float64Array(motion.rates.length);
  return solveStationary(motion, start) ? start : undefined;
}

/**
 * The state whose velocity and diffusion `state` should be given. One that is never entered has no effect on the
 * likelihood, so it borrows another's and cannot set the scale of a density.
 */
export function enteredState(start: Float64Array, state: number): number {
  let other = state;
  while (start[other] === 0) other = (other + 1) % start.length;
  return other;
}
