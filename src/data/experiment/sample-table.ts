// Finds the header and the rows of a sample sheet, however it was saved.

import { InputError, suggest } from "../../common/errors.js";
import type { ByteSource } from "../files.js";
import type { ReadOptions } from "../options.js";
import { headingOf } from "../table/heading.js";
import { readingsOf } from "../table/readings.js";
import { type Row, rowsOf } from "../table/rows.js";
import { openText, type TextFile } from "../text/text-file.js";
import { isZip, sheetsOf } from "../text/workbook.js";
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

export interface SampleTable {
  readonly place: string;
  readonly delimiter: string;
  readonly columns: ReadonlyMap<Column, number>;
  /** What the heading of `dt` gives, as in `dt (ms)`. */
  readonly timeUnit?: string;
  readonly rows: readonly Row[];
  readonly warnings: readonly string[];
}

interface Header extends Row, Pick<SampleTable, "delimiter" | "columns"> {
  readonly text: TextFile;
}

export async function readSampleTable(file: ByteSource, options: ReadOptions): Promise<SampleTable> {
  const texts = (await isZip(file)) ? await sheetsOf(file, options.decimal) : [await openText(file, options.encoding)];
  const header = await findHeader(texts);
  if (!header?.columns.has("file") || !header.columns.has("group")) {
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

  const rows: Row[] = [];
  for await (const some of rowsOf(text, delimiter, header.line + 1)) {
    for (const row of some.filter(({ cells }) => cells.some(Boolean) && !cells[0].startsWith("#"))) {
      if (row.cells.findLastIndex(Boolean) >= names.length) {
        const remedy = "Put quotation marks around a name or a number that holds the delimiter.";
        throw new InputError(at(row.line), `this row has more cells than the header has columns. ${remedy}`);
      }
      if (row.cells.join() !== names.join()) rows.push(row);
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
  return { place: text.place, delimiter, columns, timeUnit: headings[columns.get("dt") ?? -1]?.unit, rows, warnings };
}

/** The row that names the most columns, on any sheet and at any delimiter. */
async function findHeader(texts: readonly TextFile[]): Promise<Header | undefined> {
  let best: Header | undefined;
  for (const text of texts) {
    for (const { delimiter, rows } of await readingsOf(text, { mayBeWords: true })) {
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
