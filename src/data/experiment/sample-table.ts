// Finds the header and the rows of a sample sheet, however it was saved.

import { restored } from "../../common/csv.js";
import { InputError, suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import type { ByteSource } from "../files.js";
import type { ReadOptions } from "../options.js";
import { headingOf } from "../table/heading.js";
import { readingsOf } from "../table/readings.js";
import { type Row, rowsOf } from "../table/rows.js";
import { isNumber } from "../text/numbers.js";
import { openText, type TextFile } from "../text/text-file.js";
import { isZip, sheetsOf } from "../text/workbook.js";
import { secondsIn, unitOf } from "../units.js";
import { listed, quoted } from "../wording.js";

/** Each column, and the keys of the headings that give it. The first that is there wins. */
const COLUMNS = {
  file: ["file", "filename", "files", "filepath", "path"],
  group: ["group", "groupname", "condition", "treatment", "genotype"],
  replicate: ["replicate", "replicateid", "rep"],
  dt: ["dt", "frameinterval"],
  scale: ["scale"],
  origin_x: ["originx"],
  origin_y: ["originy"],
  sheet: ["sheet"],
} as const;

export type Column = keyof typeof COLUMNS;

const NAMES = Object.keys(COLUMNS) as Column[];

const TOO_LARGE =
  `a sample sheet is limited to ${grouped(LIMITS.sampleRows)} rows and ${LIMITS.sampleSheetBytes / 1e6} MB. ` +
  "It takes one row for each file of tracks. If this is itself a file of tracks, give it without --samples.";

/** The cell under each column, which is empty where the sheet lacks the column. */
export type SampleRow = Readonly<Record<Column, string>> & { readonly line: number };

export interface SampleTable {
  readonly place: string;
  readonly delimiter: string;
  readonly columns: ReadonlyMap<Column, number>;
  /** What the heading of `dt` gives, as in `dt (ms)`, or the row of units under it. */
  readonly timeUnit?: string;
  readonly rows: readonly SampleRow[];
  readonly warnings: readonly string[];
}

interface Header extends Row, Pick<SampleTable, "delimiter" | "columns"> {
  readonly text: TextFile;
}

export async function readSampleTable(file: ByteSource, options: ReadOptions): Promise<SampleTable> {
  const texts = (await isZip(file))
    ? await sheetsOf(file, options.decimal, LIMITS.sampleSheetBytes)
    : [await openText(file, options.encoding)];
  if (texts[0]?.bytes > LIMITS.sampleSheetBytes) throw new InputError(file.place, TOO_LARGE);
  const header = await findHeader(texts);
  if (!header || !isWhole(header)) {
    const found = header ? `This one has ${listed(header.cells.filter(Boolean))}.` : "No row near its top names them.";
    const place = header ? `${header.text.place}:${header.line}` : file.place;
    throw new InputError(place, `a sample sheet needs a header with the columns "file" and "group". ${found}`);
  }
  const { text, delimiter, columns, cells: names } = header;
  const at = (line: number): string => `${text.place}:${line}`;
  const headings = names.map(headingOf);
  for (const [name, column] of columns) {
    if (headings.filter(({ key }) => key === headings[column].key).length === 1) continue;
    throw new InputError(at(header.line), `two columns give ${name}. Remove one of them, or rename it.`);
  }

  const rows: SampleRow[] = [];
  let timeUnit = headings[columns.get("dt") ?? -1]?.unit;
  for await (const some of rowsOf(text, delimiter, header.line + 1)) {
    for (const { line, cells } of some) {
      if (!cells.some(Boolean) || cells[0].startsWith("#") || cells.join() === names.join()) continue;
      if (cells.findLastIndex(Boolean) >= names.length) {
        const remedy = "Put quotation marks around a name or a number that holds the delimiter.";
        throw new InputError(at(line), `this row has more cells than the header has columns. ${remedy}`);
      }
      const entries = NAMES.map((name) => [name, restored((cells[columns.get(name) ?? -1] ?? "").trim())]);
      const row: SampleRow = { line, ...Object.fromEntries(entries) };
      if (rows.length === 0 && givesUnits(row, cells))
        timeUnit ??= secondsIn(unitOf(row.dt)) ? unitOf(row.dt) : undefined;
      else if (rows.push(row) > LIMITS.sampleRows) throw new InputError(at(line), TOO_LARGE);
    }
  }
  if (rows.length === 0)
    throw new InputError(at(header.line), "there are no rows under this header. Add one for each file.");

  const used = new Set(columns.values());
  const warnings = names.flatMap((name, column) => {
    const hint = used.has(column) || !name ? "" : suggest(name, NAMES);
    const isSlip =
      hint.startsWith("Did you mean") && !NAMES.some((known) => columns.has(known) && hint.includes(known));
    return isSlip ? `the column ${quoted(name)} was not used. ${hint}` : [];
  });
  return { place: text.place, delimiter, columns, timeUnit, rows, warnings };
}

function isWhole({ columns }: Header): boolean {
  return columns.has("file") && columns.has("group");
}

/** A row of units has no numbers. Under `file` and `group` it has nothing, a dash, or a note in brackets. */
function givesUnits({ file, group }: SampleRow, cells: readonly string[]): boolean {
  return [file, group].every((cell) => /^([-–—]*|[([].*[)\]])$/.test(cell)) && !cells.some(isNumber);
}

/** The row that names the most columns, on any sheet and at any delimiter. */
async function findHeader(texts: readonly TextFile[]): Promise<Header | undefined> {
  let best: Header | undefined;
  for (const text of texts) {
    for (const { delimiter, rows } of await readingsOf(text, { mayBeWords: true })) {
      // Spaces would make `scale` of a heading such as `scale bar`, so they are the last resort.
      if (delimiter === " " && best && isWhole(best)) continue;
      for (const row of rows) {
        const keys = row.cells.map((cell) => headingOf(cell).key);
        const columns = new Map<Column, number>();
        for (const name of NAMES) {
          const key = COLUMNS[name].find((one) => keys.includes(one));
          if (key) columns.set(name, keys.indexOf(key));
        }
        if (columns.size > (best?.columns.size ?? 0)) best = { ...row, text, delimiter, columns };
      }
    }
  }
  return best;
}
