// The settings of a command, from its flags or from the page's form. All are read as text, so that an error can show
// what was typed.

import { InputError, suggest } from "./errors.js";
import { grouped } from "./words.js";

/** As yargs gives them: text, or a list where a flag was repeated. */
export type Args = Readonly<Record<string, unknown>>;

export function textFlag(describe: string): { type: "string"; requiresArg: true; describe: string } {
  return { type: "string", requiresArg: true, describe };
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
