import { type BackendName, FOLLOWS_STATE } from "../../../kernels/backend.js";
import type { Cell } from "../../common/csv.js";
import { InputError } from "../../common/errors.js";
import { Random } from "../../model/random.js";
import { openBackend } from "../../node/backends.js";
import { writeCsv } from "../../node/write-csv.js";
import { COLUMNS } from "../../spec/columns.js";
import type { Spec } from "../../spec/spec.js";
import { evaluateFixed, filterRepeatedly, fixedMotion } from "../../study/evaluate.js";
import { datasetOf, dataWarnings, type Prepared, prepare } from "../../study/prepare.js";
import { tasksOf } from "../../study/study.js";
import { say, warn } from "./terminal.js";
import { watchedDisk } from "./watched-disk.js";

interface FilterSize {
  readonly particles: number;
  readonly repeats: number;
}

export async function printLikelihoods(spec: Spec, how: BackendName | FilterSize): Promise<void> {
  const prepared = await prepare(spec, watchedDisk);
  for (const warning of dataWarnings(prepared)) warn(warning);
  const rows: Cell[][] = [];
  try {
    for (const { fitting } of spec.conditions) for (const model of fitting.models) fixedMotion(model, fitting.dt);
    // Nothing is printed until all is known, so that a refusal leaves no half of a table.
    if (typeof how === "string") for await (const row of exactRows(prepared, how)) rows.push(row);
    else for (const row of filterRows(prepared, how)) rows.push(row);
  } catch (error) {
    throw error instanceof InputError && error.message.startsWith("models.")
      ? new InputError(spec.origin, error.message)
      : error;
  }
  await writeCsv(process.stdout, rows);
}

async function* exactRows(prepared: Prepared, name: BackendName): AsyncGenerator<Cell[]> {
  const backend = await openBackend(name);
  yield [...prepared.study.variables, ...COLUMNS.loglik];
  for (const task of tasksOf(prepared.study)) {
    const { values, fitting } = task.condition;
    const row = await evaluateFixed(backend, fitting, datasetOf(prepared, task));
    for (const [m, model] of fitting.models.entries()) yield [...values, task.dataset, model.name, row[m]];
  }
  if (backend.handedOver > 0)
    say(`${name} could not vouch for ${backend.handedOver} of these, and handed them to a slower path.`);
}

function* filterRows(prepared: Prepared, size: FilterSize): Generator<Cell[]> {
  let [collapses, runs] = [0, 0];
  yield [...prepared.study.variables, ...COLUMNS.loglik, ...COLUMNS.particles];
  for (const task of tasksOf(prepared.study)) {
    const { values, fitting } = task.condition;
    if (!FOLLOWS_STATE[fitting.likelihood])
      throw new InputError("--particles", "the filter follows whole tracks. Set likelihood: track.");
    if (fitting.precision)
      throw new InputError("--particles", "the filter has one sigma for all tracks. Set precision: common.");
    const data = datasetOf(prepared, task);
    for (const model of fitting.models) {
      const random = new Random("particles", fitting.seed, task.address, model.name);
      const { mean, sd, collapsed } = filterRepeatedly(model, fixedMotion(model, fitting.dt), data, size, random);
      [collapses, runs] = [collapses + collapsed, runs + size.repeats];
      yield [...values, task.dataset, model.name, mean, sd, size.repeats, collapsed];
    }
  }
  if (collapses === 0) return;
  warn(
    `the filter collapsed in ${collapses} of ${runs} repeats: the weights' effective size fell below 2. Raise --particles.`,
  );
}
