// fast-csv's own entry needs Node's streams, which a page lacks. These two files of it need nothing.
import { FormatterOptions } from "@fast-csv/format/build/src/FormatterOptions.js";
import { FieldFormatter } from "@fast-csv/format/build/src/formatter/FieldFormatter.js";

/** `null` and a number that is not finite are written as a blank. */
export type Cell = string | number | null;

/** A table, header first. Its rows are made as they are written, so that a long one takes no memory. */
export type Rows = Iterable<readonly Cell[]> | AsyncIterable<readonly Cell[]>;

const fields = new FieldFormatter(new FormatterOptions());

/** A table's text, in blocks, since a system call a row would cost more than the formatting. */
export async function* csvBlocks(rows: Rows): AsyncGenerator<string> {
  let block = "";
  for await (const row of rows) {
    block += `${row.map((cell, i) => fields.format(cellText(cell), i, false)).join()}\n`;
    if (block.length < 65_536) continue;
    yield block;
    block = "";
  }
  if (block) yield block;
}

export async function csvBlob(rows: Rows): Promise<Blob> {
  const blocks: string[] = [];
  for await (const block of csvBlocks(rows)) blocks.push(block);
  return new Blob(blocks);
}

function cellText(cell: Cell): string {
  if (typeof cell === "string") return defused(cell);
  return cell !== null && Number.isFinite(cell) ? String(cell) : "";
}

/** A spreadsheet runs a cell that starts like a formula. A leading apostrophe keeps it text; a number needs none. */
export function defused(cell: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) ? `'${cell}` : cell;
}

/** The text that `defused` was given, so that a group such as `+dox` comes back from a table as it went in. */
export function restored(cell: string): string {
  return defused(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
