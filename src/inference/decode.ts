import type { Increments, Switches } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { Filter, stepDensity } from "../../kernels/reference/likelihood.js";
import { logSum } from "../../kernels/reference/special.js";
import { startOf } from "../model/simulate.js";

/**
 * The probability of each state at the moment of each frame, given the whole track, by the forward–backward
 * algorithm. Yields [(increments + 1) × n] for each track in turn.
 */
export function* decode(motion: Motion, data: Increments, switches: Switches): Generator<Float64Array> {
  const start = startOf(motion);
  const n = start.length;
  const density = stepDensity(motion, start, switches);
  const [logG, transposed] = [new Float64Array(n * n), new Float64Array(n * n)];
  const filter = new Filter(n);

  let first = 0;
  for (const length of data.lengths) {
    const frames = new Float64Array((length + 1) * n);
    filter.logAlpha.set(start.map(Math.log));
    for (let i = 0; ; i++) {
      frames.set(filter.logAlpha, i * n);
      if (i === length) break;
      density(data.increments[first + i], logG);
      filter.advance(logG);
    }

    // β ← G · β is the forward pass again, on the transpose.
    filter.logAlpha.fill(0);
    for (let i = length; ; i--) {
      const frame = frames.subarray(i * n, (i + 1) * n);
      for (let s = 0; s < n; s++) frame[s] += filter.logAlpha[s];
      const total = logSum(frame);
      for (let s = 0; s < n; s++) frame[s] = Math.exp(frame[s] - total);
      if (i === 0) break;
      density(data.increments[first + i - 1], logG);
      for (let at = 0; at < n * n; at++) transposed[at] = logG[(at % n) * n + Math.floor(at / n)];
      filter.advance(transposed);
    }
    first += length;
    yield frames;
  }
}
