import { checkShape } from "./check-shape.js";
import { ModelReader } from "./models/read-models.js";
import { Cursor } from "./node.js";
import { parseYaml } from "./parse.js";
import { readFitting } from "./read-condition.js";
import type { SpecInput } from "./schema.js";
import type { Fitting } from "./spec.js";

/** Models and settings with a spec's keys, defaults and checks, for a program that has its data in hand. */
export function fittingOf(given: Omit<SpecInput, "name" | "sweep" | "data" | "tests">, place: string): Fitting {
  const written = parseYaml(JSON.stringify({ ...given, data: {} }), () => place);
  const [values, root] = [checkShape(written), new Cursor(written)];
  return readFitting(values, root, new ModelReader(values, root));
}
