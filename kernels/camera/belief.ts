// A Gaussian belief about a track in one state, and the Kalman steps that carry it through a frame.

import { dot, ONE, type Real, sum, ZERO } from "../program/real.js";
import { zipped } from "../program/tree.js";
import type { Move } from "./moves.js";
import { type StateParameters, varianceOf } from "./parameters.js";
import type { Weight } from "./weight.js";

/**
 * Of z, the true position at mid-exposure less the last position seen, and d, the run's own step less its state's.
 * The means have a number for each axis. The axes share one covariance.
 */
export interface Belief {
  readonly z: readonly Real[];
  readonly d: readonly Real[];
  readonly zz: Real;
  readonly zd: Real;
  readonly dd: Real;
}

/** A belief after a move, but before the frame is seen. y is the displacement that it would show without noise. */
export interface Prediction extends Belief {
  readonly y: readonly Real[];
  readonly yy: Real;
  readonly yz: Real;
  readonly yd: Real;
  /** yy · dd − yd², which must not be found by that subtraction where the run's step outweighs all else. */
  readonly minor: Real;
}

/** All that is known from one position, whose error has the variance `zz`. */
export function fresh(state: StateParameters, zz: Real, axes: number): Belief {
  const zeros = Array(axes).fill(ZERO);
  return { z: zeros, d: zeros, zz, zd: ZERO, dd: varianceOf(state) };
}

/** A run forgets some of its own step. The true position stays, and it lies `lead` steps ahead of z. */
export function wandered({ z, d, zz, zd, dd }: Belief, state: StateParameters, lead: Real): Belief {
  const { forgetting } = state;
  const [memory, slip] = [ONE.minus(forgetting), lead.times(forgetting)];
  const renewal = forgetting.times(ONE.plus(memory)).times(varianceOf(state));
  const shifted = zd.plus(slip.times(dd));
  return {
    z: z.map((mean, axis) => mean.plus(slip.times(d[axis]))),
    d: d.map((mean) => mean.times(memory)),
    zz: zz.plus(slip.times(zd.plus(shifted))).plus(lead.squared().times(renewal)),
    zd: shifted.times(memory).minus(lead.times(renewal)),
    dd: dd.times(memory.squared()).plus(renewal),
  };
}

export function staying({ z, d, zz, zd, dd }: Belief, state: StateParameters, move: Move, mobility: Real): Prediction {
  const rest = zz.plus(mobility.times(move.brownian.yy));
  const yd = zd.plus(dd);
  return {
    y: z.map((mean, axis) => mean.plus(d[axis]).plus(state.step)),
    z: z.map(() => ZERO),
    d,
    yy: rest.plus(zd).plus(yd),
    yz: mobility.times(move.brownian.yz),
    yd,
    zz: mobility.times(move.brownian.zz),
    zd: ZERO,
    dd,
    minor: dd.times(rest).minus(zd.squared()),
  };
}

export function switching({ z, d, zz, zd, dd }: Belief, to: StateParameters, move: Move, mobility: Real): Prediction {
  const { a, w, aa, aw, ww, wd, brownian } = move;
  const meanSquare = dd.plus(dot(d, d).times(1 / d.length));
  // What is added by not knowing the path. In the plane `aw` is 0.
  const ofPath = (entry: keyof typeof aa): Real =>
    sum([ww[entry].plus(mobility.times(brownian[entry])), aa[entry].times(meanSquare), aw[entry].times(d[0])]);
  const withStep = zd.plus(a.y.times(dd));
  const yy = zz.plus(a.y.times(zd.plus(withStep))).plus(ofPath("yy"));
  const variance = varianceOf(to);
  return {
    y: z.map((mean, axis) => mean.plus(a.y.times(d[axis])).plus(w.y)),
    z: d.map((mean) => a.z.times(mean).plus(w.z)),
    d: d.map(() => ZERO),
    yy,
    yz: a.z.times(withStep).plus(ofPath("yz")),
    yd: wd.y,
    zz: a.z.squared().times(dd).plus(ofPath("zz")),
    zd: wd.z,
    dd: variance,
    minor: yy.times(variance).minus(wd.y.squared()),
  };
}

export function missed({ y, z, d, yy, yz, yd, zz, zd, dd }: Prediction): Belief {
  return { z: z.map((mean, axis) => mean.plus(y[axis])), d, zz: sum([yy, yz, yz, zz]), zd: zd.plus(yd), dd };
}

export interface Observation {
  readonly belief: Belief;
  /** The displacement's density, times (2π)^(axes / 2). */
  readonly density: Weight;
  /** One over its variance, and its squared residual over that variance. */
  readonly sharpness: Real;
  readonly surprise: Real;
}

export function observed(prediction: Prediction, displacement: readonly Real[], noise: Real): Observation {
  const { y, z, d, yy, yz, yd, zz, zd, minor, dd } = prediction;
  const sharpness = ONE.over(yy.plus(noise));
  const residuals = displacement.map((seen, axis) => seen.minus(y[axis]));
  const pulls = residuals.map((residual) => residual.times(sharpness));
  const surprise = dot(residuals, pulls);
  // z is from now on taken from this position, whose error it gains.
  const shared = yz.minus(noise);
  const belief = {
    z: z.map((mean, axis) => mean.plus(shared.times(pulls[axis]))),
    d: d.map((mean, axis) => mean.plus(yd.times(pulls[axis]))),
    zz: zz.plus(
      noise
        .times(sum([yy, yz, yz]))
        .minus(yz.squared())
        .times(sharpness),
    ),
    zd: zd.minus(shared.times(yd).times(sharpness)),
    dd: minor.plus(noise.times(dd)).times(sharpness),
  };
  const density = { log: surprise.times(-Math.LOG2E / 2), factor: y.length === 1 ? sharpness.sqrt() : sharpness };
  return { belief, density, sharpness, surprise };
}

/** The one belief with the moments of several. They are summed about the mean, or single precision would cancel. */
export function merged(beliefs: readonly Belief[], shares: readonly Real[]): Belief {
  if (beliefs.length === 1) return beliefs[0];
  const perAxis = 1 / beliefs[0].z.length;
  const average = zipped(beliefs, (leaves) => dot(shares, leaves));
  // Two lie apart by one gap. More have a gap each, from their mean.
  const isPair = beliefs.length === 2;
  const [others, centre, weights] = isPair
    ? [[beliefs[0]], beliefs[1], [shares[0].times(shares[1])]]
    : [beliefs, average, shares];
  const gaps = others.map((belief) => zipped([belief, centre], ([own, mean]) => own.minus(mean)));
  const between = (p: "z" | "d", q: "z" | "d"): Real =>
    dot(
      weights,
      gaps.map((gap) => dot(gap[p], gap[q])),
    ).times(perAxis);
  return {
    z: average.z,
    // The second of two is the older and sharper. This leaves its step unrounded where it has all the weight.
    d: isPair ? centre.d.map((mean, axis) => mean.plus(shares[0].times(gaps[0].d[axis]))) : average.d,
    zz: average.zz.plus(between("z", "z")),
    zd: average.zd.plus(between("z", "d")),
    dd: average.dd.plus(between("d", "d")),
  };
}
