// From queries to the programs' inputs, and from their totals to log-likelihoods.

import { ALLOWANCES, type Query } from "../backend.js";
import type { Motion } from "../motion.js";
import type { Numbers } from "../program/tree.js";
import { COARSE, isGood, ROUGH_TOLERANCE } from "../single/guard.js";
import type { Total } from "./filter.js";
import { roundingError } from "./guard.js";
import { type CameraShape, hasOwnSteps, inputsOf, type Parameters, parametersOf, shapeOf } from "./parameters.js";
import type { Footage } from "./tape.js";

/** One motion on one dataset. */
export interface ParameterSet {
  readonly footage: Footage;
  readonly shape: CameraShape;
  readonly parameters: Numbers<Parameters>;
  readonly inputs: number[];
}

/** A family's own set. `constants` are the places of the inputs that its shape takes as known. */
interface Typical extends ParameterSet {
  readonly constants: readonly number[];
}

const families = new WeakMap<Motion, WeakMap<Footage, Typical | undefined>>();

/** Gives nothing where π is not unique. */
export function setOf(
  { motion, family }: Pick<Query, "motion" | "family">,
  footage: Footage,
): ParameterSet | undefined {
  const parameters = parametersOf(motion, footage);
  if (!parameters) return undefined;
  const [inputs, typical] = [inputsOf(parameters), family && typicalOf(family, footage)];
  const isTypical = typical && hasShapeOf(typical, parameters, inputs);
  const shape = isTypical ? typical.shape : shapeOf(parameters, footage, typical?.parameters);
  return { footage, shape, parameters, inputs };
}

/** Nearly every set has the shape of its family, and to see that is much quicker than to find a shape. */
function hasShapeOf(typical: Typical, { states }: Numbers<Parameters>, inputs: readonly number[]): boolean {
  return (
    typical.constants.every((i) => inputs[i] === typical.inputs[i]) &&
    typical.parameters.states.every((state, s) => !hasOwnSteps(state) || hasOwnSteps(states[s]))
  );
}

function typicalOf(family: Motion, footage: Footage): Typical | undefined {
  const known = families.get(family) ?? new WeakMap();
  if (!known.has(footage)) {
    const set = setOf({ motion: family }, footage);
    const typical = set && { constants: [...set.inputs.keys()].filter((i) => set.shape.known[i] !== "?"), ...set };
    families.set(family, known.set(footage, typical));
  }
  return known.get(footage);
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

/** The little of a set that must be kept to read its total. The errors are over the allowance. */
export interface Reading {
  readonly offset: number;
  readonly error: number;
  readonly perStrain: number;
  readonly count: number;
}

export function readingOf(set: ParameterSet, rough?: boolean): Reading {
  const { error, perStrain } = roundingError(set.parameters, set.footage);
  const allowance = ALLOWANCES.camera * (rough ? ROUGH_TOLERANCE : 1);
  const count = set.footage.data.increments.length;
  return { offset: logLikelihoodFrom(0, 0, set), error: error / allowance, perStrain: perStrain / allowance, count };
}

/** The log-likelihood from a total in single precision, or NaN if that cannot be vouched for. */
export function vouchedFor(
  { coarse, fine, strain }: Numbers<Total>,
  { offset, error, perStrain, count }: Reading,
): number {
  const value = Math.LN2 * (COARSE * coarse + fine) + offset;
  return isGood(value, error + perStrain * strain, count) ? value : Number.NaN;
}
