// WebGPU under Node, from the `webgpu` package's build of Dawn.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, tmpdir } from "node:os";
import { DeviceError } from "../../../kernels/backend.js";
import { type Adapter, adapterOf, preferFasterCard } from "../../../kernels/gpu/device/adapter.js";
import { codeOf, messageOf } from "../../common/errors.js";
import { mayHaveHardware } from "./cards.js";
import { withoutSpinning } from "./polling.js";

/** Debian's `chromium` package brings a Vulkan driver that runs the real shaders on the CPU. */
const SOFTWARE_DRIVER = "/usr/lib/chromium/vk_swiftshader_icd.json";
const SOFTWARE_LOADER = "/usr/lib/chromium/libvulkan.so.1";
const RTLD_NODELETE = 0x1000;
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "macOS 26 or later",
  win32: "the latest Microsoft Visual C++ Redistributable",
};

let installed: Promise<void> | undefined;

/** Starts GPU.js in its `webgpu` mode, or says why it cannot. */
export async function openAdapter(): Promise<Adapter> {
  try {
    installed ??= installWebGpu();
    await installed;
    return await adapterOf(createRequire(import.meta.url)("gpu.js"), withoutSpinning);
  } catch (error) {
    throw new DeviceError(whyNoAdapter(error));
  }
}

/** Puts a failed start in a user's terms. What the binding needs was read from the headers of its builds. */
export function whyNoAdapter(error: unknown, platform = process.platform): string {
  const message = messageOf(error);
  if (message.includes("no adapter")) {
    return "WebGPU found no adapter. Debian's chromium package brings a software one, for testing.";
  }
  const remedy = "Use simd, or a container with a newer system, such as Debian 12.";
  if (/\bGLIBC_\d/.test(message)) return `WebGPU needs glibc 2.34 or later, and this system's is older. ${remedy}`;
  if (/\b(GLIBCXX|CXXABI)_\d/.test(message)) {
    return `WebGPU needs a libstdc++ with GLIBCXX_3.4.30, from GCC 12 or later, and this system's is older. ${remedy}`;
  }
  // Windows does not say which library is missing, and says it in the user's language.
  const need = codeOf(error) === "ERR_DLOPEN_FAILED" && NEEDS[platform];
  return `${need ? `WebGPU needs ${need}, and` : "WebGPU"} did not start: ${message.split("\n")[0]}`;
}

/** GPU.js looks for WebGPU where a browser keeps it. */
async function installWebGpu(): Promise<void> {
  if (process.platform === "linux") process.env.XDG_RUNTIME_DIR ??= tmpdir();
  if (!mayHaveHardware() && existsSync(SOFTWARE_DRIVER)) offerSoftwareDriver();
  const { create, globals } = await import("webgpu");
  const gpu = create([]);
  preferFasterCard(gpu);
  Object.assign(globalThis, globals, "navigator" in globalThis ? {} : { navigator: {} });
  Object.defineProperty(globalThis.navigator, "gpu", { value: gpu, configurable: true });
}

/**
 * A machine with no card seldom has a Vulkan loader either. Chromium's is off the search path, so it is loaded first.
 */
function offerSoftwareDriver(): void {
  process.env.VK_ICD_FILENAMES ??= SOFTWARE_DRIVER;
  try {
    process.dlopen({ exports: {} }, SOFTWARE_LOADER, constants.dlopen.RTLD_LAZY | RTLD_NODELETE);
  } catch {
    // Node objects that it is no addon, but it stays loaded.
  }
}
