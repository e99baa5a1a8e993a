import { join, resolve } from "node:path";

/** Other people's data and their specs, which the project may not copy. docs/validation.md says what it holds. */
export const SHARED = resolve(process.env.VJUMP_SHARED ?? join(import.meta.dirname, "..", "..", "shared"));

export function sharedSpec(name) {
  return join(SHARED, "specs", `${name}.yaml`);
}
