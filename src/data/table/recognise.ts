import { InputError } from "../../common/errors.js";
import { bareColumn, mayHaveDecimalCommas } from "../formats/bare-column.js";
import { earlyKymoButler } from "../formats/kymobutler-csv.js";
import type { ReadOptions } from "../options.js";
import { isNumber } from "../text/numbers.js";
import type { TextFile } from "../text/text-file.js";
import { listed, setting } from "../wording.js";
import { asHeader } from "./columns.js";
import { type Layout, layoutOf } from "./layout.js";
import { type Block, blocksOf, type Row, sampleRows } from "./rows.js";

/** The top of a file, split at one of the delimiters that it may have. */
interface Reading {
  readonly delimiter: string;
  readonly rows: readonly Row[];
}

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1 << 18;

/** Finds a table's delimiter, header and format from its first lines, and returns the rows of data among them. */
export async function recognise(file: TextFile, options: ReadOptions): Promise<{ layout: Layout; sample: Row[] }> {
  const readings = await readingsOf(await topOf(file));
  const layout = byHeader(readings, file.place, options) ?? withoutHeader(readings, file.place, options);
  const rows = readings.find(({ delimiter }) => delimiter === layout.delimiter)?.rows ?? [];
  return { layout, sample: rows.filter(({ line }) => line >= layout.firstLine) };
}

async function topOf(file: TextFile): Promise<Block> {
  let [first, text, lines] = [1, "", 0];
  for await (const block of blocksOf(file)) {
    if (!text) first = block.line;
    if (!text && !block.text.trim()) continue;
    for (const line of block.text.slice(0, -1).split("\n")) {
      text += `${line}\n`;
      if (line.trim()) lines++;
      if (lines === SAMPLE_LINES || text.length > SAMPLE_CHARACTERS) return { line: first, text };
    }
  }
  return { line: first, text };
}

/** The tab comes first and always: where there is none it reads each line as one cell, decimal commas and all. */
async function readingsOf(top: Block): Promise<Reading[]> {
  const delimiters = ["\t", ...[";", ",", "|", " "].filter((delimiter) => top.text.includes(delimiter))];
  const readings = await Promise.all(
    delimiters.map(async (delimiter) => ({ delimiter, rows: await sampleRows(top, delimiter) })),
  );
  // Spaces also occur in titles and names: they delimit only where they part the numbers of the last row.
  const partsNumbers = (cells: readonly string[] = []) =>
    cells.filter(isNumber).length > 1 && !cells.some((cell) => /^[,;|]|[,;|]$/.test(cell));
  return readings.filter(({ delimiter, rows }) => delimiter !== " " || partsNumbers(rows.at(-1)?.cells));
}

/** The header is the row that names the most roles. A title may name one by chance, but no more than the header. */
function byHeader(readings: readonly Reading[], place: string, options: ReadOptions): Layout | undefined {
  // A column given by its number must not make a header of a row of data that holds that number.
  const byName = Object.fromEntries(Object.entries(options.columns ?? {}).filter(([, name]) => !isNumber(name)));
  let best: { reading: Reading; row: Row; score: number } | undefined;
  for (const reading of readings) {
    for (const row of reading.rows) {
      if (isNumeric(row)) continue;
      const header = asHeader(row, byName);
      if (header.matches.size === 0) continue;
      const score = header.matches.size + (header.format.tracked ? 10 : 0) - (row.cells.some(isNumber) ? 0.5 : 0);
      if (score > (best?.score ?? 0)) best = { reading, row, score };
    }
  }
  if (!best) return undefined;
  const { reading } = best;
  const header = asHeader(best.row, options.columns);
  // `frame,value` is an indexed column, once the user has said what the values are.
  const namesValues = (["x", "y", "z", "dx"] as const).some((role) => header.matches.has(role));
  const isIndexed = header.headings.length === 2 && header.matches.has("frame") && options.values;
  if (!namesValues && !options.columns && isIndexed) return undefined;

  const stray = reading.rows.find(
    (row) => row.line < header.line && isNumeric(row) && widthOf(row) >= header.matches.size,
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
    if (options.axis !== "y" && options.axis !== "z") return layout;
    throw new InputError(place, `the file has one column of values, so ${setting("axis")} cannot be ${options.axis}.`);
  }

  const { rows, delimiter } = likely[0] ?? readings[0];
  // pandas names its columns `,0,1`.
  const start = rows.findIndex(({ cells }, i) => cells.some(isNumber) && (i > 0 || cells[0] !== ""));
  if (start < 0) throw new InputError(place, "this is not a table of tracks: no row near its top has numbers.");
  const [above, first] = [rows[start - 1], rows[start]];
  const hasNames = above?.cells.length === first.cells.length;
  const top = hasNames ? above : { line: first.line, cells: first.cells.map(() => "") };
  if (isNamed) return layoutOf(asHeader(top, options.columns), rows.slice(start), delimiter, place, options);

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
