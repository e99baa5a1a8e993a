// The evidence by the midpoint rule, which shares nothing with the sampler but the likelihood.

import { motionOf } from "../../dist/kernels/motion.js";
import { SimdBackend } from "../../dist/kernels/simd/index.js";
import { readWasm } from "../../dist/src/node/backends.js";

/**
 * @param axes for each parameter, `{ prior, box, nodes }` on the scale where its prior is flat. The box must hold all
 *   the posterior.
 * @param valuesAt gives a motion's values at a point on those scales
 */
export function logEvidenceByQuadrature(increments, axes, valuesAt) {
  const data = { increments, lengths: Int32Array.of(increments.length) };
  const likelihood = new SimdBackend(readWasm).load([data], { likelihood: "track", switches: 1 });
  const count = axes.reduce((product, { nodes }) => product * nodes, 1);
  const values = new Float64Array(count);
  for (let first = 0; first < count; first += 1000) {
    const queries = Array.from({ length: Math.min(1000, count - first) }, (_, i) => ({
      dataset: 0,
      motion: motionOf(valuesAt(pointAt(first + i, axes))),
    }));
    likelihood.evaluate(queries, values.subarray(first));
  }
  const top = values.reduce((a, b) => Math.max(a, b));
  const mean = values.reduce((sum, value) => sum + Math.exp(value - top), 0) / count;
  const share = axes.reduce((product, { prior, box }) => (product * (box[1] - box[0])) / (prior[1] - prior[0]), 1);
  return top + Math.log(mean * share);
}

function pointAt(index, axes) {
  let rest = index;
  return axes.map(({ box: [low, high], nodes }) => {
    const node = rest % nodes;
    rest = (rest - node) / nodes;
    return low + ((high - low) * (node + 0.5)) / nodes;
  });
}
