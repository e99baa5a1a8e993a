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
  const likely = readings.filter(
    (reading) => reading.delimiter !== " " || mayBeWords || spacesPart(reading, readings[0]),
  );
  const wide = likely.flatMap(({ rows }) => rows).find(({ cells }) => cells.length > LIMITS.tableColumns);
  if (!wide) return likely;
  const cause = `this row is past the limit of ${grouped(LIMITS.tableColumns)} columns.`;
  throw new InputError(`${file.place}:${wide.line}`, `${cause} Give each spot a row of its own.`);
}

/** Spaces also occur in titles and headings: they delimit only where they part numbers, and tabs do not do it alone. */
function spacesPart(bySpaces: Reading, byTabs: Reading): boolean {
  const [words, cells] = [bySpaces, byTabs].map(({ rows }) => rows.at(-1)?.cells.filter(Boolean) ?? []);
  if (words.filter(isNumber).length < 2 || words.some((word) => /^[,;|]|[,;|]$/.test(word))) return false;
  if (cells.length < 2 || cells.some((cell) => !isNumber(cell) && cell.split(/ +/).every(isNumber))) return true;
  const texts = byTabs.rows.filter((row) => !row.cells.some(isNumber));
  return texts.length > 0 && texts.every((row) => row.cells.length < cells.length);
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
