import { DeviceError } from "../../kernels/backend.js";
import { directBackend } from "../../kernels/gpu/index.js";
import { cpuBackend, openCard } from "../../src/node/backends.js";

/** Nothing, on a machine with no adapter. In CI that is a failure. */
export const card = await openCard().catch((error) => {
  if (!(error instanceof DeviceError) || process.env.CI) throw error;
  console.warn(`SKIPPING the GPU tests: ${error.message}`);
  return undefined;
});
export const gpu = card && directBackend(card, cpuBackend("simd"));

/** A device, with some of its members replaced. */
export const cardWith = (changes, device = card) => ({
  ...device,
  allocate: (floats) => device.allocate(floats),
  run: (batches) => device.run(batches),
  ...changes,
});
