// The workers and the graphics card of a browser, for the core to choose between.

import { DeviceError } from "../../../kernels/backend.js";
import { adapterOf, preferFasterCard } from "../../../kernels/gpu/device/adapter.js";
import { LocalDevice } from "../../../kernels/gpu/device/local.js";
import { messageOf } from "../../common/errors.js";
import type { Host } from "../../study/card/choose.js";
import { failedJob } from "../../study/job.js";
import type { Store } from "../../study/store.js";
import type { Executor } from "../../study/workspace.js";
import { Thread } from "../calls.js";
import { BACKENDS, type fitting, type WithFiles } from "./fitting.js";

type Fitter = Thread<typeof fitting>;

const WORKERS = navigator.hardwareConcurrency || 2;

export function hostOf(script: Blob): Host {
  return {
    workers: WORKERS,
    simd: BACKENDS.simd,
    processor: (backend) => processor(script, backend),
    mayHaveCard: () => "gpu" in navigator,
    openCard,
    startWorker() {
      const thread: Fitter = new Thread(script);
      return { step: (request, store) => kept(thread.call("step", request), store), close: async () => thread.close() };
    },
  };
}

/** One task at a time on each worker. Workers start as jobs arrive, so a study of one task pays for one. */
function processor(script: Blob, backend: keyof typeof BACKENDS): Executor {
  const own = { backend, device: BACKENDS[backend].device };
  const [all, idle]: Fitter[][] = [[], []];
  return {
    ...own,
    concurrency: WORKERS,
    async run(job, store) {
      const thread = idle.pop() ?? all[all.push(new Thread(script)) - 1];
      const reply = await kept(thread.call("fit", { backend, job }), store);
      if ("stopped" in reply) thread.close();
      else idle.push(thread);
      return "stopped" in reply ? failedJob(job, own, reply.stopped) : reply;
    },
    async close() {
      for (const thread of all) thread.close();
    },
  };
}

/** A worker's answer, once its files are in the store. Only the loss of the card is more than that worker's fault. */
async function kept<Answer>(pending: Promise<WithFiles<Answer>>, store: Store): Promise<Answer | { stopped: string }> {
  try {
    const { answer, files } = await pending;
    for (const [name, contents] of files) await store.write(name, contents);
    return answer;
  } catch (error) {
    if (error instanceof DeviceError) throw error;
    return { stopped: messageOf(error) };
  }
}

let card: LocalDevice | undefined;

async function openCard(): Promise<LocalDevice> {
  try {
    const { default: gpuJs } = await import("gpu.js");
    if (!card) preferFasterCard(navigator.gpu);
    const adapter = await adapterOf(gpuJs as unknown as Parameters<typeof adapterOf>[0]);
    // The same one serves, with its compiled shaders, until it is lost.
    if (card?.adapter.device !== adapter.device) card = new LocalDevice(adapter);
    return card;
  } catch {
    throw new DeviceError("This browser offers the page no graphics card through WebGPU. Compute on the processor.");
  }
}
