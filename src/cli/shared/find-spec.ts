import { loadSpec, specPath } from "../../node/input/spec-file.js";
import type { Spec } from "../../spec/spec.js";
import { many } from "./flags.js";

/** The spec at a path, or else the bundled experiment of that name, with `--set` applied. */
export function findSpec(given: string, set: unknown): Spec {
  return loadSpec(specPath(given), { set: many(set) });
}
