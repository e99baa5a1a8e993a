import { cpuBackend } from "../../src/node/backends.js";

/** Each of these is held to test/kernels/suites. So is the GPU, in its own tests. */
export const BACKENDS = { reference: cpuBackend("reference"), simd: cpuBackend("simd") };
