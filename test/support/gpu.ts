import { DeviceError } from "../../kernels/backend.js";
import { gpuBackend } from "../../src/node/backends.js";

/** Nothing, on a machine with no adapter. In CI that is a failure. */
export const gpu = await gpuBackend().catch((error) => {
  if (!(error instanceof DeviceError) || process.env.CI) throw error;
  console.warn(`SKIPPING the GPU tests: ${error.message}`);
  return undefined;
});
