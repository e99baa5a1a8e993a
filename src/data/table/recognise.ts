import { InputError } from "../../errors.js";
import { bareColumn } from "../formats/bare-column.js";
import { earlyKymoButler } from "../formats/kymobutler-csv.js";
import { isNumber } from "../numbers.js";
import type { ReadOptions } from "../options.js";
import type { TextFile } from "../text-file.js";
import { listed, setting } from "../wording.js";
import { asHeader, type Header } from "./columns.js";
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
  let best: { reading: Reading; header: Header; score: number } | undefined;
  for (const reading of readings) {
    for (const row of reading.rows) {
      if (isNumeric(row) && row.cells[0] !== "") continue;
      const header = asHeader(row, options.columns);
      if (header.matches.size === 0) continue;
      const score = header.matches.size + (header.format.tracked ? 10 : 0) - (row.cells.some(isNumber) ? 0.5 : 0);
      if (score > (best?.score ?? 0)) best = { reading, header, score };
    }
  }
  if (!best) return undefined;
  const { reading, header } = best;
  // `frame,value` says which column is which no better than an index does, and `time: 12` is a note.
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
  // The right delimiter leaves the most rows with numbers in them. A comma that only splits `1,5` ties, and loses.
  const numbered = ({ rows }: Reading) => rows.filter(({ cells }) => cells.some(isNumber)).length;
  const most = Math.max(...readings.map(numbered));
  const likely = readings.filter((reading) => numbered(reading) >= most - 2).sort((a, b) => rank(a) - rank(b));
  const splits = likely.filter((reading) => 2 * numbered(reading) > most);

  if (!options.columns || Object.keys(options.columns).length === 0) {
    for (const { rows, delimiter } of splits) {
      const layout =
        (options.axis ?? "x") === "x" || options.axis === "principal" ? earlyKymoButler(rows, delimiter) : undefined;
      const found = layout ?? bareColumn(rows, delimiter, place, options);
      if (found) return found;
    }
  }
  const { rows, delimiter } = splits[0] ?? readings[0];
  const start = rows.findIndex(({ cells }, i) => cells.some(isNumber) && (i > 0 || cells[0] !== ""));
  if (start < 0) throw new InputError(place, "this is not a table of tracks: no row near its top has numbers.");
  const first = rows[start];
  const above = rows[start - 1];
  const top =
    above?.cells.length === first.cells.length ? above : { line: first.line, cells: first.cells.map(() => "") };
  if (options.columns) return layoutOf(asHeader(top, options.columns), rows.slice(start), delimiter, place, options);

  const cause = top === above ? `none of the columns ${listed(top.cells)} is x or dx` : "the table has no header";
  const remedy = `Give the columns by name or number with ${setting("columns", "track=1,frame=2,x=3")}.`;
  throw new InputError(`${place}:${top.line}`, `${cause}. ${remedy}`);
}

/** A delimiter that splits the last row is tried before one that does not, and a comma after any other that does. */
function rank({ delimiter, rows }: Reading): number {
  if ((rows.at(-1)?.cells.length ?? 0) < 2) return 2;
  return delimiter === "," ? 1 : 0;
}

function isNumeric({ cells }: Row): boolean {
  return cells.every((cell) => !cell || isNumber(cell));
}

function widthOf({ cells }: Row): number {
  return cells.filter(Boolean).length;
}
