import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, tmpdir } from "node:os";
import type { GPU } from "gpu.js";
import { DeviceError } from "../backend.js";

/** Debian's `chromium` package brings a Vulkan driver that runs the real shaders on the CPU. */
const SOFTWARE_DRIVER = "/usr/lib/chromium/vk_swiftshader_icd.json";
const SOFTWARE_LOADER = "/usr/lib/chromium/libvulkan.so.1";
const RTLD_NODELETE = 0x1000;

/** The little of WebGPU's device that is used here. */
export interface Device {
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
  GPU: new (settings: { mode: "webgpu" }) => GPU;
  WebGPUContext: { acquire(): Promise<{ adapter: { info: AdapterInfo }; device: Device }> };
}

export interface Adapter {
  readonly gpu: GPU;
  readonly device: Device;
  readonly description: string;
  readonly hardware: boolean;
}

/** False only where there is surely no graphics card. It costs nothing, where starting WebGPU takes a while. */
export function mayHaveHardware(): boolean {
  return process.platform !== "linux" || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].some((path) => existsSync(path));
}

let installed: Promise<void> | undefined;

/** Starts GPU.js in its `webgpu` mode, or says why it cannot. */
export async function openAdapter(): Promise<Adapter> {
  try {
    installed ??= installWebGpu();
    await installed;
    const { GPU, WebGPUContext }: GpuJs = createRequire(import.meta.url)("gpu.js");
    const { adapter, device } = await WebGPUContext.acquire();
    const { vendor, architecture, device: name, isFallbackAdapter } = adapter.info;
    const hardware = !isFallbackAdapter && !/swiftshader|llvmpipe|warp|basic.render/i.test(`${architecture} ${name}`);
    const description = `${vendor} ${architecture} (${hardware ? "hardware" : "software adapter"})`;
    return { gpu: new GPU({ mode: "webgpu" }), device, description, hardware };
  } catch (error) {
    const cause = error instanceof Error ? error.message.split("\n")[0] : String(error);
    if (!cause.includes("no adapter")) throw new DeviceError(`WebGPU did not start: ${cause}`);
    throw new DeviceError("WebGPU found no adapter. Debian's chromium package brings a software one, for testing.");
  }
}

/** GPU.js looks for WebGPU where a browser keeps it. */
async function installWebGpu(): Promise<void> {
  if (process.platform === "linux") process.env.XDG_RUNTIME_DIR ??= tmpdir();
  if (!mayHaveHardware() && existsSync(SOFTWARE_DRIVER)) offerSoftwareDriver();
  const { create, globals } = await import("webgpu");
  Object.assign(globalThis, globals, "navigator" in globalThis ? {} : { navigator: {} });
  Object.defineProperty(globalThis.navigator, "gpu", { value: create([]), configurable: true });
}

/** A instance with no card seldom has a Vulkan loader either. Chromium's is off the search path, so it is loaded first. */
function offerSoftwareDriver(): void {
  process.env.VK_ICD_FILENAMES ??= SOFTWARE_DRIVER;
  try {
    process.dlopen({ exports: {} }, SOFTWARE_LOADER, constants.dlopen.RTLD_LAZY | RTLD_NODELETE);
  } catch {
    // Node objects that it is no addon, but it stays loaded.
  }
}
