import { InputError } from "../common/errors.js";
import {
  type Args,
  among,
  choice,
  many,
  parsed,
  positiveNumber,
  textFlag,
  textOf,
  wholeNumber,
} from "../common/flags.js";
import { LIMITS } from "../common/limits.js";
import {
  AXES,
  type Axis,
  COLUMN_ROLES,
  FILLED,
  FRAME_RANGE,
  frameRange,
  type Point,
  type ReadOptions,
  VALUE_KINDS,
} from "./options.js";
import { isEncoding } from "./text/encodings.js";

/** The flags that say how to read a data file. */
export function dataFlags(defaultAxis: Axis = "x") {
  const flag = (describe: string) => ({ ...textFlag(describe), group: "Reading data:" });
  return {
    values: flag("positions or increments, where the header does not tell"),
    columns: flag(
      `Columns by name or number, as in x=POS,track=ID or track=PAIR+SISTER. Roles: ${COLUMN_ROLES.join(", ")}`,
    ),
    axis: flag(
      `What to measure along (default: ${defaultAxis}): x, y, z, path (one curve, as in an axon), radial (from the ` +
        "origin), principal (each track's own direction), plane (both x and y), or auto",
    ),
    origin: flag("The cell body as X,Y, in the file's own units. Forward is away from it"),
    scale: flag("Multiplies every position, as from pixels to nm"),
    "min-frames": flag("Leaves out tracks that are seen in fewer frames"),
    frames: flag("Keeps only these frames, as in 100:300"),
    filled: flag(
      `drop or keep positions that a tracker filled in or held (default: ${defaultAxis === "auto" ? "drop" : "keep"})`,
    ),
    sheet: flag("The sheet of a workbook, by name or number"),
    decimal: flag("point or comma, where a number such as 1,234 could have either"),
    encoding: flag("The encoding of a file that is not Unicode, such as shift_jis"),
  };
}

/** Has no key for a flag that is left out. */
export function readOptionsFrom(args: Args): ReadOptions {
  const options: ReadOptions = {
    values: choice(args, "values", VALUE_KINDS),
    columns: args.columns === undefined ? undefined : columnsFrom(many(args.columns)),
    axis: choice(args, "axis", AXES),
    origin: parsed(args, "origin", "two numbers with decimal points, as in 12.5,40", pointFrom),
    sheet: textOf(args, "sheet"),
    scale: positiveNumber(args, "scale"),
    decimal: choice(args, "decimal", ["point", "comma"]),
    filled: choice(args, "filled", FILLED),
    min_frames: wholeNumber(args, "min-frames", LIMITS.increments),
    frames: parsed(args, "frames", FRAME_RANGE, (text) => frameRange(text) !== undefined && text),
    encoding: parsed(
      args,
      "encoding",
      "an encoding such as windows-1252 or shift_jis",
      (text) => isEncoding(text) && text,
    ),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function pointFrom(text: string): Point | false {
  const numbers = text.split(",").map((part) => (part.trim() ? Number(part) : Number.NaN));
  return numbers.length === 2 && numbers.every(Number.isFinite) && [numbers[0], numbers[1]];
}

function columnsFrom(lists: readonly string[]): ReadOptions["columns"] {
  const columns: ReadOptions["columns"] = {};
  // A comma parts two pairs only before a `role=`, so that a column's name may hold one.
  for (const pair of lists.flatMap((list) => list.split(/,(?=\s*\w+\s*=)/))) {
    const [, word, name] = /^\s*(\w+)\s*=\s*(.*\S)\s*$/.exec(pair) ?? [];
    if (!name) throw new InputError("--columns", `"${pair}" is not a role and a column, as in x=POS,track=ID.`);
    const role = among(COLUMN_ROLES, word, "columns");
    if (role in columns) throw new InputError("--columns", `${role} is given twice.`);
    columns[role] = name;
  }
  return columns;
}
