import { InputError } from "../../common/errors.js";
import { countLineEnds, type TextFile } from "../text/text-file.js";
import { quoted } from "../wording.js";

export interface Row {
  /** Where the row starts, from 1. */
  readonly line: number;
  /** Trimmed, unless they span lines. A blank line has none. */
  readonly cells: readonly string[];
}

/** Whole lines, each with its line end. */
export interface Block {
  readonly line: number;
  readonly text: string;
}

const LONGEST_ROW = 1 << 20;

/** The file from line `from` on. */
export async function* blocksOf(file: TextFile, from = 1): AsyncGenerator<Block> {
  let [line, held] = [1, ""];
  for await (const piece of file.text()) {
    const end = piece.lastIndexOf("\n") + 1;
    let text = end > 0 ? held + piece.slice(0, end) : "";
    held = end > 0 ? piece.slice(end) : held + piece;
    for (; line < from && text; line++) text = text.slice(text.indexOf("\n") + 1);
    if (text) yield { line, text };
    line += countLineEnds(text);
    if (held.length > LONGEST_ROW) {
      throw new InputError(
        `${file.place}:${line}`,
        "this line is over 1 MB long. A table needs one row for each spot.",
      );
    }
  }
  if (held && line >= from) yield { line, text: `${held}\n` };
}

/** The rows from line `from` on, a block at a time: a promise for each row would cost more than its parsing. */
export async function* rowsOf(file: TextFile, delimiter: string, from: number): AsyncGenerator<Row[]> {
  // A block that does not parse may only have ended inside a quoted cell, so it is tried again with the next.
  let open: Block | undefined;
  for await (const next of blocksOf(file, from)) {
    if (!open && !next.text.trim()) continue;
    const block: Block = open ? { line: open.line, text: open.text + next.text } : next;
    const rows = parseBlock(block, delimiter);
    open = rows ? undefined : block;
    if (rows) yield rows;
    else if (block.text.length > LONGEST_ROW) break;
  }
  if (!open) return;
  const culprit = linesOf(open).find((line) => !parseBlock(line, delimiter)) ?? open;
  const start = quoted(culprit.text.trim());
  throw new InputError(`${file.place}:${culprit.line}`, `a quotation mark is unclosed or misplaced in ${start}.`);
}

/** The rows of a sample that may start with a title, where quotation marks follow no rule. */
export function sampleRows(sample: Block, delimiter: string): Row[] {
  const byLine = (line: Block) => parseBlock(line, delimiter) ?? { line: line.line, cells: [line.text.trim()] };
  return (parseBlock(sample, delimiter) ?? linesOf(sample).flatMap(byLine)).filter(({ cells }) => cells.some(Boolean));
}

/** Columns that are aligned with spaces, as NumPy and MATLAB save them, are parsed as if they had tabs. */
export function withSingleDelimiters(text: string, delimiter: string): [text: string, delimiter: string] {
  if (delimiter !== " ") return [text, delimiter];
  return [text.replace(/[ \t]+/g, "\t").replace(/^\t?(?:[#%]\t)?|\t$/gm, ""), "\t"];
}

/**
 * Undefined where the quotation marks do not pair. The dialect is that of fast-csv, which needs Node's streams: a mark
 * quotes a cell only at its start, and spaces may stand around a quoted cell.
 */
function parseBlock(block: Block, separator: string): Row[] | undefined {
  const [text, delimiter] = withSingleDelimiters(block.text, separator);
  const [ends, spaces] = [`\\n${delimiter}`, `[^\\S\\n${delimiter}]*`];
  const cell = new RegExp(`(?:${spaces}"([^"]*(?:""[^"]*)*)"${spaces}|(?!${spaces}")([^${ends}]*))[${ends}]`, "y");
  const rows: Row[] = [];
  for (let at = 0, line = block.line; at < text.length; line++) {
    const whole = text.slice(at, text.indexOf("\n", at));
    if (!whole.includes('"')) {
      const cells = whole.split(delimiter).map((one) => one.trim());
      rows.push({ line, cells: cells.length === 1 && !cells[0] ? [] : cells });
      at += whole.length + 1;
      continue;
    }
    const cells: string[] = [];
    rows.push({ line, cells });
    for (cell.lastIndex = at; cells.length === 0 || text[at - 1] !== "\n"; at = cell.lastIndex) {
      const match = cell.exec(text);
      if (!match) return undefined;
      const value = match[2] ?? match[1].replaceAll('""', '"');
      cells.push(value.includes("\n") ? value : value.trim());
      line += countLineEnds(value);
    }
  }
  return rows;
}

function linesOf({ line, text }: Block): Block[] {
  return text.split("\n").flatMap((one, i) => (one.trim() ? [{ line: line + i, text: `${one}\n` }] : []));
}
