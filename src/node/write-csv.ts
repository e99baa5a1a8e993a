import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { format } from "fast-csv";
import { type Cell, cellText } from "../common/csv.js";

/**
 * Writes rows as they are made, so that a table of any length takes no memory. Leaves standard output open.
 *
 * @internal left out of the declarations, which must compile in a project that lacks Node's types
 */
export async function writeCsv(
  out: NodeJS.WritableStream,
  rows: Iterable<readonly Cell[]> | AsyncIterable<readonly Cell[]>,
): Promise<void> {
  const formatter = format<Cell[], string[]>({
    includeEndRowDelimiter: true,
    transform: (row: Cell[]) => row.map(cellText),
  });
  await pipeline(Readable.from(rows), formatter, inBlocks, out, { end: out !== process.stdout });
}

/** The formatter emits a buffer a row, and a system call a row would cost more than the formatting. */
async function* inBlocks(rows: AsyncIterable<Buffer | string>): AsyncGenerator<string> {
  let block = "";
  for await (const row of rows) {
    block += row;
    if (block.length < 65_536) continue;
    yield block;
    block = "";
  }
  if (block) yield block;
}
