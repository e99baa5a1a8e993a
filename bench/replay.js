// A software adapter takes seconds for one fit, and takes the host's cores and caches while it works. So the device's
// answers to a few fits are recorded, and then given at once to a job of the usual width, made of copies of those fits.
// The host does exactly the work that it would do beside a card.

import { GpuBackend } from "../dist/kernels/gpu/index.js";
import { TOTAL } from "../dist/kernels/gpu/shaders/layout.js";

/** A back end that keeps in `steps` the device's answers to each call of `evaluate`. */
export function recording({ gpu, fallback }) {
  const steps = [];
  function upload(data) {
    const page = gpu.upload(data);
    async function evaluate(batch) {
      const totals = await page.evaluate(batch);
      steps.at(-1).push(totals);
      return totals;
    }
    return { ...page, evaluate };
  }
  const backend = new GpuBackend({ limits: gpu.limits, upload }, fallback);
  function load(datasets, kind) {
    const likelihood = backend.load(datasets, kind);
    return {
      evaluate: (queries, out) => steps.push([]) && likelihood.evaluate(queries, out),
      release: () => likelihood.release(),
    };
  }
  return { steps, load };
}

/** A back end for one job that repeats the recorded job's runs `copies` times. Its device counts the `batches`. */
export function replaying({ gpu, fallback }, steps, copies) {
  const answers = new Float32Array(copies * steps.flat().reduce((size, totals) => size + totals.length, 0));
  let at = 0;
  for (const totals of steps.flatMap((step) => Array(copies).fill(step).flat())) {
    answers.set(totals, at);
    at += totals.length;
  }
  let next = 0;
  async function evaluate({ threads }) {
    device.batches++;
    const first = next;
    next += TOTAL.size * threads.sets;
    return answers.subarray(first, next);
  }
  const device = { limits: gpu.limits, batches: 0, upload: () => ({ evaluate, release() {} }) };
  return new GpuBackend(device, fallback);
}
