import type { Argv } from "yargs";
import { isEncoding } from "../data/decode.js";
import { AXES, COLUMN_ROLES, type ReadOptions, VALUE_KINDS } from "../data/options.js";
import { InputError, suggest } from "../errors.js";

const DECIMAL_MARKS = ["point", "comma"] as const;

/** As yargs gives them: text, or a list where a flag was repeated. */
export type DataFlags = Partial<Record<"values" | "columns" | "axis" | "scale" | "decimal" | "encoding", unknown>>;

/** The flags that say how to read a data file. All are text, so that an error can show what was typed. */
export function withDataFlags<T>(argv: Argv<T>) {
  const flag = (describe: string) => ({ type: "string", requiresArg: true, group: "Reading data:", describe }) as const;
  return argv.options({
    values: flag("positions or increments, where the header does not tell"),
    columns: flag(`Columns by name or number, as in x=POS,track=ID. Roles: ${COLUMN_ROLES.join(", ")}`),
    axis: flag("x (the default), y, z, or each track's principal axis: principal"),
    scale: flag("Multiplies every position, as from pixels to nm"),
    decimal: flag("point or comma, where a number such as 1,234 could have either"),
    encoding: flag("The encoding of a file that is not Unicode, such as shift_jis"),
  });
}

export function readOptionsFrom(args: DataFlags): ReadOptions {
  const options: ReadOptions = {};
  if (args.values !== undefined) options.values = choice("--values", args.values, VALUE_KINDS);
  if (args.columns !== undefined) options.columns = columnsFrom([args.columns].flat().map(String));
  if (args.axis !== undefined) options.axis = choice("--axis", args.axis, AXES);
  if (args.scale !== undefined) options.scale = positiveNumber("--scale", args.scale);
  if (args.decimal !== undefined) options.decimal = choice("--decimal", args.decimal, DECIMAL_MARKS);
  if (args.encoding !== undefined) {
    options.encoding = single("--encoding", args.encoding);
    if (!isEncoding(options.encoding)) {
      throw new InputError("--encoding", `"${options.encoding}" is not an encoding such as windows-1252 or shift_jis.`);
    }
  }
  return options;
}

export function positiveNumber(flag: string, given: unknown): number {
  const text = single(flag, given);
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InputError(flag, `"${text}" is not a positive number such as 0.3.`);
}

function columnsFrom(lists: readonly string[]): ReadOptions["columns"] {
  const columns: ReadOptions["columns"] = {};
  // A comma parts two pairs only before a `role=`, so that a column's name may hold one.
  for (const pair of lists.flatMap((list) => list.split(/,(?=\s*\w+\s*=)/))) {
    const [, word, name] = /^\s*(\w+)\s*=\s*(.*\S)\s*$/.exec(pair) ?? [];
    if (!name) throw new InputError("--columns", `"${pair}" is not a role and a column, as in x=POS,track=ID.`);
    const role = choice("--columns", word, COLUMN_ROLES);
    if (role in columns) throw new InputError("--columns", `${role} is given twice.`);
    columns[role] = name;
  }
  return columns;
}

function choice<Choice extends string>(flag: string, given: unknown, choices: readonly Choice[]): Choice {
  const text = single(flag, given);
  const chosen = choices.find((one) => one === text.toLowerCase());
  if (chosen) return chosen;
  throw new InputError(flag, `"${text}" is not known. ${suggest(text, choices)}`);
}

function single(flag: string, given: unknown): string {
  if (Array.isArray(given)) throw new InputError(flag, "it is given more than once.");
  return String(given).trim();
}
