// AssemblyScript. scripts/build-wasm.js compiles it once for each number of states; instance.ts is its host.

export { advance, begin, finish } from "./forward";
export { SETS } from "./lanes";
export { addRoughness, addRows } from "./marginal";
export { tabulate } from "./one-switch";
export { ERFCX, EXP2 } from "./special";
export { clearTally, TALLY, unscale } from "./tally";

/** Memory from here on is the host's to lay out. */
export function heapBase(): usize {
  return __heap_base;
}
