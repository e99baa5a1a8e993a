// Two measures of how clearly cargo keeps its direction. Each is in standard errors, and is near 0 for any mixture of
// noise, diffusion and blur. Each stretch counts by its own scale, since tracks differ in their noise.

/** Windows overlap. That multiplies the variance of their products' sum by at most this, times their spacing. */
const OVERLAP = 0.75;

/** From the velocities in two windows with a frame between them. It sees long runs best. */
export function windowPersistence(stretches: readonly Float64Array[], frames: number): number {
  // These weights give the slope of a line through a window's positions.
  const weights = Float64Array.from({ length: frames }, (_, j) => (j + 1) * (frames - j));
  const gap = frames + 1;
  let [products, variance] = [0, 0];
  for (const increments of stretches) {
    const windows = increments.length - frames + 1;
    const scale = meanSquare(increments);
    if (windows <= gap || scale === 0) continue;
    const slopes = new Float64Array(windows);
    for (let i = 0; i < windows; i++) {
      for (let j = 0; j < frames; j++) slopes[i] += weights[j] * increments[i + j];
      if (i >= gap) products += (slopes[i] * slopes[i - gap]) / scale;
    }
    variance += (windows - gap) * (meanSquare(slopes) / scale) ** 2;
  }
  return products / Math.sqrt(OVERLAP * gap * variance);
}

/**
 * From each innovation and the sum of `frames` earlier ones, leaving out its neighbour. It sees short runs in much
 * noise best.
 *
 * @param stretches innovations of variance 1, from `DiffusionFit`
 */
export function innovationPersistence(stretches: readonly Float64Array[], frames: number): number {
  let [products, variance] = [0, 0];
  for (const innovations of stretches) {
    for (let i = 2, sum = 0; i < innovations.length; i++) {
      sum += innovations[i - 2] - (i - 2 >= frames ? innovations[i - 2 - frames] : 0);
      products += innovations[i] * sum;
      variance += sum * sum;
    }
  }
  return products / Math.sqrt(variance);
}

export function meanSquare(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}
