import { type Backend, type BackendName, DeviceError, tolerance } from "../../kernels/backend.js";
import { mayHaveHardware } from "../../kernels/gpu/adapter.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import type { Run } from "../store/study.js";
import { cpuBackend, gpuBackend, openBackend } from "./backends.js";
import { type Executor, gpuExecutor, threadExecutor } from "./executors.js";
import { datasetOf, type Prepared } from "./prepare.js";
import { probe, trialQueries } from "./probe.js";

export type BackendChoice = BackendName | "auto";

/** The work that is waiting, as far as it bears on the choice. */
export interface Workload {
  readonly prepared: Prepared;
  readonly first: Run;
  readonly runs: number;
  readonly workers: number;
  /** The back end of the study's oldest stored run. */
  readonly began?: BackendName;
}

export async function chooseExecutor(
  choice: BackendChoice,
  work: Workload,
  warn: (text: string) => void,
): Promise<Executor> {
  if (choice === "gpu") return gpuExecutor(await openBackend(choice));
  const name = choice === "auto" ? work.began : choice;
  if (name === "simd" || name === "reference") return threadExecutor(name, work.workers);

  try {
    if (name === "gpu") return gpuExecutor(await gpuBackend());
    const gpu = mayHaveHardware() ? await gpuBackend() : undefined;
    if (gpu?.adapter.hardware && (await isWorthUsing(gpu, work, warn))) return gpuExecutor(gpu);
  } catch (error) {
    // A model that cannot be tried on the first dataset will fail there again, and say why.
    if (name === "gpu" && error instanceof DeviceError)
      warn(`this study began on gpu, and goes on with simd: ${error.message}`);
  }
  return threadExecutor("simd", work.workers);
}

/** Whether the GPU agrees with the reference, and beats all the workers, on batches as large as this study's. */
export async function isWorthUsing(gpu: Backend, work: Workload, warn: (text: string) => void): Promise<boolean> {
  const { fitting } = work.first.condition;
  const data = datasetOf(work.prepared, work.first);
  const count = data.increments.length;
  const batch = Math.min(work.runs, gpuExecutor(gpu).jobSize(fitting, count)) * (fitting.mcmc?.chains ?? 32);
  const queries = trialQueries(fitting.models[0], data, fitting, Math.min(batch, 2048));

  const onGpu = await probe(gpu, fitting, data, queries);
  for (let i = 0; i < Math.min(queries.length, 16); i += 4) {
    const exact = logLikelihood(queries[i].motion, data, fitting);
    if (onGpu.values[i] === exact || Math.abs(onGpu.values[i] - exact) <= tolerance(exact, count)) continue;
    warn(`${gpu.device} gave ${onGpu.values[i]} for a log-likelihood of ${exact}, so it is not used.`);
    return false;
  }
  const onCpu = await probe(cpuBackend("simd"), fitting, data, queries.slice(0, 32));
  return onGpu.secondsEach < onCpu.secondsEach / Math.min(work.workers, work.runs);
}
