import { readdir, stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { InputError, suggest } from "../../common/errors.js";
import type { FileEntry, Point, ReadOptions } from "../options.js";
import { existingPath, identityOf } from "../read/find-files.js";
import type { Row } from "../table/rows.js";
import { trackName } from "../table/track-name.js";
import { isMissing, NumberReader } from "../text/numbers.js";
import { secondsIn } from "../units.js";
import { printable, quoted } from "../wording.js";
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
  path: string,
  folder: string,
  options: Pick<ReadOptions, "decimal" | "encoding">,
): Promise<{ samples: Sample[]; warnings: string[] }> {
  const found = await existingPath(path, folder);
  if (!found) throw new InputError(path, "there is no such sample sheet.");
  const table = await readSampleTable({ path: found, place: path, name: basename(found) }, options);
  const numbers = new NumberReader(table.place, options.decimal);
  const numeric = (["dt", "scale", "origin_x", "origin_y"] as const).flatMap((name) => table.columns.get(name) ?? []);
  numbers.learn(
    table.rows.flatMap(({ cells }) => numeric.map((column) => cells[column] ?? "")),
    table.delimiter,
  );

  const samples: Sample[] = [];
  const lines = new Map<string, number>();
  for (const row of table.rows) {
    const sample = await sampleOf(row, table, numbers, dirname(found));
    const key = JSON.stringify([await identityOf(sample.file), sample.sheet]);
    if (lines.has(key)) {
      const cause = `${quoted(basename(sample.file))} is on line ${lines.get(key)} too, and would be counted twice.`;
      throw new InputError(sample.place, `${cause} Remove one of the rows, or correct the file's name.`);
    }
    lines.set(key, row.line);
    refuseLookalike(sample, samples);
    samples.push(sample);
  }
  const warnings = [...table.warnings, ...numbers.warnings].map((warning) => `${table.place}: ${warning}`);
  return { samples, warnings };
}

async function sampleOf(
  { line, cells }: Row,
  table: SampleTable,
  numbers: NumberReader,
  folder: string,
): Promise<Sample> {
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
  const file = await existingPath(text("file"), folder);
  if (!file) throw new InputError(place, await noSuchFile(text("file"), folder));
  if ((await stat(file)).isDirectory()) {
    throw new InputError(place, `${quoted(text("file"))} is a folder. Give each of its files a row.`);
  }
  const [x, y] = [number("origin_x"), number("origin_y")];
  // A kymograph has only x, and so has its sheet.
  if (x === undefined ? y !== undefined : y === undefined && table.columns.has("origin_y")) {
    throw new InputError(place, "only one of origin_x and origin_y is given. Give both, or neither.");
  }
  const dt = positive("dt");
  return {
    place,
    file,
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

async function noSuchFile(written: string, folder: string): Promise<string> {
  const path = resolve(folder, written.replaceAll("\\", "/"));
  const hint = suggest(basename(path), (await readdir(dirname(path)).catch(() => [])).map(printable));
  const remedy = hint.startsWith("Did you mean") ? hint : "Correct the name, or remove the row.";
  return `there is no file "${written.replace(/\p{Cc}/gu, " ")}". Paths are relative to the sheet's folder. ${remedy}`;
}

/** `Control` beside `control` is far more often a slip than a second group. */
function refuseLookalike({ group, place }: Sample, earlier: readonly Sample[]): void {
  const plain = (name: string): string => name.toLowerCase().replace(/\s+/g, "");
  const other = earlier.find((sample) => sample.group !== group && plain(sample.group) === plain(group));
  if (!other) return;
  const cause = `the group ${quoted(group)} differs only in letter case or spaces from ${quoted(other.group)} at ${other.place}.`;
  throw new InputError(place, `${cause} Spell them alike, or give them distinct names.`);
}
