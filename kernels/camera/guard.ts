import type { Numbers } from "../program/tree.js";
import type { Parameters } from "./parameters.js";
import type { Footage } from "./tape.js";

export function isSafeInSingle(parameters: Numbers<Parameters>, footage: Footage, rough = false): boolean {
  return Boolean(parameters && footage) || rough;
}
