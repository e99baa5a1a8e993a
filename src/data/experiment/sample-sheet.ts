import { InputError } from "../../common/errors.js";
import type { ByteSource, Files } from "../files.js";
import type { FileEntry, Point, ReadOptions } from "../options.js";
import { trackName } from "../table/track-name.js";
import { isMissing, NumberReader } from "../text/numbers.js";
import { isZip } from "../text/workbook.js";
import { secondsIn } from "../units.js";
import { quoted } from "../wording.js";
import { type Column, readSampleTable, type SampleRow, type SampleTable } from "./sample-table.js";

/** One row of a sample sheet. `file` is absolute. */
export interface Sample extends Pick<FileEntry, "file" | "scale" | "origin" | "sheet"> {
  /** Such as `samples.csv:4`. */
  readonly place: string;
  readonly group: string;
  readonly replicate?: string;
  readonly dt?: number;
}

const SETTINGS = ["replicate", "dt", "scale", "origin_x", "origin_y", "sheet"] as const;

/** Reads a table that says which group each file is in. Every file that it names exists, and is named once. */
export async function readSampleSheet(
  sheet: ByteSource,
  files: Files,
  options: Pick<ReadOptions, "decimal" | "encoding">,
): Promise<{ samples: Sample[]; warnings: string[] }> {
  const table = await readSampleTable(sheet, options);
  const numbers = new NumberReader(table.place, options.decimal);
  numbers.learn(
    table.rows.flatMap(({ dt, scale, origin_x, origin_y }) => [dt, scale, origin_x, origin_y]),
    table.delimiter,
  );
  const inUse = SETTINGS.flatMap((name) => {
    const first = table.rows.find((row) => !isMissing(row[name]));
    return first ? [{ name, line: first.line }] : [];
  });

  const samples: Sample[] = [];
  const lines = new Map<string, number>();
  const groups = new Map<string, Sample>();
  for (const row of table.rows) {
    const sample = sampleOf(row, table, numbers);
    const source = await files.named(row.file, sheet.folder, sample.place);
    // A default among given values is nearly always an oversight, and would compare pixels with microns unseen.
    for (const { name, line } of inUse) {
      if (!isMissing(row[name]) || (name === "sheet" && !(await isZip(source)))) continue;
      const remedy = `Fill it in on every row${name === "scale" ? ", with 1 for a file that needs none" : ""}.`;
      throw new InputError(
        sample.place,
        `${name} is blank for ${quoted(row.file)}, but given on line ${line}. ${remedy}`,
      );
    }
    const key = JSON.stringify([source.identity, sample.sheet]);
    if (lines.has(key)) {
      const cause = `${quoted(row.file)} is on line ${lines.get(key)} too, and would be counted twice.`;
      throw new InputError(sample.place, `${cause} Remove one of the rows, or correct the file's name.`);
    }
    lines.set(key, row.line);
    refuseLookalike(sample, groups);
    samples.push({ ...sample, file: source.path });
  }
  const warnings = [...table.warnings, ...numbers.warnings].map(
    (warning) => `${table.place.replace(/.*[\\/]/, "")}: ${warning}`,
  );
  return { samples, warnings };
}

function sampleOf(row: SampleRow, table: SampleTable, numbers: NumberReader): Sample {
  const place = `${table.place}:${row.line}`;
  const number = (name: Column): number | undefined =>
    isMissing(row[name]) ? undefined : numbers.read(row[name], row.line, `column ${name}`);
  const positive = (name: Column): number | undefined => {
    const value = number(name);
    if (value === undefined || value > 0) return value;
    throw new InputError(place, `${name} is ${value}. Give a number above 0.`);
  };

  for (const name of ["file", "group"] as const) {
    if (!row[name])
      throw new InputError(
        place,
        `this row names no ${name}. Fill in its blank cell under "${name}", or remove the row.`,
      );
  }
  const [x, y] = [number("origin_x"), number("origin_y")];
  // A kymograph has only x, and so has its sheet.
  if (x === undefined ? y !== undefined : y === undefined && table.columns.has("origin_y")) {
    throw new InputError(place, "only one of origin_x and origin_y is given. Give both, or neither.");
  }
  const dt = positive("dt");
  return {
    place,
    file: row.file,
    group: label(row.group),
    replicate: isMissing(row.replicate) ? undefined : label(row.replicate),
    dt: dt && Number((dt * (secondsIn(table.timeUnit) ?? 1)).toPrecision(12)),
    scale: positive("scale"),
    origin: x === undefined ? undefined : ([x, y ?? 0] satisfies Point),
    sheet: row.sheet || undefined,
  };
}

/** `1` and `1.0` are one label, as they are one track. */
function label(cell: string): string {
  return trackName(cell) ?? cell;
}

/** `Control` beside `control` is far more often a slip than a second group. */
export function refuseLookalike(sample: Pick<Sample, "group" | "place">, earlier: Map<string, typeof sample>): void {
  const { group, place } = sample;
  const plain = group
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s\p{Cf}]|\.$/gu, "");
  const other = earlier.get(plain) ?? sample;
  earlier.set(plain, other);
  if (other.group === group) return;
  const cause = `the group ${quoted(group)} differs only in letter case, spaces or a last full stop from ${quoted(other.group)} at ${other.place}.`;
  throw new InputError(place, `${cause} Spell them alike, or give them distinct names.`);
}
