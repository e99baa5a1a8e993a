import type { Motion } from "../../motion.js";
import { logAdd, logMeanExp, SQRT_PI } from "../special.js";
import type { StepDensity } from "./step-density.js";
import { logSwitchIntegral } from "./switch-integral.js";

/** A frame spent wholly in one state: its step in units of 2σ, and its weight's exponent, −λΔt. */
interface Corner {
  readonly step: number;
  readonly exponent: number;
}

/** One way from a start state to an end state. */
interface Path {
  /** The index of (start, end) in G. */
  readonly entry: number;
  readonly logProbability: number;
  /** The log of the noise's mean height at x = Δy / 2σ, over the path's dwell times. */
  readonly logNoise: (x: number) => number;
}

/** G with no switch and one switch exact, and all the probability that remains given to paths with two. */
export function twoSwitches(motion: Motion): StepDensity {
  const paths = listPaths(motion);
  const logPeak = -Math.log(2 * motion.sigma * SQRT_PI);
  return (dy, out) => {
    const x = dy / (2 * motion.sigma);
    out.fill(-Infinity);
    for (const { entry, logProbability, logNoise } of paths) {
      out[entry] = logAdd(out[entry], logPeak + logProbability + logNoise(x));
    }
  };
}

function listPaths({ velocities, rates, transitions, sigma, dt }: Motion): Path[] {
  const n = rates.length;
  const corners = Array.from(rates, (rate, s) => ({ step: (velocities[s] * dt) / (2 * sigma), exponent: -rate * dt }));
  const exits = (s: number): number[] => [...corners.keys()].filter((u) => transitions[s * n + u] > 0);
  const paths: Path[] = [];

  for (const [s, first] of corners.entries()) {
    paths.push({ entry: s * n + s, logProbability: first.exponent, logNoise: (x) => -((x - first.step) ** 2) });
    for (const u of exits(s)) {
      const second = corners[u];
      const slope = second.exponent - first.exponent;
      const logOnce =
        Math.log(-first.exponent) + Math.max(first.exponent, second.exponent) + logMeanExp(-Math.abs(slope));
      const more = Math.max(0, -Math.expm1(first.exponent) - Math.exp(logOnce));
      paths.push({
        entry: s * n + u,
        logProbability: Math.log(transitions[s * n + u]) + logOnce,
        logNoise: (x) => logSwitchIntegral(x - first.step, second.step - first.step, slope),
      });
      for (const r of exits(u)) {
        paths.push({
          entry: s * n + r,
          logProbability: Math.log(transitions[s * n + u] * transitions[u * n + r] * more),
          logNoise: overTriangle([first, second, corners[r]]),
        });
      }
    }
  }
  return paths;
}

/**
 * Three dwell times that sum to Δt make a triangle, on which the step and the exponent are both linear. The line
 * of constant step through the middle corner cuts it into two wedges, and each has a closed form.
 */
function overTriangle(corners: Corner[]): (x: number) => number {
  // Only differences between the exponents matter, and at high rates their common part would swamp them.
  const common = Math.max(...corners.map(({ exponent }) => exponent));
  const [low, middle, high] = corners
    .map(({ step, exponent }) => ({ step, exponent: exponent - common }))
    .sort((a, b) => a.step - b.step);
  const share = high.step > low.step ? (middle.step - low.step) / (high.step - low.step) : 1;
  const cut = low.exponent + share * (high.exponent - low.exponent);
  const wedges = [
    { apex: low, area: share },
    { apex: high, area: 1 - share },
  ].filter(({ area }) => area > 0);

  /** @param logMean the log of the mean of a function of the step, along a ray whose weight has the given slope */
  const integrate = (logMean: (apex: Corner, slope: number) => number): number => {
    let total = -Infinity;
    for (const { apex, area } of wedges) {
      const alongRay = (slope: number): number => logMeanExp(slope) + logMean(apex, slope);
      const wedge = logDividedDifference(alongRay, middle.exponent - apex.exponent, cut - apex.exponent);
      total = logAdd(total, Math.log(area) + apex.exponent + wedge);
    }
    return total;
  };

  const logWeight = integrate(() => 0);
  return (x) =>
    integrate((apex, slope) => logSwitchIntegral(x - apex.step, middle.step - apex.step, slope)) - logWeight;
}

/**
 * log((F(a) − F(b)) / (a − b)) for an increasing F, given log F. Where F hardly differs between the two, they are
 * moved apart until it differs by a few parts in 10⁴: the result then errs by 1e-8, and rounding does no worse.
 */
function logDividedDifference(logF: (at: number) => number, a: number, b: number): number {
  const centre = (a + b) / 2;
  for (let gap = Math.max(Math.abs(a - b), 4e-4); ; gap *= 4) {
    const upper = logF(centre + gap / 2);
    const rise = upper - logF(centre - gap / 2);
    if (!(rise < 1e-4)) return upper + Math.log(-Math.expm1(-rise) / gap);
  }
}
