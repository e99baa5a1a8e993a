import {
  ALLOWANCES,
  type Backend,
  type BackendName,
  DeviceError,
  FOLLOWS_RUNS,
  tolerance,
} from "../../kernels/backend.js";
import { cameraFitsCard } from "../../kernels/gpu/camera.js";
import type { Device } from "../../kernels/gpu/device.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import type { Model } from "../model/model.js";
import { datasetOf } from "../study/prepare.js";
import type { Executor, Workload } from "../study/workspace.js";
import { cpuBackend, gpuBackend, namedGpu } from "./backends.js";
import { type Crowd, gpuExecutor, gpuJobSize, threadExecutor } from "./executors.js";
import { mayHaveHardware } from "./gpu/dawn.js";
import { probe, trialQueries } from "./probe.js";

export type BackendChoice = BackendName | "auto";

/** About how many parameter sets the optimiser and the importance sampler ask for at once, in each task. */
const CLIMBING_BATCH = 64;
/** The most increments, over all its parameter sets, of the batch that is timed. */
const PROBE_STEPS = 2 ** 26;

type Work = Workload & Crowd;

export async function chooseExecutor(
  choice: BackendChoice,
  work: Work,
  warn: (text: string) => void,
): Promise<Executor> {
  if (choice === "gpu") {
    const { gpu } = await namedGpu();
    for (const name of tooLargeForCard(work)) {
      warn(`under camera the GPU takes up to three states and a stuck one, so the model ${name} goes to simd.`);
    }
    return gpuExecutor(gpu, work);
  }
  const name = choice === "auto" ? work.began : choice;
  if (name === "simd" || name === "reference") return threadExecutor(name, work.workers);
  const gpu = name === "gpu" ? await cardToResumeOn(warn) : await cardWorthUsing(work, warn);
  return gpu ? gpuExecutor(gpu, work) : threadExecutor("simd", work.workers);
}

function tooLargeForCard({ prepared }: Work): Set<string> {
  const models = prepared.study.conditions.flatMap(({ fitting }) =>
    FOLLOWS_RUNS[fitting.likelihood] ? fitting.models : [],
  );
  const switching = ({ parameters }: Model): number => parameters.filter(({ kind }) => kind === "rate").length;
  return new Set(
    models.filter((model) => !cameraFitsCard(model.states.length, switching(model))).map(({ name }) => name),
  );
}

/** A software adapter would give the same numbers as the card that a study began on, but take many times as long. */
async function cardToResumeOn(warn: (text: string) => void): Promise<Device | undefined> {
  const goOn = (reason: string): undefined => void warn(`this study began on gpu, and goes on with simd: ${reason}`);
  try {
    const { gpu } = await gpuBackend();
    if (gpu.adapter.hardware) return gpu;
    return goOn(`the only GPU here is ${gpu.description}, which is much slower. To use it, give --backend gpu.`);
  } catch (error) {
    if (error instanceof DeviceError) return goOn(error.message);
    throw error;
  }
}

async function cardWorthUsing(work: Work, warn: (text: string) => void): Promise<Device | undefined> {
  try {
    const backend = mayHaveHardware() ? await gpuBackend() : undefined;
    return backend?.gpu.adapter.hardware && (await isWorthUsing(backend, work, warn)) ? backend.gpu : undefined;
  } catch {
    // There is no adapter, or a model cannot be tried on the first dataset. Its fit will fail too, and say why.
    return undefined;
  }
}

/** Whether the GPU agrees with the reference, and beats all the workers, on batches as large as this study's. */
export async function isWorthUsing(gpu: Backend, work: Work, warn: (text: string) => void): Promise<boolean> {
  const { fitting } = work.first.condition;
  const data = datasetOf(work.prepared, work.first);
  const count = data.increments.length;
  const batch = gpuJobSize(fitting, count, work) * (fitting.mcmc?.chains ?? CLIMBING_BATCH);
  const model = fitting.models.reduce((most, one) => (one.states.length > most.states.length ? one : most));
  const queries = trialQueries(
    model,
    data,
    fitting,
    Math.max(4, Math.min(batch, 2048, Math.floor(PROBE_STEPS / count))),
  );

  const onGpu = await probe(gpu, fitting, data, queries);
  const allowance = ALLOWANCES[fitting.likelihood];
  for (let i = 0; i < Math.min(queries.length, 16); i += 4) {
    const exact = logLikelihood(queries[i].motion, data, fitting);
    if (onGpu.values[i] === exact || Math.abs(onGpu.values[i] - exact) <= allowance * tolerance(exact, count)) continue;
    warn(`${gpu.device} gave ${onGpu.values[i]} for a log-likelihood of ${exact}, so it is not used.`);
    return false;
  }
  const onCpu = await probe(cpuBackend("simd"), fitting, data, queries.slice(0, 32));
  return onGpu.secondsEach < onCpu.secondsEach / Math.min(work.workers, work.tasks);
}
