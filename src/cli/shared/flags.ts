// Flags that several commands share. All are read as text, so that an error can show what was typed.

import { BACKENDS } from "../../../kernels/backend.js";
import { InputError, suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import type { BackendChoice } from "../../node/choose.js";
import type { Shard } from "../../study/pending.js";

export function textFlag(describe: string): { type: "string"; requiresArg: true; describe: string } {
  return { type: "string", requiresArg: true, describe };
}

export const SET_FLAG = { set: textFlag("Changes the spec, as in data.datasets=10. May be repeated") };
export const OUT_FLAG = { out: textFlag("The folder of results (default: results/NAME)") };
export const BACKEND_FLAG = { backend: textFlag("auto (the default), simd, gpu or reference") };

/**
 * yargs reads `--no-out` as the value `false`, and `--dry-run=yes` as no dry run.
 *
 * @param declared yargs's record of the command's flags, which lists their names by type
 */
export function refuseMisusedFlags(words: readonly string[], args: Record<string, unknown>, declared: object): true {
  const { string: valued = [], boolean: switches = [] }: { string?: string[]; boolean?: string[] } = declared;
  const negated = valued.find((name) => [args[name]].flat().includes(false));
  if (negated) throw new Error(`--no-${negated}: --${negated} takes a value. Give it one, or leave it out.`);
  for (const word of words.includes("--") ? words.slice(0, words.indexOf("--")) : words) {
    const [, name, value] = /^--([\w-]+)=(.*)$/s.exec(word) ?? [];
    if (switches.includes(name) && value !== "true" && value !== "false") {
      throw new Error(`${word}: --${name} takes no value. Give it alone, or leave it out.`);
    }
  }
  return true;
}

/** A flag's values: none, one, or several where it was repeated. */
export function many(given: unknown): string[] {
  return given === undefined ? [] : [given].flat().map(String);
}

export function single(flag: string, given: unknown): string {
  if (Array.isArray(given)) throw new InputError(flag, "it is given more than once.");
  return String(given).trim();
}

/** Reads a flag that may be left out. */
export function optional<Value>(given: unknown, read: (given: unknown) => Value): Value | undefined {
  return given === undefined ? undefined : read(given);
}

export function choice<Choice extends string>(flag: string, given: unknown, choices: readonly Choice[]): Choice {
  const text = single(flag, given);
  const chosen = choices.find((one) => one.toLowerCase() === text.toLowerCase());
  if (chosen) return chosen;
  throw new InputError(flag, `"${text}" is not known. ${suggest(text, choices)}`);
}

export function positiveNumber(flag: string, given: unknown): number {
  const text = single(flag, given);
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InputError(flag, `"${text}" is not a positive number such as 0.3.`);
}

export function wholeNumber(flag: string, given: unknown, most: number): number {
  const text = single(flag, given);
  const value = Number(text);
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new InputError(flag, `"${text}" is not a whole number from 1 to the limit of ${grouped(most)}.`);
}

export function backendOf(args: Record<string, unknown>): BackendChoice | undefined {
  return optional(args.backend, (given) => choice("--backend", given, ["auto", ...BACKENDS]));
}

export function workersOf(args: Record<string, unknown>): number | undefined {
  return optional(args.workers, (given) => wholeNumber("--workers", given, 1024));
}

export function outOf(args: Record<string, unknown>): string | undefined {
  if (args.out === "") throw new InputError("--out", "the folder's name is empty.");
  return optional(args.out, (given) => (Array.isArray(given) ? single("--out", given) : String(given)));
}

export function shardOf(given: unknown): Shard {
  const text = single("--shard", given);
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count && count <= LIMITS.fits) return { index, count };
  throw new InputError("--shard", `"${text}" is not I/N with I from 1 to N, such as 2/8.`);
}
