import { firstAtLeast, sumOver } from "../../../kernels/arrays.js";
import type { Space } from "../../model/space.js";
import { noiseIn, RUN, type StepSample } from "./steps.js";

const PASSES = 3;

/**
 * Fits a start to the data without the likelihood. Each step goes to the state with the nearest velocity, and each
 * velocity to the median of its own steps, as in k-medians. The rest comes from the order in which the states then follow
 * one another.
 */
export function clustered(cube: Float64Array, space: Space, sample: StepSample): Float64Array {
  const theta = space.at(cube);
  const { velocities, transitions, dt } = space.maker.make(theta);
  const centres = velocities.map((velocity) => velocity * dt);
  const n = centres.length;
  const offer = (i: number, value: number): void => {
    if (value > space.low[i] && value < space.high[i]) theta[i] = value;
  };

  for (let pass = 0; pass < PASSES; pass++) {
    const medians = centres.map((_, s) => medianNearest(centres, s, sample.sorted));
    space.parameters.forEach(({ kind, state }, i) => {
      if (kind !== "velocity") return;
      offer(i, medians[state] / dt);
      centres[state] = theta[i] * dt;
    });
  }
  const visits = visitsOf(centres, sample.runs);
  const staying = 1 - sumOver(visits, ({ exits }) => exits) / (sumOver(visits, ({ frames }) => frames) || 1);
  // The counts that are added keep a rate or a probability from 0 where nothing was seen.
  const switches = (from: number, to: number): number =>
    transitions[from * n + to] > 0 ? visits[from].switches[to] + 1 : 0;
  space.parameters.forEach(({ kind, state, to }, i) => {
    if (kind === "velocity") offer(i, visits[state].innerSum / visits[state].innerFrames / dt);
    if (kind === "rate") offer(i, (visits[state].exits + 0.5) / (visits[state].frames + 2) / dt);
    if (kind === "probability") offer(i, switches(state, to) / sumOver(centres.keys(), (u) => switches(state, u)));
    if (kind === "sigma") offer(i, noiseIn(sample, space.extent, staying));
  });
  space.putInOrder(theta);
  return space.toCube(theta);
}

/** The median of the steps that are nearest to one centre, or NaN if there are none. */
function medianNearest(centres: Float64Array, s: number, sorted: Float64Array): number {
  const countBelow = (step: number): number =>
    step > sorted[sorted.length - 1] ? sorted.length : firstAtLeast(sorted, step);
  let from = 0;
  let to = sorted.length;
  for (let u = 0; u < centres.length; u++) {
    const border = countBelow((centres[s] + centres[u]) / 2);
    if (centres[u] < centres[s]) from = Math.max(from, border);
    if (centres[u] > centres[s]) to = Math.min(to, border);
  }
  return from < to ? sorted[(from + to - 1) >> 1] : Number.NaN;
}

/** The steps that are nearest to one centre. A step that holds a switch lies between two, and may be nearest to a third. */
interface Visits {
  frames: number;
  /** Those that are followed by a step nearer to another centre. */
  exits: number;
  /** Those with a step of the same centre on each side, which hold no switch, and their sum. */
  innerFrames: number;
  innerSum: number;
  /** [states] How often each is the next to have two steps in a row. */
  readonly switches: number[];
}

function visitsOf(centres: Float64Array, runs: Float64Array): Visits[] {
  const visits = Array.from(centres, (): Visits => {
    return { frames: 0, exits: 0, innerFrames: 0, innerSum: 0, switches: Array(centres.length).fill(0) };
  });
  for (let first = 0; first < runs.length; first += RUN) {
    const last = Math.min(first + RUN, runs.length) - 1;
    for (let j = first, settled = -1, before = -1, state = nearest(centres, runs[j]); j < last; j++) {
      const next = nearest(centres, runs[j + 1]);
      const own = visits[state];
      own.frames++;
      if (next !== state) own.exits++;
      else {
        if (settled >= 0 && settled !== state) visits[settled].switches[state]++;
        settled = state;
      }
      if (before === state && next === state) {
        own.innerFrames++;
        own.innerSum += runs[j];
      }
      before = state;
      state = next;
    }
  }
  return visits;
}

function nearest(centres: Float64Array, step: number): number {
  let best = 0;
  for (let s = 1; s < centres.length; s++) if (Math.abs(step - centres[s]) < Math.abs(step - centres[best])) best = s;
  return best;
}
