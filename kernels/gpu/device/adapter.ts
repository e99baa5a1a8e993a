import { type Compiler, type DeviceBuffer, type Rows, withRows } from "./row-kernel.js";

/** The little of WebGPU's device that is used here. */
interface WebGpuDevice {
  readonly limits: { maxStorageBufferBindingSize: number; maxBufferSize: number };
  pushErrorScope(filter: "validation" | "out-of-memory"): void;
  popErrorScope(): Promise<{ message: string } | null>;
  createBuffer(settings: { size: number; usage: number }): DeviceBuffer;
  createCommandEncoder(): {
    copyBufferToBuffer(from: DeviceBuffer, start: number, to: DeviceBuffer, at: number, bytes: number): void;
    finish(): object;
  };
  readonly queue: {
    writeBuffer(to: DeviceBuffer, at: number, values: Float32Array): void;
    submit(commands: object[]): void;
  };
  destroy(): void;
}

/** WebGPU's flags: STORAGE and MAP_READ, each with COPY_DST, and `GPUMapMode.READ`. */
export const USAGE = { data: 0x88, readBack: 0x09, mapToRead: 1 };

interface AdapterInfo {
  vendor: string;
  architecture: string;
  device: string;
  isFallbackAdapter?: boolean;
}

/** What GPU.js exports, beyond what its own types declare. */
interface GpuJs {
  GPU: new (settings: { mode: "webgpu" }) => Compiler;
  WebGPUBufferResult: new (settings: { buffer: DeviceBuffer; output: number[]; context: object }) => Rows;
  WebGPUContext: { acquire(): Promise<{ adapter: { info: AdapterInfo }; device: WebGpuDevice }> };
}

export interface Adapter {
  readonly compiler: Compiler;
  readonly device: WebGpuDevice;
  readonly description: string;
  readonly hardware: boolean;
  /** A buffer that the host writes and kernels read. */
  allocate(floats: number): Rows;
  /** Makes each call to WebGPU whose answer will be awaited. Node's binding needs that wrapped. */
  readonly call: <Result>(act: () => Result) => Result;
}

/** GPU.js states no preference, so a laptop would give it the slower of its two cards. */
export function preferFasterCard(gpu: Pick<GPU, "requestAdapter">): void {
  const request = gpu.requestAdapter.bind(gpu);
  gpu.requestAdapter = (options) => request({ powerPreference: "high-performance", ...options });
}

/** Starts GPU.js in its `webgpu` mode, on whatever adapter `navigator.gpu` gives. */
export async function adapterOf(
  { GPU, WebGPUBufferResult, WebGPUContext }: GpuJs,
  call: Adapter["call"] = (act) => act(),
): Promise<Adapter> {
  const context = await WebGPUContext.acquire();
  const { adapter, device } = context;
  const { vendor, architecture, device: name, isFallbackAdapter } = adapter.info;
  const hardware = !isFallbackAdapter && !/swiftshader|llvmpipe|warp|basic.render/i.test(`${architecture} ${name}`);
  const description = `${vendor} ${architecture} (${hardware ? "hardware" : "software adapter"})`;
  function allocate(floats: number): Rows {
    const buffer = device.createBuffer({ size: 4 * floats, usage: USAGE.data });
    return new WebGPUBufferResult({ buffer, output: [floats], context });
  }
  return { compiler: withRows(new GPU({ mode: "webgpu" })), device, description, hardware, allocate, call };
}
