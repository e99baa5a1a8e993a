// AssemblyScript. scripts/build-wasm.js compiles it once for each size of network; ../../positions/pass.ts is its host.

export { EXP2 } from "../special";
export { filter } from "./filter";
export { NETWORKS } from "./state";
export { tabulate } from "./table";
export { GENERATOR, STEPS, transform, VARIANCES } from "./transform";

/** Memory from here on is the host's to lay out. */
export function heapBase(): usize {
  return __heap_base;
}
