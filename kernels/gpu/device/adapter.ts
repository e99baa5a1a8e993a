import { type Compiler, withRows } from "./row-kernel.js";

/** The little of WebGPU's device that is used here. */
interface WebGpuDevice {
  readonly limits: { maxStorageBufferBindingSize: number; maxBufferSize: number };
  pushErrorScope(filter: "validation" | "out-of-memory"): void;
  popErrorScope(): Promise<{ message: string } | null>;
  destroy(): void;
}

interface AdapterInfo {
  vendor: string;
  architecture: string;
  device: string;
  isFallbackAdapter?: boolean;
}

/** What GPU.js exports, beyond what its own types declare. */
interface GpuJs {
  GPU: new (settings: { mode: "webgpu" }) => Compiler;
  WebGPUContext: { acquire(): Promise<{ adapter: { info: AdapterInfo }; device: WebGpuDevice }> };
}

export interface Adapter {
  readonly compiler: Compiler;
  readonly device: WebGpuDevice;
  readonly description: string;
  readonly hardware: boolean;
  /** Makes each call to WebGPU whose answer will be awaited. Node's binding needs that wrapped. */
  readonly call: <Result>(act: () => Result) => Result;
}

/** Starts GPU.js in its `webgpu` mode, on whatever adapter `navigator.gpu` gives. */
export async function adapterOf(
  { GPU, WebGPUContext }: GpuJs,
  call: Adapter["call"] = (act) => act(),
): Promise<Adapter> {
  const { adapter, device } = await WebGPUContext.acquire();
  const { vendor, architecture, device: name, isFallbackAdapter } = adapter.info;
  const hardware = !isFallbackAdapter && !/swiftshader|llvmpipe|warp|basic.render/i.test(`${architecture} ${name}`);
  const description = `${vendor} ${architecture} (${hardware ? "hardware" : "software adapter"})`;
  return { compiler: withRows(new GPU({ mode: "webgpu" })), device, description, hardware, call };
}
