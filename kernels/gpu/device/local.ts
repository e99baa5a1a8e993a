import pLimit from "p-limit";
import { sumOver } from "../../arrays.js";
import { DeviceError } from "../../backend.js";
import { type Batch, type Device, type Limits, NO_USE, type Page, WIDE } from "../device.js";
import { pipelineOf, setsIn } from "../pipeline.js";
import { MAX_INDEX, PLACE } from "../shaders/layout.js";
import type { Kernel } from "../shaders/source.js";
import { type Adapter, USAGE } from "./adapter.js";
import { type Argument, type DeviceBuffer, RowKernel, type Rows } from "./row-kernel.js";

/**
 * A desktop resets a card that one dispatch keeps busy for two seconds. This much work is a tenth of a second at 40
 * billion operations a second, which is slow for an integrated card.
 */
const LIMITS: Limits = { floats: MAX_INDEX, work: 2 ** 32, steps: 4096 };

/** The GPU, on the thread that opened it. */
export class LocalDevice implements Device {
  readonly description: string;
  readonly hardware: boolean;
  readonly limits: Limits;
  readonly use = { ...NO_USE };
  /** By source, since the shapes of several likelihoods share some programs. */
  private readonly kernels = new Map<string, RowKernel>();
  /** Round trips share the kernels' buffers, so each must queue all its dispatches before the next begins. */
  private readonly inTurn = pLimit(1);

  constructor(readonly adapter: Adapter) {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.device.limits;
    this.limits = { ...LIMITS, floats: Math.min(LIMITS.floats, maxBufferSize / 4, maxStorageBufferBindingSize / 4) };
    this.description = adapter.description;
    this.hardware = adapter.hardware;
  }

  allocate(floats: number): Page & { rows: Rows } {
    const rows = this.adapter.allocate(floats);
    return {
      rows,
      write: (address, values) => this.adapter.device.queue.writeBuffer(rows.buffer, 4 * address, values),
      release: () => void this.inTurn(() => rows.delete()),
    };
  }

  /** WebGPU reports a failed dispatch aside, and returns old numbers. Here it is an error. */
  async run(batches: readonly Batch[]): Promise<Float32Array> {
    const { device, call } = this.adapter;
    try {
      // The turn ends once all is queued, so the device has the next round trip in hand while this one is read back.
      const pending = await this.inTurn(async () => {
        device.pushErrorScope("validation");
        device.pushErrorScope("out-of-memory");
        const totals = await this.queue(batches).then(
          (buffer) => ({ read: this.read(buffer) }),
          (error: unknown) => ({ read: Promise.reject(error) }),
        );
        const faults = call(() => Promise.all([device.popErrorScope(), device.popErrorScope()]));
        return { outcome: Promise.all([totals.read, faults]) };
      });
      const [totals, faults] = await pending.outcome;
      const fault = faults.find(Boolean);
      if (fault) throw new Error(fault.message);
      return totals;
    } catch (error) {
      throw new DeviceError(`the GPU was lost or failed: ${error instanceof Error ? error.message : error}`);
    }
  }

  /** Queues every dispatch, and returns the buffer that will hold all the totals. */
  private async queue(batches: readonly Batch[]): Promise<DeviceBuffer> {
    const [{ device }, { use }] = [this.adapter, this];
    const parts = batches.map((batch) => {
      const pipeline = pipelineOf(batch.shape);
      const sets = setsIn(batch);
      return { batch, pipeline, sets, bytes: 4 * sets * pipeline.totalSize };
    });
    const all = device.createBuffer({ size: sumOver(parts, ({ bytes }) => bytes), usage: USAGE.readBack });
    let at = 0;
    for (const { batch, pipeline, sets, bytes } of parts) {
      const outputs: Rows[] = [];
      const { rows: data } = batch.page as Page & { rows: Rows };
      const totals = await pipeline.dispatch(batch, sets, data, async (kernel, threads, args) => {
        outputs.push(await this.dispatch(kernel, threads, args));
        return outputs[outputs.length - 1];
      });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(totals.buffer, 0, all, at, bytes);
      device.queue.submit([encoder.finish()]);
      for (const output of outputs) output.delete();
      at += bytes;
      use.sets += sets;
      if (batch.threads[PLACE.firstSegment] >= WIDE) use.wideSets += sets;
    }
    use.batches++;
    return all;
  }

  private async read(buffer: DeviceBuffer): Promise<Float32Array> {
    await this.adapter.call(() => buffer.mapAsync(USAGE.mapToRead));
    const values = new Float32Array(buffer.getMappedRange().slice(0));
    buffer.destroy();
    return values;
  }

  private dispatch(program: Kernel, threads: number, args: Record<string, Argument>): Promise<Rows> {
    const kernel = this.kernels.get(program.body) ?? new RowKernel(this.adapter, program);
    this.kernels.set(program.body, kernel);
    this.use.dispatches++;
    this.use.threads += threads;
    return kernel.dispatch(threads, args);
  }
}
