// A likelihood that assumes too much still gives a confident answer. These checks ask, of a fit to measured tracks,
// whether its assumptions hold. They draw nothing at random, and cost one to three passes of the filter.

import { stretchesOf, sum } from "../../kernels/arrays.js";
import { FOLLOWS_POSITIONS, FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../../kernels/backend.js";
import { type Motion, motionOf } from "../../kernels/motion.js";
import { advance } from "../../kernels/reference/filter.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import { stationary } from "../../kernels/stationary.js";
import { normalQuantile } from "../common/normal.js";
import { type Finding, finding } from "./finding.js";
import { type Fitted, statesBrieferThan } from "./fit.js";
import type { Place } from "./sentences.js";
import { THRESHOLDS } from "./thresholds.js";
import { showsTransport, successiveCorrelation } from "./transport.js";

const { brief, fit: limits } = THRESHOLDS;

/** Residuals are found for this many increments at most, which settles their correlation to two digits. */
const MOST_RESIDUALS = 5000;
/** No residual is taken as beyond about 3.7, so that a mislink cannot set their correlation. */
const TAIL = 1e-4;
const STUCK_SHARES = Array.from({ length: 49 }, (_, i) => (i + 1) / 50);

interface Filtered extends Fitted {
  readonly data: Increments;
  /** π */
  readonly start: Float64Array;
  /** [N] That of each increment, given those before it. */
  readonly logDensities: Float64Array;
}

/** Gravest first. */
export function* checkAssumptions(fitted: Fitted, data: Increments): Generator<Finding> {
  const { model, motion, kind } = fitted;
  const start = stationary(motion);
  if (!start) return;
  const fit = { ...fitted, data, start, logDensities: filtered(motion, data, kind, "log densities") };
  const [subject, { likelihood }] = [{ model: model.name }, kind];
  const isPapers = !FOLLOWS_POSITIONS[likelihood];

  // Switching can imitate noise and diffusion, so one model's lead over another is no sign of transport.
  const moves = start.some((share, s) => share > 0 && (motion.velocities[s] !== 0 || motion.spread[s] > 0));
  if (moves && !showsTransport(data, sum(fit.logDensities))) yield finding("no transport", subject, { likelihood });

  const strays = straysIn(fit);
  const of = data.increments.length;
  if (strays)
    yield finding("stray increments", subject, { likelihood, ...strays, of, hasOutliers: motion.outliers > 0 });

  const short = statesBrieferThan(isPapers ? brief.paper : brief.noise, motion).filter((s) => start[s] > 0);
  const frames = Object.fromEntries(short.map((s) => [model.states[s], 1 / (motion.rates[s] * motion.dt)]));
  if (short.length > 0)
    yield finding("short runs", subject, { likelihood, frames, isOneSwitch: isPapers && kind.switches === 1 });

  const correlation = isPapers ? sharedNoiseIn(fit) : 0;
  if (correlation < 0) yield finding("shared noise", subject, { likelihood, correlation });

  const stuck = stuckIn(fit);
  if (stuck) yield finding("stuck cargo", subject, { likelihood, ...stuck });
}

/** The check for transport leans on the fit, so it settles nothing where a mislink has spoilt that. */
export function deniesTransport(findings: readonly Finding[]): boolean {
  const kinds = findings.map(({ kind }) => kind);
  return kinds.includes("no transport") && !kinds.includes("stray increments");
}

/** For each increment given those before it, its log density, or else for the first ones the chance of a lower. */
function filtered(
  motion: Motion,
  data: Increments,
  kind: LikelihoodKind,
  what: "log densities" | "chances",
): Float64Array {
  const { increments, lengths } = data;
  const isChance = what === "chances";
  const filter = filterFor(motion, data, kind, isChance ? "rough" : "exact");
  const values = new Float64Array(Math.min(increments.length, isChance ? MOST_RESIDUALS : Infinity));
  for (let stretch = 0, i = 0; i < values.length; stretch++) {
    filter.restart(stretch);
    for (const end = Math.min(i + lengths[stretch], values.length); i < end; i++) {
      const chance = isChance ? filter.below(increments[i], data.spans?.[i]) : undefined;
      const logDensity = advance(filter, data, i);
      values[i] = chance ?? logDensity;
      // An increment that nothing explains says nothing of the next.
      if (!Number.isFinite(logDensity)) filter.restart(stretch);
    }
  }
  return values;
}

/** A mislinked point either drags σ or a velocity towards it, or gets a state to itself. */
function straysIn({
  model,
  motion,
  data,
  start,
  logDensities,
}: Filtered): { count: number; place: Place; state?: string } | undefined {
  const { increments } = data;
  const { velocities, rates } = motion;
  const n = increments.length;
  // A stray is likelier as a 1-in-N mistake, spread evenly over the data's range.
  const largest = increments.reduce((most, dy) => Math.max(most, Math.abs(dy)), 0);
  const least = -Math.log((2 * largest) ** (data.incrementsY ? 2 : 1) * n) - limits.strayGain;
  const count = largest > 0 ? logDensities.filter((value) => value < least).length : 0;
  if (count > 0) return { count, place: placeOfLargest(logDensities, -1, data) };

  // Only a state with the most extreme velocity can have been drawn out to a mislink.
  const isOutermost = (v: number): boolean => v !== 0 && velocities.every((other) => other / v <= 1);
  const rare = velocities.findIndex(
    (v, s) => isOutermost(v) && rates[s] > 0 && start[s] > 0 && start[s] * n <= limits.rareState,
  );
  if (rare < 0 || n < 20 * limits.rareState) return undefined;
  const place = placeOfLargest(increments, Math.sign(velocities[rare]), data);
  return { count: Math.max(1, Math.round(start[rare] * n)), place, state: model.states[rare] };
}

function placeOfLargest(values: Float64Array, sign: number, { lengths, tracks }: Increments): Place {
  const index = values.reduce((best, value, i) => (sign * value > sign * values[best] ? i : best), 0);
  let [stretch, before, inTrack, track] = [0, 0, 0, 1];
  for (; before + lengths[stretch] <= index; before += lengths[stretch++]) {
    if (tracks && tracks[stretch + 1] === tracks[stretch]) inTrack += lengths[stretch];
    else [inTrack, track] = [0, track + 1];
  }
  return { increment: inTrack + index - before + 1, ...(lengths.length > 1 && { track }) };
}

/**
 * Successive increments share a position's error, so under the paper's likelihoods their residuals alternate in sign on
 * any tracks. That biases a fit only where the noise is large beside the motion. Returns their correlation there, or 0.
 */
function sharedNoiseIn({ motion, data, kind, start }: Filtered): number {
  const alternation = (values: Float64Array): number => {
    const { value, standardError } = successiveCorrelation(values, data.lengths);
    return value < -Math.max(limits.alternation, 3 * standardError) ? value : 0;
  };
  const steps = motion.velocities.filter((_, s) => start[s] > 0).sort();
  const areClose = steps.some((v, i) => i > 0 && (v - steps[i - 1]) * motion.dt < limits.wellApart * motion.sigma);
  const residual = (chance: number): number => normalQuantile(Math.min(Math.max(chance, TAIL), 1 - TAIL));
  // Motion alone makes successive increments alike, so where even they alternate, the noise is the greater.
  return (
    (areClose && alternation(filtered(motion, data, kind, "chances").map(residual))) || alternation(data.increments)
  );
}

/** A model in which all cargo switches can explain cargo that never moves only by long pauses. */
function stuckIn({
  model,
  motion,
  data,
  kind,
  start,
  logDensities,
}: Filtered): { share: number; state: string } | undefined {
  const pause = start.findIndex((share, s) => share > 0 && motion.velocities[s] === 0 && motion.spread[s] === 0);
  // `marginal` does not know which increments are of one track.
  if (pause < 0 || data.lengths.length < 2 || motion.rates.includes(0) || !FOLLOWS_STATE[kind.likelihood])
    return undefined;
  const { sigma, outliers, exposure, sigmaScatter, diffusionScatter, dt } = motion;
  const imaging = { sigma, outliers, exposure, sigmaScatter, diffusionScatter, dt };
  const still = motionOf({
    velocities: [0],
    rates: [0],
    transitions: [[0]],
    diffusion: [motion.diffusion[pause]],
    ...imaging,
  });
  const logRatios = filtered(still, data, kind, "log densities").map((value, i) => value - logDensities[i]);
  const ratios = stretchesOf(logRatios, data.lengths).map((some) => Math.exp(Math.min(sum(some), 700)));
  const gains = STUCK_SHARES.map((share) =>
    ratios.reduce((gain, ratio) => gain + Math.log(1 - share + share * ratio), 0),
  );
  const best = Math.max(...gains);
  return best > limits.stuckGain ? { share: STUCK_SHARES[gains.indexOf(best)], state: model.states[pause] } : undefined;
}
