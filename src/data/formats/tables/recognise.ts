import { InputError } from "../../../common/errors.js";
import type { ReadOptions } from "../../options.js";
import { asHeader, rolesOf } from "../../table/header.js";
import { type Layout, layoutOf } from "../../table/layout.js";
import type { Recognised } from "../../table/read-table.js";
import { type Reading, readingsOf } from "../../table/readings.js";
import type { Row } from "../../table/rows.js";
import { isNumber } from "../../text/numbers.js";
import type { TextFile } from "../../text/text-file.js";
import { requireOnlyX } from "../../tracks/spots.js";
import { listed, setting } from "../../wording.js";
import { bareColumn, mayHaveDecimalCommas } from "./bare-column.js";
import { cellProfiler } from "./cellprofiler.js";
import { fiesta } from "./fiesta.js";
import { earlyKymoButler, kymoButlerCsv } from "./kymobutler-csv.js";
import { mTrack2 } from "./mtrack2.js";
import { plain } from "./plain.js";
import { pylake, withPylakeHeadings } from "./pylake.js";
import { btrack, imaris, manualTracking, mosaic, mTrackJPoints, trackMateCsv, trackpy } from "./trackers.js";

const FORMATS = [
  trackMateCsv,
  imaris,
  mosaic,
  manualTracking,
  trackpy,
  kymoButlerCsv,
  mTrackJPoints,
  mTrack2,
  pylake,
  btrack,
  cellProfiler,
  fiesta,
  plain,
];

/** Finds a table's delimiter, header and format from its first lines, and returns the rows of data among them. */
export async function recognise(file: TextFile, options: ReadOptions): Promise<Recognised> {
  const readings = await readingsOf(file);
  const layout = byHeader(readings, file.place, options) ?? withoutHeader(readings, file.place, options);
  const rows = readings.find(({ delimiter }) => delimiter === layout.delimiter)?.rows ?? [];
  return { layout, sample: rows.filter(({ line }) => line >= layout.firstLine) };
}

/** The header is the row that names the most roles. A title may name one by chance, but no more than the header. */
function byHeader(readings: readonly Reading[], place: string, options: ReadOptions): Layout | undefined {
  // A column given by its number must not make a header of a row of data that holds that number.
  const byName = Object.fromEntries(
    Object.entries(options.columns ?? {}).filter(([, name]) => name && !isNumber(name)),
  );
  let best: { reading: Reading; row: Row; score: number } | undefined;
  for (const reading of readings) {
    for (const row of reading.delimiter === " " ? reading.rows.map(withPylakeHeadings) : reading.rows) {
      if (isNumeric(row)) continue;
      const header = asHeader(row, FORMATS, byName);
      const roles = rolesOf(header).size;
      if (roles === 0) continue;
      const score = roles + (header.format.tracked ? 10 : 0) - (row.cells.some(isNumber) ? 0.5 : 0);
      if (score > (best?.score ?? 0)) best = { reading, row, score };
    }
  }
  if (!best) return undefined;
  const { reading } = best;
  const header = asHeader(best.row, FORMATS, options.columns);
  // `frame,value` is an indexed column, once the user has said what the values are.
  const namesValues = (["x", "y", "z", "dx"] as const).some((role) => rolesOf(header).has(role));
  const isIndexed = header.headings.length === 2 && header.matches.has("frame") && options.values;
  if (!namesValues && !options.columns && isIndexed) return undefined;

  const stray = reading.rows.find(
    (row) => row.line < header.line && isNumeric(row) && widthOf(row) >= rolesOf(header).size,
  );
  if (stray) {
    const cause = `this row of numbers lies above the header on line ${header.line}. Keep one table in a file, header first.`;
    throw new InputError(`${place}:${stray.line}`, cause);
  }
  return layoutOf(
    header,
    reading.rows.filter(({ line }) => line > header.line),
    reading.delimiter,
    place,
    options,
  );
}

function withoutHeader(readings: readonly Reading[], place: string, options: ReadOptions): Layout {
  const likely = likelyReadings(readings, options);
  const isNamed = Object.keys(options.columns ?? {}).length > 0;
  for (const { rows, delimiter } of isNamed ? [] : likely) {
    const layout = earlyKymoButler(rows, delimiter) ?? bareColumn(rows, delimiter, place, options);
    if (!layout) continue;
    requireOnlyX(options.axis, place, "the file has one column of values");
    return layout;
  }

  const { rows, delimiter } = likely[0] ?? readings[0];
  // pandas names its columns `,0,1`.
  const start = rows.findIndex(({ cells }, i) => cells.some(isNumber) && (i > 0 || cells[0] !== ""));
  if (start < 0) throw new InputError(place, "this is not a table of tracks: no row near its top has numbers.");
  const [above, first] = [rows[start - 1], rows[start]];
  const hasNames = above?.cells.length === first.cells.length;
  const top = hasNames ? above : { line: first.line, cells: first.cells.map(() => "") };
  if (isNamed) return layoutOf(asHeader(top, FORMATS, options.columns), rows.slice(start), delimiter, place, options);

  const cause = hasNames ? `none of the columns ${listed(top.cells)} is x or dx` : "the table has no header";
  const remedy = `Give the columns by name or number with ${setting("columns", "track=1,frame=2,x=3")}.`;
  throw new InputError(`${place}:${top.line}`, `${cause}. ${remedy}`);
}

/** With no header to go by, the delimiter is the one that parts the rows into numbers. Only a comma leaves doubt. */
function likelyReadings(readings: readonly Reading[], { decimal }: ReadOptions): Reading[] {
  const [whole] = readings;
  const parts = ({ rows }: Reading) =>
    2 * rows.filter(({ cells }) => cells.length > 1 && cells.some(isNumber)).length >=
    Math.max(1, rows.filter(({ cells }) => cells.some(isNumber)).length);
  const other = readings.find((reading) => reading.delimiter !== "," && parts(reading));
  const comma = readings.find((reading) => reading.delimiter === "," && parts(reading));
  if (other || !comma) return [other ?? whole];
  return decimal !== "point" && mayHaveDecimalCommas(comma.rows) ? [comma, whole] : [comma];
}

function isNumeric({ cells }: Row): boolean {
  return cells.every((cell) => !cell || isNumber(cell));
}

function widthOf({ cells }: Row): number {
  return cells.filter(Boolean).length;
}
