import { DeviceError } from "../backend.js";
import type { Adapter } from "./adapter.js";
import { forwardSource, ITEM_SIZE, ONE_SWITCH_FUNCTIONS } from "./shader.js";

/** Floats count exactly up to here, and the shaders hold indices in floats. */
export const MAX_INDEX = 2 ** 24;

/** A buffer that stays on the device. */
export interface Resident {
  delete(): void;
}

/** A GPU.js kernel in `webgpu` mode, which its own types do not describe. */
interface Kernel<Result> {
  (...args: (Resident | Float32Array | number)[]): Promise<Result>;
  setOutput(size: number[]): void;
  kernel: { constructor: { mode?: string } };
}

/** What has passed between host and device. These set the ceiling on any card's speed. */
export interface Traffic {
  compilations: number;
  uploads: number;
  dispatches: number;
  readBacks: number;
  bytesToDevice: number;
  bytesFromDevice: number;
  /** Time spent waiting for the device. The rest of an evaluation's time is the host's. */
  waitSeconds: number;
}

/** The compiled shaders. Sizes are arguments, so one compilation serves every batch and every track length. */
export class Kernels {
  readonly traffic: Traffic = {
    compilations: 0,
    uploads: 0,
    dispatches: 0,
    readBacks: 0,
    bytesToDevice: 0,
    bytesFromDevice: 0,
    waitSeconds: 0,
  };
  /** The most floats in one buffer. GPU.js folds a long dispatch itself, so this is the only limit to respect. */
  readonly capacity: number;
  private readonly compiled = new Map<string, Kernel<unknown>>();

  constructor(
    private readonly adapter: Adapter,
    capacity = MAX_INDEX,
  ) {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.device.limits;
    this.capacity = Math.min(capacity, maxBufferSize / 4, maxStorageBufferBindingSize / 4);
  }

  upload(values: Float32Array): Promise<Resident> {
    const kernel = this.compile<Resident>("copy", () => "function (values) { return values[this.thread.x]; }", {
      argumentTypes: { values: "Array" },
      pipeline: true,
      immutable: true,
    });
    this.traffic.uploads++;
    this.traffic.bytesToDevice += values.byteLength;
    return this.run(kernel, values.length, [values]);
  }

  /** One dispatch and one read-back. Returns four numbers an item; shader.ts says what all of these hold. */
  async forward(
    shape: { states: number; withTable: boolean; marginal: boolean; loss: number },
    data: Resident,
    items: Float32Array,
    sets: Float32Array,
  ): Promise<Float32Array[]> {
    const { states, withTable, marginal, loss } = shape;
    const kernel = this.compile<Float32Array[]>(`${states} ${withTable}`, () => forwardSource(states, withTable), {
      argumentTypes: { data: "Array", items: "Array", sets: "Array", marginal: "Float", loss: "Float" },
      functions: withTable ? [] : ONE_SWITCH_FUNCTIONS,
      // GPU.js ends a loop here without a word, and its default of 1,000 is shorter than a track.
      loopMaxIterations: MAX_INDEX,
    });
    const count = items.length / ITEM_SIZE;
    this.traffic.dispatches++;
    this.traffic.readBacks++;
    this.traffic.bytesToDevice += items.byteLength + sets.byteLength;
    this.traffic.bytesFromDevice += 16 * count;
    return this.run(kernel, count, [data, items, sets, marginal ? 1 : 0, loss]);
  }

  private compile<Result>(key: string, source: () => string, settings: object): Kernel<Result> {
    if (!this.compiled.has(key)) {
      const all = { output: [1], dynamicOutput: true, dynamicArguments: true, ...settings };
      this.compiled.set(key, this.adapter.gpu.createKernel(source() as never, all) as unknown as Kernel<unknown>);
      this.traffic.compilations++;
    }
    return this.compiled.get(key) as Kernel<Result>;
  }

  /** WebGPU reports a failed dispatch aside and returns old numbers, and GPU.js may move to the CPU. Neither passes. */
  private async run<Result>(kernel: Kernel<Result>, threads: number, args: Parameters<typeof kernel>): Promise<Result> {
    const { device } = this.adapter;
    try {
      device.pushErrorScope("validation");
      device.pushErrorScope("out-of-memory");
      kernel.setOutput([threads]);
      const pending = kernel(...args);
      const started = performance.now();
      const result = await pending;
      const [fault] = (await Promise.all([device.popErrorScope(), device.popErrorScope()])).filter(Boolean);
      this.traffic.waitSeconds += (performance.now() - started) / 1000;
      if (fault) throw new Error(fault.message);
      if (kernel.kernel.constructor.mode !== "webgpu") throw new Error("GPU.js fell back to the CPU");
      return result;
    } catch (error) {
      throw new DeviceError(`the GPU was lost or failed: ${error instanceof Error ? error.message : error}`);
    }
  }
}
