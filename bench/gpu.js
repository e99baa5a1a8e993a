import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DeviceError } from "../dist/kernels/backend.js";
import { addUse } from "../dist/kernels/gpu/device.js";
import { optimiseLater } from "../dist/src/cli/shared/compiler.js";
import { cpuBackend, openCard } from "../dist/src/node/backends.js";
import { loadSpec } from "../dist/src/node/input/spec-file.js";
import { CardExecutor } from "../dist/src/study/card/executor.js";
import { CardWorker } from "../dist/src/study/card/worker.js";
import { runJob } from "../dist/src/study/job.js";
import { beside, TRACK } from "./baselines.js";
import { median, scratch, timeCommand, timeStudyOn } from "./measure.js";
import { cpuSeconds, remembering } from "./replay.js";

const SPEC = join(import.meta.dirname, "mcmc.yaml");
const FIGURE_5 = join(import.meta.dirname, "..", "experiments", "figure-5.yaml");
const LIKELIHOODS = {
  "one switch": "switches=1",
  "all switches": "switches=all",
  positions: "likelihood=positions",
  camera: "likelihood=camera",
};
/** The limit on the host's time for each, in scalar-baseline evaluations. */
const METHODS = { maximum: ["method=optimize", 20], posterior: ["method=importance", 100] };
/** The fits that one worker has under way together, as one of four in a large study, and how many of them differ. */
const [FITS, DIFFERENT] = [128, 4];
const RUNS = { warming: 3, timed: 7 };
/** Fits in the studies that are timed whole on a card. */
const STUDY_FITS = 512;

/** What a fit costs the host, which no card can make up for. On a card, also the real gain. */
export async function* gpu() {
  // The fits are on this thread, so it is given the setting that the command gives its own.
  optimiseLater();
  const card = await cardIfAny();
  for (const [name, likelihood] of card ? Object.entries(LIKELIHOODS) : []) {
    for (const [aim, [method, most]] of Object.entries(METHODS)) {
      const settings = [likelihood, method];
      const replay = await recorded(card, settings);
      const { host, simd, use, handedOver, scalar } = await beside(() => onHost(replay));
      const figure = (what, value, rest) => ({ what: `gpu, ${name}, ${aim}: ${what}`, value, ...rest });
      yield figure("host time a fit, in scalar-baseline evaluations", (1e9 * host) / (scalar * TRACK.length), { most });
      yield figure("ceiling, the simd time over the host's", simd / host, { unit: "×" });
      yield figure("dispatches a fit", use.dispatches / FITS);
      yield figure("threads a fit", Math.round(use.threads / FITS));
      yield figure("parameter sets a fit", Math.round(use.sets / FITS));
      yield figure("parameter sets handed to simd", (100 * handedOver) / use.sets, { unit: "%" });
      if (card.hardware) yield figure("real ratio, the simd time over the gpu's", realRatio(settings), { unit: "×" });
    }
  }
}

/** How well whole studies fill a card. These are counts, so a software adapter gives the same as a card would. */
export async function* gpuBatches() {
  if (!(await cardIfAny())) return;
  const useOf = ({ out }) => JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).deviceUse;
  const threeModels = join(scratch, "three-models.yaml");
  writeFileSync(threeModels, readFileSync(FIGURE_5, "utf8").replace(/^ {2}E0:.*\n/m, ""));
  function trips(datasets, workers) {
    const set = ["data.increments=100", "sweep.p=[0.1]", `data.datasets=${datasets}`].flatMap((one) => ["--set", one]);
    return useOf(timeCommand("run", threeModels, ...set, "--backend", "gpu", "--workers", `${workers}`)).batches;
  }
  yield {
    what: "gpu: round trips, 128 datasets on two workers / 32 on one",
    value: trips(128, 2) / trips(32, 1),
    most: 1.5,
  };
  const { wideSets, sets } = useOf(timeStudyOn("gpu", FIGURE_5));
  yield {
    what: "gpu: Figure 5's sets in dispatches of 20,000 threads or more",
    value: (100 * wideSets) / sets,
    unit: "%",
    least: 50,
  };
}

function cardIfAny() {
  return openCard().catch((error) => {
    if (!(error instanceof DeviceError)) throw error;
    console.log(`gpu: skipped. ${error.message}`);
  });
}

/** Does a few fits on the card. */
async function recorded(card, settings) {
  const [device, jobs] = [remembering(card), jobsOf(settings, DIFFERENT)];
  await fitAll(device, jobs);
  return { card, device, jobs, secondsADispatch: await dispatchingTime(card, settings) };
}

/** What GPU.js and the binding take to queue a dispatch. The fits are tiny, since a software adapter shares the cores. */
async function dispatchingTime(card, settings) {
  const times = [];
  async function run(batches) {
    const [started, { dispatches }] = [performance.now(), card.use];
    const totals = card.run(batches);
    // All is queued once no promise is left to settle at once.
    await new Promise((resolve) => process.nextTick(resolve));
    times.push((performance.now() - started) / 1000 / (card.use.dispatches - dispatches));
    return totals;
  }
  const device = { ...card, allocate: (floats) => card.allocate(floats), run };
  for (const job of jobsOf([...settings, "method=optimize", "data.increments=20", "optimize.starts=1"], 3))
    await fitAll(device, [job]);
  return median(times);
}

/** The costs of each further fit, once others have paid for V8's compiling. Times are in seconds. */
async function onHost({ card, device, jobs, secondsADispatch }) {
  const [wide, { batches }] = [
    Array(FITS / DIFFERENT)
      .fill(jobs)
      .flat(),
    card.use,
  ];
  let [use, records] = [];
  const host = await typicalSeconds(async () => {
    const [before, recalling] = [{ ...device.use }, device.seconds];
    records = await fitAll(device, wide);
    use = addUse(device.use, before, -1);
    return secondsADispatch * use.dispatches - (device.seconds - recalling);
  });
  assert.equal(card.use.batches, batches, "the copies went another way than the fits on the card");
  const simd = await typicalSeconds(async () => {
    for (const job of jobs) await runJob(cpuBackend("simd"), job);
    return 0;
  });
  const handedOver = records.reduce((sum, record) => sum + record.handedOver, 0);
  return { host: host / FITS, simd: simd / DIFFERENT, use, handedOver };
}

/** The median CPU time of several runs, after those in which V8 is still compiling. `work` returns the seconds to add to its own. */
async function typicalSeconds(work) {
  const times = [];
  while (times.length < RUNS.warming + RUNS.timed) {
    const started = cpuSeconds();
    times.push((await work()) + cpuSeconds() - started);
  }
  return median(times.slice(RUNS.warming));
}

/** The worker is on this thread. What it is sent and what it answers are copied, as between threads. */
function fitAll(device, jobs) {
  const worker = new CardWorker(cpuBackend("simd"));
  const step = async (request) => structuredClone(await worker.step(structuredClone(request)));
  const executor = new CardExecutor(device, { workers: 1, startWorker: () => ({ step, close() {} }) });
  return Promise.all(jobs.map((job) => executor.run(job)));
}

function jobsOf(set, fits) {
  const [{ source, fitting }] = loadSpec(SPEC, { set }).conditions;
  return Array.from({ length: fits }, (_, index) => ({ fitting, index, address: `bench ${index}`, data: source }));
}

/** Whole processes by the clock, with the same two workers. */
function realRatio(settings) {
  const [simd, card] = ["simd", "gpu"].map((name) =>
    timeStudyOn(name, SPEC, ...settings, `data.datasets=${STUDY_FITS}`),
  );
  return simd.wall / card.wall;
}
