// The two programs of the camera likelihood. The first makes a parameter set's moves, and its outputs are the inputs
// of the second, the filter.

import type { Query } from "../backend.js";
import type { Motion } from "../motion.js";
import type { Program } from "../program/program.js";
import { Real } from "../program/real.js";
import { record } from "../program/record.js";
import { leavesOf, type Numbers, placesIn, withLeaves } from "../program/tree.js";
import { CameraFilter, COARSE, type FilterSettings, type FilterState } from "./filter.js";
import { recordMoves } from "./moves.js";
import { type CameraShape, formOf, keyOf, type Parameters, parametersOf, shapeOf } from "./parameters.js";
import { type Footage, WIDTH } from "./tape.js";

export interface CameraPrograms<Compiled, Result> {
  readonly moves: Compiled;
  readonly filter: Compiled;
  /** Where each part of the result lies among the filter's outputs. */
  readonly places: Numbers<Result>;
}

/** Records and compiles the programs of each shape the first time that they are asked for. */
export function programsBy<Compiled, Result>(
  settings: Omit<FilterSettings, keyof CameraShape>,
  finish: (state: FilterState, parameters: Parameters) => Result,
  compile: (program: Program) => Compiled,
): (shape: CameraShape) => CameraPrograms<Compiled, Result> {
  const known = new Map<string, CameraPrograms<Compiled, Result>>();
  function make(shape: CameraShape): CameraPrograms<Compiled, Result> {
    const inputs = Array.from(shape.known, (value) => (value === "?" ? Real.unknown() : Real.of(Number(value))));
    const parameters = withLeaves<Parameters>(formOf(shape.states), inputs);
    const first = recordMoves(parameters, inputs);
    const { start, steps } = new CameraFilter(parameters, first.moves, { ...shape, ...settings });
    const loop = { inputs: leavesOf(first.result), reads: WIDTH - 1, start, steps };
    const { program, result } = record({ ...loop, finish: (state) => finish(state, parameters) });
    return { moves: compile(first.program), filter: compile(program), places: placesIn(result) };
  }
  return (shape) => {
    const programs = known.get(keyOf(shape)) ?? make(shape);
    known.set(keyOf(shape), programs);
    return programs;
  };
}

/** A query as the first program's inputs. */
export interface CameraSet {
  readonly shape: CameraShape;
  readonly parameters: Numbers<Parameters>;
  readonly inputs: number[];
}

const families = new WeakMap<Motion, WeakMap<Footage, Numbers<Parameters> | undefined>>();

/** Gives nothing where π is not unique. */
export function cameraSet(
  { motion, family }: Pick<Query, "motion" | "family">,
  footage: Footage,
): CameraSet | undefined {
  const parameters = parametersOf(motion, footage);
  if (!parameters) return undefined;
  return {
    shape: shapeOf(parameters, footage, family && typical(family, footage)),
    parameters,
    inputs: leavesOf(parameters),
  };
}

function typical(family: Motion, footage: Footage): Numbers<Parameters> | undefined {
  const known = families.get(family) ?? new WeakMap();
  if (!known.has(footage)) families.set(family, known.set(footage, parametersOf(family, footage)));
  return known.get(footage);
}

/** The log-likelihood of `count` displacements from the filter's total, which leaves out what is the same for each. */
export function logLikelihoodFrom(
  coarse: number,
  fine: number,
  count: number,
  q: number,
  { axes, unit }: Footage,
): number {
  return (
    Math.LN2 * (COARSE * coarse + fine) + count * (Math.log1p(-q) - axes * Math.log(Math.sqrt(2 * Math.PI) * unit))
  );
}
