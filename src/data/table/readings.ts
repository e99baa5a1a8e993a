import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import { isNumber } from "../text/numbers.js";
import type { TextFile } from "../text/text-file.js";
import { type Block, blocksOf, type Row, sampleRows } from "./rows.js";

/** The top of a file, split at one of the delimiters that it may have. */
export interface Reading {
  readonly delimiter: string;
  readonly rows: readonly Row[];
}

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1 << 18;

/** The tab comes first and always: where there is none it reads each line as one cell, decimal commas and all. */
export async function readingsOf(file: TextFile, { mayBeWords = false } = {}): Promise<Reading[]> {
  const top = await topOf(file);
  const delimiters = ["\t", ...[";", ",", "|", " "].filter((delimiter) => top.text.includes(delimiter))];
  const readings = delimiters.map((delimiter) => ({ delimiter, rows: sampleRows(top, delimiter) }));
  // Spaces also occur in titles and names: they delimit only where they part the numbers of the last row.
  const partsNumbers = (cells: readonly string[] = []) =>
    cells.filter(isNumber).length > 1 && !cells.some((cell) => /^[,;|]|[,;|]$/.test(cell));
  const likely = readings.filter(
    ({ delimiter, rows }) => delimiter !== " " || mayBeWords || partsNumbers(rows.at(-1)?.cells),
  );
  const wide = likely.flatMap(({ rows }) => rows).find(({ cells }) => cells.length > LIMITS.tableColumns);
  if (!wide) return likely;
  const cause = `this row is past the limit of ${grouped(LIMITS.tableColumns)} columns.`;
  throw new InputError(`${file.place}:${wide.line}`, `${cause} Give each spot a row of its own.`);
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
