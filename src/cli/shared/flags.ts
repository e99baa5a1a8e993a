// Flags that several commands share. All are read as text, so that an error can show what was typed.

import { BACKENDS } from "../../../kernels/backend.js";
import { InputError, suggest } from "../../common/errors.js";
import { grouped } from "../../common/words.js";
import type { BackendChoice } from "../../node/choose.js";

/** As yargs gives them: text, or a list where a flag was repeated. */
export type Args = Readonly<Record<string, unknown>>;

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
export function refuseMisusedFlags(words: readonly string[], args: Args, declared: object): true {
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

/** This and those that follow give undefined for a flag that is left out. */
export function textOf(args: Args, flag: string): string | undefined {
  if (Array.isArray(args[flag])) throw new InputError(`--${flag}`, "it is given more than once.");
  return args[flag]?.toString().trim();
}

/**
 * @param expected completes "… is not", for the error
 * @param parse gives false for text that it refuses
 */
export function parsed<Value>(
  args: Args,
  flag: string,
  expected: string,
  parse: (text: string) => Value | false,
): Value | undefined {
  const text = textOf(args, flag);
  const value = text === undefined ? text : parse(text);
  if (value === false) throw new InputError(`--${flag}`, `"${text}" is not ${expected}.`);
  return value;
}

export function numberOf(
  args: Args,
  flag: string,
  expected: string,
  isRight: (value: number) => boolean,
): number | undefined {
  return parsed(args, flag, expected, (text) => isRight(Number(text)) && Number(text));
}

export function positiveNumber(args: Args, flag: string): number | undefined {
  return numberOf(args, flag, "a positive number such as 0.3", (value) => value > 0 && Number.isFinite(value));
}

export function wholeNumber(args: Args, flag: string, most: number): number | undefined {
  const expected = `a whole number from 1 to the limit of ${grouped(most)}`;
  return numberOf(args, flag, expected, (value) => Number.isInteger(value) && value >= 1 && value <= most);
}

export function choice<Choice extends string>(
  args: Args,
  flag: string,
  choices: readonly Choice[],
): Choice | undefined {
  const text = textOf(args, flag);
  return text === undefined ? text : among(choices, text, flag);
}

/** The choice that a word of a flag names, in any case. */
export function among<Choice extends string>(choices: readonly Choice[], word: string, flag: string): Choice {
  const chosen = choices.find((one) => one.toLowerCase() === word.toLowerCase());
  if (chosen) return chosen;
  throw new InputError(`--${flag}`, `"${word}" is not known. ${suggest(word, choices)}`);
}

export function backendOf(args: Args): BackendChoice | undefined {
  return choice(args, "backend", ["auto", ...BACKENDS]);
}

export function outOf(args: Args): string | undefined {
  if (args.out === "") throw new InputError("--out", "the folder's name is empty.");
  // Spaces at the ends of a folder's name are part of it.
  return textOf(args, "out") === undefined ? undefined : String(args.out);
}
