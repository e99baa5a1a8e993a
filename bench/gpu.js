import assert from "node:assert/strict";
import { join } from "node:path";
import { DeviceError } from "../dist/kernels/backend.js";
import { cpuBackend, gpuBackend } from "../dist/src/node/backends.js";
import { loadSpec } from "../dist/src/node/input/spec-file.js";
import { runJob } from "../dist/src/study/job.js";
import { beside, TRACK } from "./baselines.js";
import { hostSeconds } from "./host-time.js";
import { timeStudyOn } from "./measure.js";
import { recording, replaying } from "./replay.js";

const SPEC = join(import.meta.dirname, "mcmc.yaml");
const LIKELIHOODS = { "one switch": "switches=1", "all switches": "switches=all", positions: "likelihood=positions" };
/** Fits in a job, and how many of them differ where a software adapter must do them. */
const FITS = 64;
const SOFTWARE_FITS = 4;
/** GPU.js, the binding, and our calls to them. */
const DISPATCHING = /\/(gpu\.js|webgpu|gpu\/device)\//;
/** Fits in the studies that are timed whole on a card. */
const STUDY_FITS = 512;

/** What a fit with its posterior costs the host, which no card can make up for. On a card, also the real gain. */
export async function* gpu() {
  const backend = await gpuBackend().catch((error) => {
    if (!(error instanceof DeviceError)) throw error;
    console.log(`gpu: skipped. ${error.message}`);
  });
  if (!backend) return;
  const { hardware } = backend.gpu.adapter;
  const fits = hardware ? FITS : SOFTWARE_FITS;
  console.log(`gpu: ${backend.device}, jobs of ${FITS} fits, on ${fits} different datasets`);

  for (const [name, setting] of Object.entries(LIKELIHOODS)) {
    const settings = ["method=importance", setting];
    const live = await onDevice(backend, settings, fits);
    const { host, simd, batches, handedOver, scalar } = await beside(() => onHost(backend, live));
    const { traffic } = live;
    const evaluations = (seconds) => (1e9 * seconds) / (scalar * TRACK.length);
    const figure = (what, value, rest) => ({ what: `gpu, ${name}: ${what}`, value, ...rest });
    yield figure("host time a fit, in scalar-baseline evaluations", evaluations(host), { most: 250 });
    yield figure("ceiling, the simd time over the host's", simd / host, { unit: "×" });
    yield figure("dispatches a fit", (batches * traffic.dispatches) / traffic.batches);
    yield figure("threads a fit", Math.round(traffic.threads / fits));
    yield figure("parameter sets a fit", Math.round(traffic.sets / fits));
    yield figure("parameter sets handed to simd", (100 * handedOver * fits) / traffic.sets, { unit: "%" });
    if (hardware) yield figure("real ratio, the simd time over the gpu's", realRatio(settings), { unit: "×" });
  }
}

/** Does a job on the device, after a small one that compiles the shaders. */
async function onDevice(backend, settings, fits) {
  await runJob(backend, jobOf([...settings, "method=optimize", "data.increments=20", "optimize.starts=1"], 1));
  const [job, recorder, before] = [jobOf(settings, fits), recording(backend), { ...backend.gpu.traffic }];
  let records;
  const dispatching = await hostSeconds(async () => {
    records = await runJob(recorder, job);
  }, DISPATCHING);
  const traffic = Object.fromEntries(Object.keys(before).map((key) => [key, backend.gpu.traffic[key] - before[key]]));
  return { job, records, steps: recorder.steps, traffic, secondsABatch: dispatching / traffic.batches };
}

/** The costs of each further fit, once a first job has paid for V8's compiling. Times are in seconds. */
async function onHost(backend, { job, records, steps, secondsABatch }) {
  const copies = FITS / job.items.length;
  const wide = { ...job, items: Array(copies).fill(job.items).flat() };
  const again = await runJob(replaying(backend, steps, copies), wide);
  assert.deepEqual(again.at(-1).fits, records.at(-1).fits, "the replay went another way than the device's job");
  const replay = replaying(backend, steps, copies);
  const host = (await hostSeconds(() => runJob(replay, wide))) + secondsABatch * replay.gpu.batches;

  const onSimd = () => runJob(cpuBackend("simd"), job);
  await onSimd();
  const simd = (await hostSeconds(onSimd)) / job.items.length;
  return { host: host / FITS, simd, batches: replay.gpu.batches / FITS, handedOver: replay.handedOver / FITS };
}

function jobOf(set, fits) {
  const [{ source, fitting }] = loadSpec(SPEC, { set }).conditions;
  const items = Array.from({ length: fits }, (_, index) => ({ index, address: `bench ${index}`, data: source }));
  return { fitting, items };
}

/** Whole processes by the clock, with the same two workers. */
function realRatio(settings) {
  const [simd, card] = ["simd", "gpu"].map((name) =>
    timeStudyOn(name, SPEC, ...settings, `data.datasets=${STUDY_FITS}`),
  );
  return simd.wall / card.wall;
}
