import type { Argv } from "yargs";
import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import {
  AXES,
  type Axis,
  COLUMN_ROLES,
  FILLED,
  type FOR_CAMERA,
  FRAME_RANGE,
  frameRange,
  type Point,
  type ReadOptions,
  VALUE_KINDS,
} from "../../data/options.js";
import { isEncoding } from "../../data/text/encodings.js";
import { choice, many, positiveNumber, single, textFlag, wholeNumber } from "./flags.js";

const DECIMAL_MARKS = ["point", "comma"] as const;

/** As yargs gives them: text, or a list where a flag was repeated. */
export type DataFlags = Partial<
  Record<Exclude<keyof ReadOptions, "dt" | "min_frames" | keyof typeof FOR_CAMERA> | "min-frames", unknown>
>;

/** The flags that say how to read a data file. All are text, so that an error can show what was typed. */
export function withDataFlags<T>(argv: Argv<T>, defaultAxis: Axis = "x") {
  const flag = (describe: string) => ({ ...textFlag(describe), group: "Reading data:" });
  return argv.options({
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
  });
}

export function readOptionsFrom(args: DataFlags): ReadOptions {
  const options: ReadOptions = {};
  if (args.values !== undefined) options.values = choice("--values", args.values, VALUE_KINDS);
  if (args.columns !== undefined) options.columns = columnsFrom(many(args.columns));
  if (args.axis !== undefined) options.axis = choice("--axis", args.axis, AXES);
  if (args.origin !== undefined) options.origin = pointFrom(single("--origin", args.origin));
  if (args.sheet !== undefined) options.sheet = single("--sheet", args.sheet);
  if (args.scale !== undefined) options.scale = positiveNumber("--scale", args.scale);
  if (args.decimal !== undefined) options.decimal = choice("--decimal", args.decimal, DECIMAL_MARKS);
  if (args.filled !== undefined) options.filled = choice("--filled", args.filled, FILLED);
  if (args["min-frames"] !== undefined)
    options.min_frames = wholeNumber("--min-frames", args["min-frames"], LIMITS.increments);
  if (args.frames !== undefined) {
    options.frames = single("--frames", args.frames);
    if (!frameRange(options.frames)) throw new InputError("--frames", `"${options.frames}" is not ${FRAME_RANGE}.`);
  }
  if (args.encoding !== undefined) {
    options.encoding = single("--encoding", args.encoding);
    if (!isEncoding(options.encoding)) {
      throw new InputError("--encoding", `"${options.encoding}" is not an encoding such as windows-1252 or shift_jis.`);
    }
  }
  return options;
}

function pointFrom(text: string): Point {
  const numbers = text.split(",").map((part) => (part.trim() ? Number(part) : Number.NaN));
  if (numbers.length === 2 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1]];
  throw new InputError("--origin", `"${text}" is not two numbers with decimal points, as in 12.5,40.`);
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
