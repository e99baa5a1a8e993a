// The two programs of the camera likelihood. The first makes a parameter set's moves, and its outputs are the inputs
// of the second, the filter.

import type { Program } from "../program/program.js";
import { Real } from "../program/real.js";
import { record } from "../program/record.js";
import { leavesOf, type Numbers, placesIn, withLeaves } from "../program/tree.js";
import { CameraFilter, type FilterSettings, type FilterState } from "./filter.js";
import { recordMoves } from "./moves.js";
import { type CameraShape, formOf, keyOf, type Parameters } from "./parameters.js";
import { WIDTH } from "./tape.js";

export interface CameraPrograms<Result, Form = Program> {
  readonly moves: Form;
  readonly filter: Form;
  /** Where each part of the result lies among the filter's outputs. */
  readonly places: Numbers<Result>;
}

/** Records and compiles the programs of each shape the first time that they are asked for. */
export function programsBy<Result, Compiled>(
  settings: Omit<FilterSettings, keyof CameraShape>,
  finish: (state: FilterState) => Result,
  compile: (programs: CameraPrograms<Result>) => Compiled,
): (shape: CameraShape) => Compiled {
  const known = new Map<string, Compiled>();
  function make(shape: CameraShape): Compiled {
    const inputs = Array.from(shape.known, (value) => (value === "?" ? Real.unknown() : Real.of(Number(value))));
    const parameters = withLeaves<Parameters>(formOf(shape.states), inputs);
    const first = recordMoves(parameters, inputs);
    const { start, steps } = new CameraFilter(parameters, first.moves, { ...shape, ...settings });
    const { program, result } = record({ inputs: leavesOf(first.result), reads: WIDTH - 1, start, steps, finish });
    return compile({ moves: first.program, filter: program, places: placesIn(result) });
  }
  return (shape) => {
    const compiled = known.get(keyOf(shape)) ?? make(shape);
    known.set(keyOf(shape), compiled);
    return compiled;
  };
}

/** Compiles both programs in one way. */
export function both<Form>(Compiled: new (program: Program) => Form) {
  return <Result>({ moves, filter, places }: CameraPrograms<Result>): CameraPrograms<Result, Form> => ({
    moves: new Compiled(moves),
    filter: new Compiled(filter),
    places,
  });
}
