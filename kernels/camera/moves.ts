// The ways through one frame, summed by their moments into a few *moves*, once for each parameter set.
//
// Given the path of states, a frame is linear and Gaussian. It adds y to the position that the camera records, and z to
// the true position's lead on that, beyond the lead that blur gives a steady run. With d the first run's own step, less
// its state's, (y, z) = a d + w. The moments of a and w are built up backward, from the frame's end to its start.

import { ONE, Real, ZERO } from "../program/real.js";
import { record } from "../program/record.js";
import { zipped } from "../program/tree.js";
import { type Parameters, type StateParameters, varianceOf } from "./parameters.js";
import { INSTANTS } from "./tape.js";

type Pair = Readonly<Record<"y" | "z", Real>>;
export type Symmetric = Readonly<Record<"yy" | "yz" | "zz", Real>>;

/** Within the recursion these are sums over paths, weighted by probability. In a `Move` they are means and covariances. */
export interface Moments {
  readonly probability: Real;
  readonly a: Pair;
  readonly w: Pair;
  readonly aa: Symmetric;
  /** Of a with w, plus its transpose. */
  readonly aw: Symmetric;
  readonly ww: Symmetric;
  /** Of w with the own step of the last run, where that began in this frame. */
  readonly wd: Pair;
  /** What diffusion adds to `ww` in a track of mobility 1. */
  readonly brownian: Symmetric;
}

export interface Move extends Moments {
  readonly from: number;
  readonly to: number;
  /** Whether the state never changed. Otherwise it first did so early or late, or came back. */
  readonly stays: boolean;
}

/** A part of a frame between two instants: what a unit step adds to (y, z) in it, and what unit diffusion adds. */
interface Segment {
  readonly weights: Pair;
  readonly brownian: Symmetric;
}

/** [from][to] The paths that stay and that come back, where the two are one state. Otherwise early and late ones. */
type Paths = readonly (readonly (readonly Moments[])[])[];

const NO_PAIR: Pair = { y: ZERO, z: ZERO };
const NO_MATRIX: Symmetric = { yy: ZERO, yz: ZERO, zz: ZERO };
const NO_PATH: Moments = {
  probability: ZERO,
  a: NO_PAIR,
  w: NO_PAIR,
  aa: NO_MATRIX,
  aw: NO_MATRIX,
  ww: NO_MATRIX,
  wd: NO_PAIR,
  brownian: NO_MATRIX,
};

/** How much of the frame is left at the start of segment i. Instants lie in the middles of its eighths. */
const leftAt = (i: number): number => Math.min(1, 1 - (i - 0.5) / INSTANTS);

/**
 * For each segment but the last, backward: what is left at its start and its end, and whether a switch there is early.
 * All are sixteenths, which single precision holds exactly.
 */
export const MOVES_TAPE = Float32Array.from(
  Array.from({ length: INSTANTS }, (_, i) => [1, leftAt(i), leftAt(i + 1), Number(i < INSTANTS / 2)])
    .reverse()
    .flat(),
);

export function recordMoves(parameters: Parameters, inputs: readonly Real[]): MovesRecord {
  const { states, exposure } = parameters;
  const half = exposure.times(0.5);
  const last = segment(exposure, Real.of(leftAt(INSTANTS)), ZERO);
  const closing = { ...last, weights: { ...last.weights, z: last.weights.z.minus(half) } };
  // The position before this frame lagged the true one too, so the first run counts for that much longer.
  const opening = { weights: { y: half, z: ZERO }, brownian: NO_MATRIX };

  const { program, result } = record<Paths, { parameters: Parameters; moments: Paths }>({
    inputs,
    reads: 3,
    start: states.map((from) =>
      states.map((to) => [
        from === to ? preceded({ ...NO_PATH, probability: ONE }, closing, from, to) : NO_PATH,
        NO_PATH,
      ]),
    ),
    steps: [(paths, [start, end, isEarly]) => stepBack(paths, states, segment(exposure, start, end), isEarly)],
    finish: (paths) => ({
      parameters,
      moments: paths.map((row, s) =>
        row.map((kinds, u) => kinds.map((sums) => centred(preceded(sums, opening, states[s], states[u]), states[u]))),
      ),
    }),
  });
  const moves = result.moments.flatMap((row, from) =>
    row.flatMap((kinds, to) =>
      kinds.map((moments, kind) => ({ ...moments, from, to, stays: from === to && kind === 0 })),
    ),
  );
  return { program, result, moves: moves.filter(({ probability }) => probability.constant !== 0) };
}

export interface MovesRecord extends ReturnType<typeof record> {
  readonly moves: readonly Move[];
}

/** Motion counts fully towards the true position, and towards the recorded one by the share of the exposure to come. */
function segment(exposure: Real, leftAtStart: Real, leftAtEnd: Real): Segment {
  const [before, after] = [leftAtStart, leftAtEnd].map((left) =>
    ONE.minus(left.over(exposure.atLeast(1e-9))).atLeast(0),
  );
  // The integrals of the share that is past, and of its square.
  const first = exposure.times(after.squared().minus(before.squared())).times(1 / 2);
  const second = exposure.times(after.squared().times(after).minus(before.squared().times(before))).times(1 / 3);
  const y = leftAtStart.minus(leftAtEnd).minus(first);
  return {
    weights: { y, z: first },
    brownian: { yy: y.minus(first).plus(second), yz: first.minus(second), zz: second },
  };
}

/** Puts an instant and a segment in front of every path. */
function stepBack(paths: Paths, states: readonly StateParameters[], part: Segment, isEarly: Real): Paths {
  const afterSwitch = paths.map((row, t) =>
    row.map((kinds, u) => added(...kinds.map((sums, kind) => asNewRun(sums, states[t], t === u && kind === 0)))),
  );
  return states.map((from, s) =>
    states.map((to, u) => {
      const leaving = added(...from.jumps.map((jump, t) => (t === s ? NO_PATH : scaled(afterSwitch[t][u], jump))));
      const shares = s === u ? [ZERO, ONE] : [isEarly, ONE.minus(isEarly)];
      return paths[s][u].map((sums, kind) =>
        preceded(added(scaled(sums, from.jumps[s]), scaled(leaving, shares[kind])), part, from, to),
      );
    }),
  );
}

/** The same paths where their first run has only just begun, so that its own step is drawn afresh and is part of w. */
function asNewRun(sums: Moments, state: StateParameters, isLast: boolean): Moments {
  const variance = varianceOf(state);
  return {
    ...sums,
    a: NO_PAIR,
    aa: NO_MATRIX,
    aw: NO_MATRIX,
    ww: added(sums.ww, scaled(sums.aa, variance)),
    wd: isLast ? scaled(sums.a, variance) : sums.wd,
  };
}

/** Lengthens the first run by a segment. Steps are taken from that of the last state, so that little cancels later. */
function preceded(sums: Moments, { weights, brownian }: Segment, from: StateParameters, to: StateParameters): Moments {
  const step = from.step.minus(to.step);
  const gained = scaled(weights, sums.probability);
  const [withItself, withA, withW] = [outer(weights, gained), crossed(weights, sums.a), crossed(weights, sums.w)];
  return {
    ...sums,
    a: added(sums.a, gained),
    w: added(sums.w, scaled(gained, step)),
    aa: added(sums.aa, withA, withItself),
    aw: added(sums.aw, withW, scaled(added(withA, withItself, withItself), step)),
    ww: added(sums.ww, scaled(added(withW, scaled(withItself, step)), step)),
    brownian: added(sums.brownian, scaled(brownian, from.diffusion.times(sums.probability))),
  };
}

function centred(sums: Moments, to: StateParameters): Moments {
  const { a, w, aa, aw, ww, wd, brownian } = scaled(sums, ONE.over(sums.probability.atLeast(1e-30)));
  return {
    probability: sums.probability,
    a,
    w: { ...w, y: w.y.plus(to.step) },
    aa: less(aa, outer(a, a)),
    aw: less(aw, crossed(a, w)),
    ww: less(ww, outer(w, w)),
    wd,
    brownian,
  };
}

/** p qᵀ, where that is symmetric. */
function outer(p: Pair, q: Pair): Symmetric {
  return { yy: p.y.times(q.y), yz: p.y.times(q.z), zz: p.z.times(q.z) };
}

/** p qᵀ + q pᵀ */
function crossed(p: Pair, q: Pair): Symmetric {
  return added(outer(p, q), outer(q, p));
}

function added<Tree>(...trees: Tree[]): Tree {
  return zipped(trees, (leaves) => leaves.reduce((total, leaf) => total.plus(leaf)));
}

function less<Tree>(a: Tree, b: Tree): Tree {
  return zipped([a, b], ([first, second]) => first.minus(second));
}

function scaled<Tree>(tree: Tree, factor: Real): Tree {
  return zipped([tree], ([leaf]) => leaf.times(factor));
}
