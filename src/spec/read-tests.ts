import { suggest } from "../common/errors.js";
import type { RatioTest } from "../inference/ratio-test.js";
import { estimated, type Model } from "../model/model.js";
import { isSpecialCase } from "../model/special-case.js";
import type { Cursor } from "./node.js";
import type { SpecValues } from "./schema.js";
import type { Fitting } from "./spec.js";

/** Nothing where there are none, so that a study without tests is stored as it always was. */
export function readTests({ tests = [] }: SpecValues, list: Cursor, { models, dt }: Fitting): RatioTest[] | undefined {
  const read: RatioTest[] = [];
  for (const [i, { replicates }] of tests.entries()) {
    const at = list.at(i);
    const [simpler, richer] = [modelAt(at.at("simpler"), models), modelAt(at.at("richer"), models)];
    checkPair(simpler, richer, dt, at);
    if (read.some((test) => test.simpler === simpler.name && test.richer === richer.name))
      throw at.error(`the test of ${simpler.name} against ${richer.name} comes twice.`);
    read.push({ simpler: simpler.name, richer: richer.name, replicates });
  }
  return read.length > 0 ? read : undefined;
}

function modelAt(at: Cursor, models: readonly Model[]): Model {
  const names = models.map(({ name }) => name);
  if (names.includes(at.text)) return models[names.indexOf(at.text)];
  throw at.error(`no model is named "${at.text}". ${suggest(at.text, names)}`);
}

function checkPair(simpler: Model, richer: Model, dt: number, at: Cursor): void {
  const isNested = (inner: Model, outer: Model): boolean =>
    estimated(inner).length < estimated(outer).length && isSpecialCase(inner, outer, dt);
  if (simpler === richer) throw at.error(`this tests ${simpler.name} against itself. Name two models.`);
  if (isNested(simpler, richer)) return;
  const remedy = isNested(richer, simpler)
    ? "It is the other way round: swap the two."
    : `${richer.name} must be able to do all that ${simpler.name} does, and have more to estimate. Compare these two by a criterion instead.`;
  throw at.error(`${simpler.name} is not nested in ${richer.name}. ${remedy}`);
}
