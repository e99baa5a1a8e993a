import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import type { Variables } from "./arithmetic.js";
import { checkShape } from "./check-shape.js";
import { COLUMNS, IMPORTANCE_COLUMNS } from "./columns.js";
import { withCameraForSpread } from "./likelihoods.js";
import { Cursor, type Node, toPlain } from "./node.js";
import { override } from "./override.js";
import { parseYaml } from "./parse.js";
import { readCondition } from "./read-condition.js";
import { importanceSchema } from "./schema.js";
import type { Condition, Spec } from "./spec.js";
import { substitute } from "./substitute.js";
import { checkNames, labelsOf, readSweep, type Sweep, withTruths } from "./sweep.js";

export interface SpecOptions {
  /** Changes to make, each as `key.path=value`. */
  readonly set?: readonly string[];
  /** What messages call the spec. Its stem is the study's name by default. */
  readonly origin?: string;
  /** What paths to data are relative to. */
  readonly folder?: string;
}

/** Checks every condition of a spec, given as YAML or JSON. */
export function parseSpec(text: string, { set = [], origin = "spec", folder = "." }: SpecOptions = {}): Spec {
  checkSpecBytes(new TextEncoder().encode(text).length, origin);
  const written = parseYaml(text, (line) => `${origin}:${line}`);
  if (written.kind !== "map") throw new InputError(written.place, "a spec is a map with the keys dt, data and models.");
  const whole = new Cursor(set.reduce(override, written));
  const truths = whole.at("data", "truths");
  const sweep = withTruths(readSweep(whole.at("sweep")), truths, whole.at("sweep"));
  const template = withoutSweep(whole);
  checkSize(template, sweep);

  const shared = new Map<string, unknown>();
  const intern = <Value>(value: Value): Value => {
    const key = JSON.stringify(value);
    if (!shared.has(key)) shared.set(key, value);
    return shared.get(key) as Value;
  };
  const rootOf = (values: readonly Node[]): Node => substitute(template, named(sweep, values)) ?? written;
  const labels = labelsOf(sweep);
  // Equal parts are shared at once, since a long sweep would otherwise hold every copy.
  const sharing = (one: Condition): Condition => ({ ...one, source: intern(one.source), fitting: intern(one.fitting) });
  const asWritten = sweep.conditions.map((values, i) => {
    const root = rootOf(values);
    const generator = truths.node && labels[i][0];
    return sharing({ values: labels[i], ...readCondition(checkShape(root), new Cursor(root), folder, generator) });
  });
  const used = withCameraForSpread(asWritten);
  const conditions = used === asWritten ? asWritten : used.map(sharing);

  const isWeighted = conditions.some(({ fitting }) => fitting.importance);
  if (isWeighted) checkNames(whole.at("sweep"), IMPORTANCE_COLUMNS);
  if (conditions.some(({ tests }) => tests)) checkNames(whole.at("sweep"), new Set(COLUMNS.tests));

  const defaults = checkShape(rootOf(sweep.conditions[0]));
  const name =
    new Cursor(rootOf(sweep.conditions[0])).at("name").text || origin.replace(/^.*[\\/]|(?<=[^\\/])\.[^.\\/]*$/gs, "");
  const given = toPlain(whole.node ?? written) as typeof defaults;
  const mcmc = typeof given.mcmc === "object" ? { mcmc: { ...defaults.mcmc, ...given.mcmc } } : {};
  const importance =
    isWeighted && typeof given.importance !== "string"
      ? { importance: { ...importanceSchema.parse({}), ...given.importance } }
      : {};
  const criteria = [...new Set(defaults.criteria)];
  return {
    name,
    origin,
    variables: sweep.variables,
    criteria,
    conditions,
    resolved: { ...defaults, ...given, ...mcmc, ...importance, name: name.replace(/^\$/, "$$$$") },
  };
}

export function checkSpecBytes(bytes: number, place: string): void {
  if (bytes > LIMITS.specBytes) throw new InputError(place, `the limit on a spec is ${LIMITS.specBytes / 1e6} MB.`);
}

/** Refuses a study of more fits than the limit. */
export function checkFitCount(fits: number, place: string): void {
  if (fits <= LIMITS.fits) return;
  throw new InputError(
    place,
    `this makes at least ${grouped(fits)} fits. The limit is ${grouped(LIMITS.fits)} in a study.`,
  );
}

function withoutSweep(whole: Cursor): Cursor {
  for (const key of ["name", "criteria"]) {
    if (whole.at(key).items.some(({ text }) => /^\$(?!\$)/.test(text)))
      throw whole.at(key).error("this belongs to the whole study, so it cannot be swept.");
  }
  const { node } = whole;
  return node?.kind === "map"
    ? new Cursor({ ...node, entries: new Map([...node.entries].filter(([key]) => key !== "sweep")) })
    : whole;
}

function named({ variables }: Sweep, values: readonly Node[]): Variables {
  return new Map(variables.map((name, v) => [name, values[v]]));
}

/** Counts the fits before any condition is read, so that a study that is too large is refused at once. */
function checkSize(template: Cursor, sweep: Sweep): void {
  const resolveAt = (cursor: Cursor, values: readonly Node[]): Cursor =>
    cursor.node?.kind === "scalar" ? cursor.holding(substitute(cursor, named(sweep, values)) ?? cursor.node) : cursor;
  let fits = 0;
  for (const values of sweep.conditions) {
    const datasets = Number(resolveAt(resolveAt(template.at("data"), values).at("datasets"), values).text) || 1;
    fits += datasets * resolveAt(template.at("models"), values).keys.length;
    checkFitCount(fits, template.at("data", "datasets").place);
  }
}
