import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import type { ReadOptions } from "../options.js";
import { NumberReader } from "../text/numbers.js";
import type { TextFile } from "../text/text-file.js";
import { type Recording, Spots } from "../tracks/spots.js";
import { quoted } from "../wording.js";
import type { Layout } from "./layout.js";
import { recognise } from "./recognise.js";
import { type Row, rowsOf } from "./rows.js";
import { trackName } from "./track-name.js";

export async function readTable(file: TextFile, options: ReadOptions): Promise<Recording> {
  const { layout, sample } = await recognise(file, options);
  const { frame, time, coordinates } = layout;
  const labels = layout.names.map((name, column) => `column ${name ? quoted(name) : column + 1}`);
  const numbers = new NumberReader(file.place, options.decimal);
  const others = [...layout.names.keys()].filter((column) => column !== layout.track);
  numbers.learn(
    [...coordinates, ...others].flatMap((column) => sample.map(({ cells }) => cells[column] ?? "")),
    layout.delimiter,
  );

  const spots = new Spots(file.place, coordinates.length);
  const order = frame === undefined && time === undefined ? new RowOrder() : undefined;
  let untrackedSpots = 0;
  for await (const rows of rowsOf(file, layout.delimiter, layout.firstLine)) {
    for (const row of rows) {
      const { line, cells } = row;
      // A lone `""` is how pandas writes a missing value in a single column.
      if (!cells.some(Boolean) && !(cells.length === 1 && layout.names.length === 1)) continue;
      checkShape(row, layout, file.place);
      const track = trackOf(row, layout, file.place);
      if (track === undefined) {
        untrackedSpots++;
        continue;
      }
      order?.see(track, line, spots.names.has(track));
      spots.add(track, line);
      if (frame !== undefined) spots.frames.push(numbers.readFrame(cells[frame], line, labels[frame]));
      if (time !== undefined) {
        spots.times.push(
          cells[time] || frame === undefined ? numbers.read(cells[time], line, labels[time]) : Number.NaN,
        );
      }
      for (let i = 0; i < coordinates.length; i++) {
        const cell = cells[coordinates[i]];
        spots.coordinates[i].push(cell ? numbers.read(cell, line, labels[coordinates[i]]) : Number.NaN);
      }
    }
  }
  if (layout.isIndex) countFromZero(spots.frames.view());
  const { format, values, spaceUnit, timeUnit } = layout;
  const warnings = [...layout.warnings, ...numbers.warnings, ...(order?.warnings() ?? [])];
  return { format, values, spots, untrackedSpots, spaceUnit, timeUnit, warnings };
}

/** A row with a cell too many or too few has its values under the wrong names. */
function checkShape({ line, cells }: Row, { names, delimiter }: Layout, place: string): void {
  const filled = cells.findLastIndex(Boolean) + 1;
  if (filled > names.length || cells.length < names.length) {
    const hint =
      filled > names.length && delimiter === "," ? " Decimal commas need semicolons or tabs between cells." : "";
    const size = counted(filled > names.length ? filled : cells.length, "cell");
    const cause = `${quoted(cells.join(delimiter === "\t" ? " " : delimiter))} has ${size}, but the table has ${counted(names.length, "column")}`;
    throw new InputError(`${place}:${line}`, `${cause}.${hint}`);
  }
  // Two stray quotation marks, such as ditto marks, make one cell of the rows between them.
  if (cells.some((cell) => cell.includes("\n") && cell.split(delimiter).length >= names.length)) {
    throw new InputError(`${place}:${line}`, "a quotation mark opens here and takes in the rows below. Remove it.");
  }
}

function trackOf({ line, cells }: Row, { track, trackPrefix, frame, time }: Layout, place: string): string | undefined {
  if (track === undefined) return "1";
  const cell = cells[track];
  if (!cell && frame === undefined && time === undefined) {
    throw new InputError(
      `${place}:${line}`,
      "the track is empty, and without frames the row cannot be placed. Fill it in.",
    );
  }
  if (cell.length > 2 && /^((grand )?totals?|sum|mean|average):?$/i.test(cell)) {
    throw new InputError(`${place}:${line}`, `${quoted(cell)} marks a summary, not a track. Remove the row.`);
  }
  const name = trackName(cell);
  return name === undefined || trackPrefix === undefined ? name : `${cells[trackPrefix].toLowerCase()}-${name}`;
}

function countFromZero(indices: Float64Array): void {
  const least = indices.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  for (let i = 0; i < indices.length; i++) indices[i] -= least;
}

/** Without frames, a track's rows are taken as consecutive. This watches for signs that they are not. */
class RowOrder {
  private track: string | undefined;
  private line = 0;
  private skippedLine: number | undefined;
  private resumedLine: number | undefined;

  see(track: string, line: number, isKnown: boolean): void {
    if (track === this.track && line > this.line + 1) this.skippedLine ??= this.line + 1;
    if (track !== this.track && isKnown) this.resumedLine ??= line;
    this.track = track;
    this.line = line;
  }

  warnings(): string[] {
    const doubts = [
      this.skippedLine && `empty rows were skipped inside a track, first on line ${this.skippedLine}`,
      this.resumedLine && `a track resumes after another, first on line ${this.resumedLine}`,
    ];
    const remedy = "Its rows were joined as consecutive frames; if they are not, add a frame column.";
    return doubts.filter(Boolean).map((doubt) => `${doubt}. ${remedy}`);
  }
}
