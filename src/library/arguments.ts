// What the library's functions share. Models and settings are written as in a spec, and checked alike. A caller in
// JavaScript has no compiler, so nothing here relies on the declared types.

import { inspect } from "node:util";
import { BACKENDS } from "../../kernels/backend.js";
import { InputError, messageOf } from "../common/errors.js";
import type { RunOptions } from "../node/folder.js";
import { likelihoodWarnings } from "../spec/likelihoods.js";
import { parseSpec } from "../spec/load.js";
import type { SpecInput } from "../spec/schema.js";
import type { Fitting, Spec } from "../spec/spec.js";

export type ModelSpec = NonNullable<SpecInput["models"]>[string];

/** A model with every parameter fixed. */
export type TruthSpec = NonNullable<SpecInput["data"]["truth"]>;

export function specOf(origin: string, values: object, set?: readonly string[]): Spec {
  let text: string;
  try {
    text = JSON.stringify(values);
  } catch (error) {
    throw new InputError(origin, `expected plain numbers, text, lists and maps (${messageOf(error).split("\n")[0]}).`);
  }
  return parseSpec(text, { origin, set });
}

export function wrongArgument(place: string, expected: string, found: unknown, remedy = ""): InputError {
  const shown = inspect(found, { depth: 0, maxArrayLength: 3, maxStringLength: 40, breakLength: Infinity });
  return new InputError(place, `expected ${expected}, but found ${shown.slice(0, 100)}. ${remedy}`.trimEnd());
}

export function isObject(given: unknown): given is Record<string, unknown> {
  return typeof given === "object" && given !== null && !Array.isArray(given) && !ArrayBuffer.isView(given);
}

/** @param example how it might be written */
export function checkObject(place: string, given: unknown, example: string): void {
  if (!isObject(given)) throw wrongArgument(place, `an object such as ${example}`, given);
}

export function checkBackend(origin: string, given: unknown): void {
  const choices: readonly unknown[] = ["auto", ...BACKENDS];
  if (given === undefined || choices.includes(given)) return;
  throw wrongArgument(`${origin}: backend`, `one of ${choices.join(", ")}`, given);
}

export function warnOfLikelihood(
  origin: string,
  conditions: readonly { fitting: Fitting }[],
  onWarning: (warning: string) => void = (warning) => process.emitWarning(warning),
): void {
  if (typeof onWarning !== "function") throw wrongArgument(`${origin}: onWarning`, "a function", onWarning);
  for (const warning of likelihoodWarnings(conditions)) onWarning(warning);
}

export function checkTexts(place: string, given: unknown, expected: string): void {
  if (Array.isArray(given) && Array.from(given).every(isText)) return;
  throw wrongArgument(place, expected, given);
}

/** No path may hold a null character. */
export function isText(given: unknown): given is string {
  return typeof given === "string" && given !== "" && !given.includes("\0");
}

/** The options of any function that stores its results in a folder. */
export function checkRunOptions(origin: string, options: Partial<RunOptions>): void {
  checkObject(`${origin}: options`, options, '{ out: "results" }');
  checkBackend(origin, options.backend);
  const check = (key: keyof RunOptions, expected: string, isRight: (value: unknown) => boolean): void => {
    if (options[key] === undefined || isRight(options[key])) return;
    throw wrongArgument(`${origin}: ${key}`, expected, options[key]);
  };
  check("out", "the path of a folder", isText);
  check("workers", "a whole number above 0", (value) => Number.isInteger(value) && Number(value) > 0);
  check("signal", "an AbortSignal", (value) => value instanceof AbortSignal);
  for (const key of ["onProgress", "onWarning"] as const)
    check(key, "a function", (value) => typeof value === "function");
}
