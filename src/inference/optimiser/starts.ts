import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";

/** Starts look at no more increments than this. */
const SAMPLE = 1000;

/**
 * Places for the optimiser to start. Where they lie matters more than how many there are: most draws from the prior
 * miss the best mode of a real track. So they take turns among three ways to choose the velocities.
 */
export class Starts {
  private readonly sample: Float64Array;
  /** A first guess at σ. */
  private readonly noise: number;

  constructor(
    private readonly space: Space,
    increments: Float64Array,
  ) {
    const count = Math.min(SAMPLE, increments.length);
    const places = Array.from({ length: count }, (_, i) => Math.floor((i * increments.length) / count));
    this.sample = Float64Array.from(places, (i) => increments[i]);
    // Within one state, successive increments differ by √6 σ, and the median of a normal's size is 0.674.
    const changes = Float64Array.from(places, (i) => Math.abs(increments[i] - increments[(i + 1) % increments.length]));
    this.noise = Math.max(changes.sort()[count >> 1] / (0.674 * Math.sqrt(6)), space.extent.largest / 100);
  }

  /** The `index`th start, as a point of the unit cube. */
  draw(index: number, random: Random): Float64Array {
    const { space } = this;
    const { dt, largest } = space.extent;
    const logBetween = (low: number, high: number): number => low * (high / low) ** random.uniform();
    const anywhere = Float64Array.from(space.parameters, () => random.between(0.05, 0.95));
    const theta = space.complete(new Float64Array(space.size).fill(Number.NaN), anywhere);
    const fromPrior = index % 8 === 7;
    const taken = space.model.parameters.flatMap(({ kind, value }) =>
      kind === "velocity" && typeof value === "number" ? [value] : [],
    );

    for (const [i, { kind }] of space.parameters.entries()) {
      let guess = Number.NaN;
      if (kind === "velocity" && !fromPrior) guess = index % 2 ? this.spread(i, random) : this.apart(i, taken, random);
      if (kind === "rate" && !fromPrior) guess = logBetween(0.03, 1.2) / dt;
      if (kind === "sigma") guess = Math.min(this.noise * logBetween(0.5, 2.5), 0.9 * space.high[i]);
      if (kind === "diffusion") guess = (this.noise * logBetween(0.3, Math.max(1, largest / this.noise / 4))) ** 2 / dt;
      if (guess > space.low[i] && guess < space.high[i]) theta[i] = guess;
      if (kind === "velocity") taken.push(theta[i]);
    }
    space.putInOrder(theta);
    return space.toCube(theta);
  }

  /** Part of the way to the most extreme increment on a side that the prior allows. It finds states seldom visited. */
  private spread(i: number, random: Random): number {
    const { low, high, extent } = this.space;
    const upwards = low[i] >= 0 || (high[i] > 0 && random.uniform() < 0.5);
    return (random.between(0.2, 0.9) * (upwards ? extent.highest : extent.lowest)) / extent.dt;
  }

  /** One of the increments, favouring those far from every velocity taken so far, as k-means++ does. */
  private apart(i: number, taken: readonly number[], random: Random): number {
    const { low, high, extent } = this.space;
    const weights = this.sample.map((dy) => {
      const velocity = dy / extent.dt;
      if (velocity <= low[i] || velocity >= high[i]) return 0;
      return taken.reduce((nearest, other) => Math.min(nearest, Math.abs(velocity - other)), high[i] - low[i]) ** 2;
    });
    return this.sample[random.choose(weights)] / extent.dt;
  }
}
