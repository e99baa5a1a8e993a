import { InputError } from "../../common/errors.js";
import type { ByteSource, Files } from "../files.js";
import type { FileEntry, Point, ReadOptions } from "../options.js";
import type { Row } from "../table/rows.js";
import { trackName } from "../table/track-name.js";
import { isMissing, NumberReader } from "../text/numbers.js";
import { secondsIn } from "../units.js";
import { quoted } from "../wording.js";
import { type Column, readSampleTable, type SampleTable } from "./sample-table.js";

/** One row of a sample sheet. `file` is absolute. */
export interface Sample extends Pick<FileEntry, "file" | "scale" | "origin" | "sheet"> {
  /** Such as `samples.csv:4`. */
  readonly place: string;
  readonly group: string;
  readonly replicate?: string;
  readonly dt?: number;
}

/** Reads a table that says which group each file is in. Every file that it names exists, and is named once. */
export async function readSampleSheet(
  sheet: ByteSource,
  files: Files,
  options: Pick<ReadOptions, "decimal" | "encoding">,
): Promise<{ samples: Sample[]; warnings: string[] }> {
  const table = await readSampleTable(sheet, options);
  const numbers = new NumberReader(table.place, options.decimal);
  const numeric = (["dt", "scale", "origin_x", "origin_y"] as const).flatMap((name) => table.columns.get(name) ?? []);
  numbers.learn(
    table.rows.flatMap(({ cells }) => numeric.map((column) => cells[column] ?? "")),
    table.delimiter,
  );

  const samples: Sample[] = [];
  const lines = new Map<string, number>();
  for (const row of table.rows) {
    const sample = sampleOf(row, table, numbers);
    const { path, identity } = await files.named(sample.file, sheet.folder, sample.place);
    const key = JSON.stringify([identity, sample.sheet]);
    if (lines.has(key)) {
      const cause = `${quoted(sample.file)} is on line ${lines.get(key)} too, and would be counted twice.`;
      throw new InputError(sample.place, `${cause} Remove one of the rows, or correct the file's name.`);
    }
    lines.set(key, row.line);
    refuseLookalike(sample, samples);
    samples.push({ ...sample, file: path });
  }
  const warnings = [...table.warnings, ...numbers.warnings].map((warning) => `${table.place}: ${warning}`);
  return { samples, warnings };
}

function sampleOf({ line, cells }: Row, table: SampleTable, numbers: NumberReader): Sample {
  const place = `${table.place}:${line}`;
  const text = (name: Column): string => (cells[table.columns.get(name) ?? -1] ?? "").trim();
  const number = (name: Column): number | undefined =>
    isMissing(text(name)) ? undefined : numbers.read(text(name), line, `column ${name}`);
  const positive = (name: Column): number | undefined => {
    const value = number(name);
    if (value === undefined || value > 0) return value;
    throw new InputError(place, `${name} is ${value}. Give a number above 0, or leave the cell empty.`);
  };

  for (const name of ["file", "group"] as const) {
    if (!text(name)) throw new InputError(place, `the ${name} is empty. Fill it in on every row, or remove the row.`);
  }
  const [x, y] = [number("origin_x"), number("origin_y")];
  // A kymograph has only x, and so has its sheet.
  if (x === undefined ? y !== undefined : y === undefined && table.columns.has("origin_y")) {
    throw new InputError(place, "only one of origin_x and origin_y is given. Give both, or neither.");
  }
  const dt = positive("dt");
  return {
    place,
    file: text("file"),
    group: label(text("group")),
    replicate: isMissing(text("replicate")) ? undefined : label(text("replicate")),
    dt: dt && Number((dt * (secondsIn(table.timeUnit) ?? 1)).toPrecision(12)),
    scale: positive("scale"),
    origin: x === undefined ? undefined : ([x, y ?? 0] satisfies Point),
    sheet: text("sheet") || undefined,
  };
}

/** `1` and `1.0` are one label, as they are one track. */
function label(cell: string): string {
  return trackName(cell) ?? cell;
}

/** `Control` beside `control` is far more often a slip than a second group. */
function refuseLookalike({ group, place }: Sample, earlier: readonly Sample[]): void {
  const plain = (name: string): string => name.toLowerCase().replace(/\s+/g, "");
  const other = earlier.find((sample) => sample.group !== group && plain(sample.group) === plain(group));
  if (!other) return;
  const cause = `the group ${quoted(group)} differs only in letter case or spaces from ${quoted(other.group)} at ${other.place}.`;
  throw new InputError(place, `${cause} Spell them alike, or give them distinct names.`);
}
