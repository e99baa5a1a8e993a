export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The unbiased estimate. NaN for fewer than two values. */
export function variance(values: ArrayLike<number>): number {
  return values.length < 2 ? Number.NaN : sumOfSquares(values, mean(values)) / (values.length - 1);
}

function sumOfSquares(values: ArrayLike<number>, centre: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) * (values[i] - centre);
  return sum;
}

/** By linear interpolation, as R and NumPy do by default. */
export function quantile(sorted: ArrayLike<number>, p: number): number {
  const place = p * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

/** The same, of values in any order. */
export function quantileOf(values: ArrayLike<number>, p: number): number {
  return quantile(Float64Array.from(values).sort(), p);
}

export function median(values: ArrayLike<number>): number {
  return quantileOf(values, 0.5);
}

/** The 95% Wilson interval for a proportion. */
export function wilson(successes: number, trials: number): [low: number, high: number] {
  const z2 = 1.959963984540054 ** 2;
  const centre = (successes + z2 / 2) / (trials + z2);
  const half = Math.sqrt(z2 * ((successes * (trials - successes)) / trials + z2 / 4)) / (trials + z2);
  return [successes === 0 ? 0 : centre - half, successes === trials ? 1 : centre + half];
}
