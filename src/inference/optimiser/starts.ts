import { FOLLOWS_POSITIONS, type Increments, type LikelihoodKind } from "../../../kernels/backend.js";
import { sizeOf, spanOf } from "../../data/dataset.js";
import type { ParameterKind } from "../../model/model.js";
import { most } from "../../model/priors.js";
import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";
import { clustered } from "./clusters.js";
import { noiseIn, type StepSample, stepSampleOf, thinned } from "./steps.js";

/** Where the likelihood follows positions, motion may be far slower than the noise of one frame. It shows over this many. */
const WINDOWS = [1, 4, 16];

/**
 * There, a start whose velocities are only guessed has σ near this share of the largest step, however little
 * noise there is. With less, most increments would lie where H is 0, and give the climb no direction.
 */
const LEAST_SIGMA = 1 / 12;

/** The data as they look over windows of several frames. */
interface View {
  readonly frames: number;
  /** The mean step a frame in each of a sample of windows. In the plane, its length. */
  readonly steps: Float64Array;
  readonly lowest: number;
  readonly highest: number;
}

/**
 * Places for the optimiser to start. Where they lie matters more than how many there are: most draws from the prior
 * miss the best mode of a real track. So they take turns among three ways to choose the velocities.
 */
export class Starts {
  private readonly views: View[];
  private readonly noise: number;
  private readonly leastSigma: number;
  private readonly sample: StepSample;

  constructor(
    private readonly space: Space,
    data: Increments,
    { likelihood }: LikelihoodKind,
  ) {
    const { lowest, highest, largest } = space.extent;
    this.sample = stepSampleOf(data);
    this.noise = noiseIn(this.sample, space.extent);
    this.leastSigma = FOLLOWS_POSITIONS[likelihood] ? LEAST_SIGMA * largest : 0;
    this.views = [{ frames: 1, steps: this.sample.steps, lowest, highest }];
    if (!FOLLOWS_POSITIONS[likelihood]) return;
    // A wider window is of use only where one frame leaves the motion in doubt.
    const fastest = Math.max(-lowest, highest) - 3 * this.noise;
    const windows = WINDOWS.filter((frames) => frames === 1 || fastest < (20 * this.noise) / frames);
    // A mislink must not be taken for a velocity.
    this.views = windows.flatMap((frames) => viewOf(data, frames, lowest, highest) ?? []);
  }

  /** The `index`th start, as a point of the unit cube. */
  draw(index: number, random: Random): Float64Array {
    const { space, noise } = this;
    const { dt, largest } = space.extent;
    const view = this.views[(index >> 1) % this.views.length];
    const logBetween = (low: number, high: number): number => low * (high / low) ** random.uniform();
    const anywhere = Float64Array.from(space.parameters, () => random.between(0.05, 0.95));
    const theta = space.at(anywhere);
    const fromPrior = index % 8 === 7;
    const taken = space.model.parameters.flatMap(({ kind, value }) =>
      kind === "velocity" && typeof value === "number" ? [value] : [],
    );
    const guesses: Partial<Record<ParameterKind, (i: number) => number>> = {
      velocity: (i) => (index % 2 ? this.towardsExtreme(i, view, random) : this.apart(i, view, taken, random)),
      rate: () => logBetween(0.03, 1.2) / view.frames / dt,
      sigma: (i) =>
        Math.min(Math.max(noise, index % 2 ? this.leastSigma : 0) * logBetween(0.5, 2.5), 0.9 * space.high[i]),
      diffusion: () => (noise * logBetween(0.3, Math.max(1, largest / noise / 4))) ** 2 / view.frames ** 2 / dt,
      spread: () => (logBetween(0.15, 0.6) * Math.max(-view.lowest, view.highest)) / dt,
      cv: () => random.between(0.1, 0.4),
      wander: () => logBetween(0.002, 0.05) / dt,
      exposure: () => random.between(0.3, 0.95),
      sigma_scatter: () => random.between(0.1, 0.3),
      diffusion_scatter: () => random.between(0.2, 0.6),
      share: () => random.between(0.05, 0.4),
      outliers: () => logBetween(0.001, 0.02),
    };

    for (const [i, { kind }] of space.parameters.entries()) {
      const guess = fromPrior && (kind === "velocity" || kind === "rate") ? undefined : guesses[kind]?.(i);
      if (guess !== undefined && guess > space.low[i] && guess < space.high[i]) theta[i] = guess;
      if (kind === "velocity") taken.push(theta[i]);
    }
    space.putInOrder(theta);
    return space.toCube(theta);
  }

  /** Starts that are worth climbing from first: draws that are fitted to the data. */
  guesses(count: number, random: Random): Float64Array[] {
    const { space, sample } = this;
    return Array.from({ length: count }, (_, index) => {
      const drawn = this.draw(index, random);
      const fitted = clustered(drawn, space, sample);
      // Two guesses may cluster alike, so a later one keeps its own rates and probabilities. It is no mere copy.
      return index === 0
        ? fitted
        : fitted.map((u, i) => (/rate|probability/.test(space.parameters[i].kind) ? drawn[i] : u));
    });
  }

  /** Part of the way to the most extreme step on a side that the prior allows. It finds states seldom visited. */
  private towardsExtreme(i: number, { lowest, highest }: View, random: Random): number {
    const { low, high, extent } = this.space;
    const upwards = low[i] >= 0 || (high[i] > 0 && random.uniform() < 0.5);
    return (random.between(0.2, 0.9) * (upwards ? highest : lowest)) / extent.dt;
  }

  /** One of the steps, favouring those far from every velocity taken so far, as k-means++ does. */
  private apart(i: number, { steps }: View, taken: readonly number[], random: Random): number {
    const { low, high, extent } = this.space;
    const weights = new Float64Array(steps.length);
    for (let j = 0; j < steps.length; j++) {
      const velocity = steps[j] / extent.dt;
      let nearest = velocity > low[i] && velocity < high[i] ? high[i] - low[i] : 0;
      for (let t = 0; t < taken.length; t++) nearest = Math.min(nearest, Math.abs(velocity - taken[t]));
      weights[j] = nearest * nearest;
    }
    return steps[random.choose(weights)] / extent.dt;
  }
}

/** Gives nothing where no stretch is as long as the window. Windows with an increment beyond the bounds are left out. */
function viewOf(data: Increments, frames: number, low: number, high: number): View | undefined {
  const { increments, incrementsY, lengths } = data;
  const means: number[] = [];
  let i = 0;
  for (const length of lengths) {
    for (let end = i + length, x = 0, y = 0, spanned = 0; i < end; i++) {
      const step = sizeOf(data, i) / spanOf(data, i);
      x += step >= low && step <= high ? increments[i] : Number.NaN;
      y += incrementsY?.[i] ?? 0;
      spanned += spanOf(data, i);
      if (spanned < frames) continue;
      if (!Number.isNaN(x)) means.push((incrementsY ? Math.hypot(x, y) : x) / spanned);
      x = y = spanned = 0;
    }
  }
  if (means.length === 0) return undefined;
  const steps = thinned(means);
  return { frames, steps, lowest: -most(steps, -1), highest: most(steps, 1) };
}
