import pLimit from "p-limit";
import { DeviceError } from "../../backend.js";
import type { Batch, Device, Limits, Page } from "../device.js";
import { COPY_KERNEL } from "../shaders/kernels.js";
import { MAX_INDEX } from "../shaders/layout.js";
import type { Kernel } from "../shaders/source.js";
import type { Adapter } from "./adapter.js";
import { dispatchAll } from "./dispatches.js";
import { type Argument, RowKernel, type Rows } from "./row-kernel.js";

/**
 * A desktop resets a card that one dispatch keeps busy for two seconds. This much work is a tenth of a second at 40
 * billion operations a second, which is slow for an integrated card.
 */
const LIMITS: Limits = { floats: MAX_INDEX, work: 2 ** 32, steps: 4096 };

/** What has passed between host and device. */
export interface Traffic {
  compilations: number;
  uploads: number;
  /** Each batch is several dispatches, and one read-back. */
  batches: number;
  dispatches: number;
  threads: number;
  sets: number;
  bytesToDevice: number;
  bytesFromDevice: number;
}

/** The GPU, on the thread that opened it. */
export class LocalDevice implements Device {
  readonly description: string;
  readonly limits: Limits;
  readonly traffic: Traffic = {
    compilations: 0,
    uploads: 0,
    batches: 0,
    dispatches: 0,
    threads: 0,
    sets: 0,
    bytesToDevice: 0,
    bytesFromDevice: 0,
  };
  /** By source, since the shapes of several likelihoods share some programs. */
  private readonly kernels = new Map<string, RowKernel>();
  /** Batches share the kernels' buffers, so each must queue all its dispatches before the next begins. */
  private readonly inTurn = pLimit(1);

  constructor(readonly adapter: Adapter) {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.device.limits;
    this.limits = { ...LIMITS, floats: Math.min(LIMITS.floats, maxBufferSize / 4, maxStorageBufferBindingSize / 4) };
    this.description = adapter.description;
  }

  upload(values: Float32Array): Page {
    this.traffic.uploads++;
    const uploaded = this.checked(async () => ({
      answer: await this.dispatch(COPY_KERNEL, values.length, { values }),
    }));
    // A failure is reported to whoever evaluates.
    uploaded.catch(() => {});
    return {
      evaluate: async (batch) => {
        const data = await uploaded;
        return this.checked(() => this.queue(data, batch));
      },
      release: () => void uploaded.then((data) => this.inTurn(() => data.delete())).catch(() => {}),
    };
  }

  /** Queues every dispatch of a batch, and its read-back. */
  private async queue(data: Rows, batch: Batch): Promise<{ answer: Promise<Float32Array<ArrayBuffer>> }> {
    const outputs: Rows[] = [];
    const rows = await dispatchAll(batch, data, async (kernel, threads, args) => {
      outputs.push(await this.dispatch(kernel, threads, args));
      return outputs[outputs.length - 1];
    });
    const answer = this.adapter.call(() => rows.toArray());
    for (const output of outputs) output.delete();

    this.traffic.batches++;
    this.traffic.sets += batch.threads.sets;
    this.traffic.bytesFromDevice += 4 * rows.output[0];
    return { answer };
  }

  private dispatch(program: Kernel, threads: number, args: Record<string, Argument>): Promise<Rows> {
    const { traffic, kernels } = this;
    const kernel = kernels.get(program.body) ?? new RowKernel(this.adapter, program, program === COPY_KERNEL);
    kernels.set(program.body, kernel);
    traffic.compilations = kernels.size;
    traffic.dispatches++;
    traffic.threads += threads;
    for (const name of program.buffers)
      if (args[name] instanceof Float32Array) traffic.bytesToDevice += args[name].byteLength;
    return kernel.dispatch(threads, args);
  }

  /** WebGPU reports a failed dispatch aside, and returns old numbers. Here it is an error. */
  private async checked<Answer>(queue: () => Promise<{ answer: Answer }>): Promise<Awaited<Answer>> {
    const { device } = this.adapter;
    const popScopes = (): Promise<({ message: string } | null)[]> =>
      this.adapter.call(() => Promise.all([device.popErrorScope(), device.popErrorScope()]));
    try {
      // The turn ends once all is queued, so the device has the next batch in hand while this one is read back.
      const pending = await this.inTurn(async () => {
        device.pushErrorScope("validation");
        device.pushErrorScope("out-of-memory");
        const { answer } = await queue().catch((error: unknown) => ({ answer: Promise.reject(error) }));
        return { outcome: Promise.all([answer, popScopes()]) };
      });
      const [answer, faults] = await pending.outcome;
      const fault = faults.find(Boolean);
      if (fault) throw new Error(fault.message);
      return answer;
    } catch (error) {
      throw new DeviceError(`the GPU was lost or failed: ${error instanceof Error ? error.message : error}`);
    }
  }
}
