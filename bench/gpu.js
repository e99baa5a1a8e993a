import { join } from "node:path";
import { DeviceError } from "../dist/kernels/backend.js";
import { drive, together, translated } from "../dist/src/inference/fitter.js";
import { Sampler } from "../dist/src/inference/mcmc/sample.js";
import { estimated, trueValue } from "../dist/src/model/model.js";
import { extentOf } from "../dist/src/model/priors.js";
import { Random } from "../dist/src/model/random.js";
import { Space } from "../dist/src/model/space.js";
import { gpuBackend } from "../dist/src/runner/backends.js";
import { loadSpec } from "../dist/src/spec/load.js";
import { simulated } from "../dist/src/store/study.js";

const DATASETS = 128;

/** Runs the sampler on many datasets at once, and looks at the steps in which every chain is live. */
export async function* gpu() {
  const backend = await gpuBackend().catch((error) => {
    if (!(error instanceof DeviceError)) throw error;
    console.log(`gpu: skipped. ${error.message}`);
  });
  if (!backend) return;
  const steps = await sampleOn(backend, backend.adapter.hardware ? 1000 : 16, 1600);
  const perStep = (key, over = steps) => over.reduce((sum, step) => sum + step[key], 0) / over.length;
  const { uploads, compilations } = backend.kernels.traffic;
  // The host's work does not depend on the tracks' length, and short ones let a slow adapter make enough steps to time.
  const warm = (await sampleOn(backend, 1000, 50)).slice(100);

  console.log(`gpu: ${backend.device}, ${4 * DATASETS} chains a step`);
  yield { what: "gpu: dispatches a step", value: perStep("dispatches"), most: 1 };
  yield { what: "gpu: read-backs a step", value: perStep("readBacks"), most: 1 };
  yield { what: "gpu: uploads of data, in all", value: uploads, most: 1 };
  yield { what: "gpu: compilations, in all", value: compilations, most: 2 };
  yield { what: "gpu: bytes to the device, a step", value: perStep("bytesToDevice") };
  yield { what: "gpu: bytes from the device, a step", value: perStep("bytesFromDevice") };
  yield {
    what: "gpu: host time a step",
    value: 1000 * (perStep("seconds", warm) - perStep("waitSeconds", warm)),
    unit: " ms",
  };
  yield { what: "gpu: time waiting for this device, a step", value: 1000 * perStep("waitSeconds"), unit: " ms" };
  yield {
    what: "gpu: per increment per parameter set, on this device",
    value: (1e9 * perStep("seconds")) / (4 * DATASETS * 1600),
    unit: " ns",
  };
}

/** Returns what each full step added to the traffic, with its whole time, the sampler's own work included. */
async function sampleOn(backend, samples, increments) {
  const [{ source, fitting }] = loadSpec(join(import.meta.dirname, "mcmc.yaml")).conditions;
  const [model] = fitting.models;
  const truth = Float64Array.from(estimated(model), (parameter) => trueValue(source.truth, model, parameter));
  const datasets = Array.from({ length: DATASETS }, (_, i) => simulated({ ...source, increments }, i));
  const samplers = datasets.map((data, dataset) => {
    const space = new Space(model, extentOf(data, fitting));
    const sampler = new Sampler(space, { ...fitting.mcmc, burnin: 0, samples }).sample(
      truth,
      new Random("bench", dataset),
    );
    const pool = [];
    return translated(sampler, (theta, slot) => {
      pool[slot] ??= { dataset, motion: space.maker.make(theta) };
      space.maker.fill(pool[slot].motion, theta);
      return pool[slot];
    });
  });

  const likelihood = backend.load(datasets, fitting);
  const now = () => ({ ...backend.kernels.traffic, seconds: performance.now() / 1000 });
  const steps = [];
  let before = now();
  await drive(together(samplers), async (queries, out) => {
    await likelihood.evaluate(queries, out);
    const after = now();
    if (queries.length === 4 * DATASETS)
      steps.push(Object.fromEntries(Object.keys(after).map((key) => [key, after[key] - before[key]])));
    before = after;
  });
  likelihood.release();
  // The first few include the chains' starts, and code that is not yet compiled.
  return steps.slice(4);
}
