// From queries to the programs' inputs, and from their totals to log-likelihoods.

import { ALLOWANCES, type Query } from "../backend.js";
import type { Motion } from "../motion.js";
import { leavesOf, type Numbers } from "../program/tree.js";
import { COARSE, isGood, ROUGH_TOLERANCE } from "../single/guard.js";
import type { Total } from "./filter.js";
import { roundingError } from "./guard.js";
import { type CameraShape, keyOf, type Parameters, parametersOf, shapeOf } from "./parameters.js";
import type { Footage } from "./tape.js";

/** One motion on one dataset. */
export interface ParameterSet {
  readonly footage: Footage;
  readonly shape: CameraShape;
  readonly parameters: Numbers<Parameters>;
  readonly inputs: number[];
}

/** That of a query, with the query's place in its batch. */
export interface CameraSet extends ParameterSet, Pick<Query, "dataset" | "rough" | "blocks"> {
  readonly place: number;
}

const families = new WeakMap<Motion, WeakMap<Footage, Numbers<Parameters> | undefined>>();

/** Gives nothing where π is not unique. */
export function setOf(
  { motion, family }: Pick<Query, "motion" | "family">,
  footage: Footage,
): ParameterSet | undefined {
  const parameters = parametersOf(motion, footage);
  if (!parameters) return undefined;
  const shape = shapeOf(parameters, footage, family && typical(family, footage));
  return { footage, shape, parameters, inputs: leavesOf(parameters) };
}

function typical(family: Motion, footage: Footage): Numbers<Parameters> | undefined {
  const known = families.get(family) ?? new WeakMap();
  if (!known.has(footage)) families.set(family, known.set(footage, parametersOf(family, footage)));
  return known.get(footage);
}

/**
 * The queries that a back end can take, in groups of one shape and one `company`. Writes −∞ to `out` for a query
 * with no single π, and NaN for the rest.
 *
 * @param company gives nothing for a query that the back end cannot take
 */
export function groupsOf(
  queries: readonly Query[],
  footages: readonly Footage[],
  out: Float64Array,
  company: (query: Query) => number | string | undefined,
): Iterable<CameraSet[]> {
  const groups = new Map<string, CameraSet[]>();
  for (const [place, query] of queries.entries()) {
    const [set, own] = [setOf(query, footages[query.dataset]), company(query)];
    out[place] = set ? Number.NaN : -Infinity;
    if (!set || own === undefined) continue;
    const key = `${own} ${keyOf(set.shape)}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push({ ...set, place, dataset: query.dataset, rough: query.rough, blocks: query.blocks });
  }
  return groups.values();
}

/** The filter's total leaves out what is the same for each of the `count` displacements. */
export function logLikelihoodFrom(
  coarse: number,
  fine: number,
  { parameters, footage }: ParameterSet,
  count = footage.data.increments.length,
): number {
  const each = Math.log1p(-parameters.outliers) - footage.axes * Math.log(Math.sqrt(2 * Math.PI) * footage.unit);
  return Math.LN2 * (COARSE * coarse + fine) + count * each;
}

/** The log-likelihood from a total in single precision, or NaN if that cannot be vouched for. */
export function vouchedFor({ coarse, fine, strain }: Numbers<Total>, set: CameraSet): number {
  const { parameters, footage, rough } = set;
  const value = logLikelihoodFrom(coarse, fine, set);
  const error = roundingError(parameters, footage, strain) / (ALLOWANCES.camera * (rough ? ROUGH_TOLERANCE : 1));
  return isGood(value, error, footage.data.increments.length) ? value : Number.NaN;
}
