import { join } from "node:path";
import { DeviceError } from "../dist/kernels/backend.js";
import { cpuBackend, gpuBackend } from "../dist/src/runner/backends.js";
import { runJob } from "../dist/src/runner/job.js";
import { loadSpec } from "../dist/src/spec/load.js";
import { beside, TRACK } from "./baselines.js";
import { hostSeconds } from "./host-time.js";
import { scratch, timeStudyOn } from "./measure.js";

const SPEC = join(import.meta.dirname, "mcmc.yaml");
const LIKELIHOODS = { "one switch": "switches=1", "all switches": "switches=all", positions: "likelihood=positions" };
/** Fits in the job that is profiled. A software adapter takes seconds for each. */
const FITS = { hardware: 64, software: 4 };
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
  const fits = hardware ? FITS.hardware : FITS.software;
  console.log(`gpu: ${backend.device}, ${fits} fits side by side`);

  for (const [name, setting] of Object.entries(LIKELIHOODS)) {
    const settings = ["method=importance", setting];
    const { host, simd, traffic, handedOver, scalar } = await beside(() => profile(backend, settings, fits));
    const evaluations = (seconds) => (1e9 * seconds) / fits / (scalar * TRACK.length);
    const figure = (what, value, rest) => ({ what: `gpu, ${name}: ${what}`, value, ...rest });
    yield figure("host time a fit, in scalar-baseline evaluations", evaluations(host), { most: 250 });
    yield figure("ceiling, the simd time over the host's", simd / host, { unit: "×" });
    yield figure("dispatches a fit", traffic.dispatches / fits);
    yield figure("threads a fit", Math.round(traffic.threads / fits));
    yield figure("parameter sets a fit", Math.round(traffic.sets / fits));
    yield figure("parameter sets handed to simd", (100 * handedOver) / traffic.sets, { unit: "%" });
    if (hardware) yield figure("real ratio, the simd time over the gpu's", realRatio(settings), { unit: "×" });
  }
}

/** Start-up and compilation are paid once, by earlier fits. What is measured is the cost of further ones. */
async function profile(backend, settings, fits) {
  const job = jobOf(settings, fits);
  const onSimd = () => runJob(cpuBackend("simd"), job);
  await onSimd();
  await runJob(backend, jobOf([...settings, "data.increments=200", "optimize.starts=2"], 1));
  const simd = await hostSeconds(onSimd);

  const [before, handedOver] = [{ ...backend.gpu.traffic }, backend.handedOver];
  const host = await hostSeconds(() => runJob(backend, job));
  const traffic = Object.fromEntries(Object.keys(before).map((key) => [key, backend.gpu.traffic[key] - before[key]]));
  return { host, simd, traffic, handedOver: backend.handedOver - handedOver };
}

function jobOf(set, fits) {
  const [{ source, fitting }] = loadSpec(SPEC, { set }).conditions;
  const items = Array.from({ length: fits }, (_, index) => ({ index, address: `bench ${index}`, data: source }));
  return { folder: scratch, fitting, items };
}

/** Whole processes by the clock, with the same two workers. */
function realRatio(settings) {
  const [simd, card] = ["simd", "gpu"].map((name) =>
    timeStudyOn(name, SPEC, ...settings, `data.datasets=${STUDY_FITS}`),
  );
  return simd.wall / card.wall;
}
