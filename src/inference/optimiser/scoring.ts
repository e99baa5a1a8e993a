// A climb on the scores of blocks of frames (Berndt, Hall, Hall and Hausman 1974). The sum of their outer products
// estimates the curvature, so a step costs k + 4 evaluations and few steps are needed.

import type { Fitter } from "../fitter.js";
import { difference, moveInCube, Quadratic } from "./quadratic.js";

/** A point of the unit cube, and where to put the log-likelihood of each block there. */
export interface Probe {
  readonly point: Float64Array;
  readonly blocks: Float64Array;
}

interface Visit extends Probe {
  readonly value: number;
}

/** Each step tries these multiples of the damping, and of the move that results. Four cost a CPU no more than one. */
const TRIALS = [
  [1 / 8, 2],
  [1 / 8, 1],
  [2, 1],
  [24, 0.5],
];
/** A difference along an axis is sized for the curvature to take twice this from the value. */
const BEND = 0.05;
/** The last few secants correct the curvature, which the scores get wrong where the model is. */
const SECANTS = 4;

/**
 * @param rival a log-likelihood below which the maximum is of no interest, and need not be found closely
 * @param tolerance the climb ends when it gains less than this a step
 */
export function* climbByScores(
  start: Float64Array,
  blocks: number,
  rival: number,
  tolerance: number,
): Fitter<Visit, Probe> {
  const { length: size } = start;
  function* visit(points: Float64Array[]): Fitter<Visit[], Probe> {
    const probes = points.map((point) => ({ point, blocks: new Float64Array(blocks) }));
    const values = yield probes;
    return probes.map((probe, i) => ({ value: values[i], ...probe }));
  }
  let [here] = yield* visit([start]);
  const lengths = new Float64Array(size).fill(2e-3);
  const path: { point: Float64Array; gradient: Float64Array }[] = [];

  for (let step = 0, damping = 10, smallGains = 0; step < 60 && smallGains < 2 && here.value > -Infinity; step++) {
    const { point } = here;
    const moves = lengths.map((length, i) => (point[i] < 0.5 ? length : -length));
    const aside = yield* visit(Array.from(moves, (move, i) => point.with(i, point[i] + move)));
    const information = outerProducts(aside.map((there, i) => scoresOf(here, there, moves[i])));
    const gradient = moves.map((move, i) => {
      const bend = information[i * (size + 1)];
      lengths[i] = Math.min(Math.max(Math.sqrt((2 * BEND) / bend), 1e-5), 0.01);
      return aside[i].value > -Infinity ? (aside[i].value - here.value) / move + (bend * move) / 2 : 0;
    });
    path.push({ point, gradient });

    const model = new Quadratic(size, information);
    for (let t = Math.max(1, path.length - SECANTS); t < path.length; t++) {
      const [from, to] = [path[t - 1], path[t]];
      model.correct(difference(to.point, from.point), difference(from.gradient, to.gradient));
    }
    const enough = Math.max(tolerance, hopeless(rival - here.value));
    if (model.damped(1).bestMove(point, gradient).gain < enough / 2 && step > 0) break;

    const tried = yield* visit(
      TRIALS.map(([factor, length]) => {
        const { move } = model.damped(factor * damping).bestMove(point, gradient);
        return moveInCube(point, move, length);
      }),
    );
    const best = tried.reduce((most, one, i) => (one.value > tried[most].value ? i : most), 0);
    const gain = tried[best].value - here.value;
    damping = Math.max(0.5, damping * (gain > 0 ? TRIALS[best][0] : 200));
    smallGains = gain > enough ? 0 : smallGains + (gain > 0 ? 1 : 0.7);
    if (gain > 0) here = tried[best];
    else path.length = 0;
  }
  return here;
}

/** The gain in a step that is too little for a climb so far behind. One that is near may yet leave a plateau. */
function hopeless(behind: number): number {
  return Math.max(0.02 * behind, 0.12 * (behind - 30));
}

/** [blocks] About their mean, so that a steep slope does not pass for curvature. */
function scoresOf(here: Visit, there: Visit, move: number): Float64Array {
  const scores = there.blocks.map((value, b) => (there.value > -Infinity ? (value - here.blocks[b]) / move : 0));
  const mean = scores.reduce((sum, score) => sum + score) / scores.length;
  return scores.map((score) => score - mean);
}

/** [k × k] */
function outerProducts(scores: readonly Float64Array[]): Float64Array {
  const products = new Float64Array(scores.length ** 2);
  for (const [i, a] of scores.entries()) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let block = 0, b = scores[j]; block < a.length; block++) sum += a[block] * b[block];
      products[i * scores.length + j] = products[j * scores.length + i] = sum;
    }
  }
  return products;
}
