import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Backend, type BackendName, DeviceError } from "../../kernels/backend.js";
import type { LocalDevice } from "../../kernels/gpu/device/local.js";
import { reference } from "../../kernels/reference/index.js";
import { SimdBackend } from "../../kernels/simd/index.js";
import { InputError } from "../common/errors.js";

let simd: SimdBackend | undefined;
let device: LocalDevice | undefined;

export function readWasm(name: string): BufferSource {
  return readFileSync(createRequire(import.meta.url).resolve(`#package/dist/kernels/simd/${name}.wasm`));
}

/** This thread's own. */
export function cpuBackend(name: "simd" | "reference"): Backend {
  if (name === "reference") return reference;
  simd ??= new SimdBackend(readWasm);
  return simd;
}

/** Throws a `DeviceError` that says why, where there is no GPU to be had. */
export async function openCard(): Promise<LocalDevice> {
  const { openAdapter } = await import("./gpu/dawn.js");
  const { LocalDevice } = await import("../../kernels/gpu/device/local.js");
  const adapter = await openAdapter();
  // The same one serves, with its compiled shaders, until it is lost.
  if (device?.adapter.device !== adapter.device) device = new LocalDevice(adapter);
  return device;
}

/** A back end that is named is used or refused, never swapped for another. */
export async function openBackend(name: BackendName): Promise<Backend> {
  if (name !== "gpu") return cpuBackend(name);
  const { directBackend } = await import("../../kernels/gpu/index.js");
  return directBackend(await namedCard(), cpuBackend("simd"));
}

/** The GPU that the user asked for by name. */
export function namedCard(): Promise<LocalDevice> {
  return openCard().catch((error: unknown) => {
    throw error instanceof DeviceError ? new InputError("--backend gpu", error.message) : error;
  });
}
