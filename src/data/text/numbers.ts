import { InputError } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import { quoted, setting } from "../wording.js";

type Mark = NonNullable<ReadOptions["decimal"]>;

const PLAIN = {
  point: /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
};
/** `1,234` and `1.234` are each one number in London and another in Berlin. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Squares and sums of anything smaller stay finite. */
const LARGEST = 1e100;

/** Whether a trimmed cell is a number under either decimal mark. */
export function isNumber(cell: string): boolean {
  const text = withHyphen(cell);
  return PLAIN.point.test(text) || PLAIN.comma.test(text) || GROUPED.point.test(text) || GROUPED.comma.test(text);
}

/** Whether a cell stands where a number should: it must never pass for a title or a unit. */
export function isFailedNumber(cell: string): boolean {
  return /^(?:[+-]?(?:nan|inf|infinity|∞)|na|n\/a|null|none|#[a-z/0]+[!?]?)$/i.test(cell);
}

/** Whether a cell says that nothing was measured, as spreadsheets, R and pandas do. */
export function isMissing(cell: string): boolean {
  return cell === "" || /^(?:-?nan|na|<na>|#?n\/a)$/i.test(cell);
}

/** Reads the numbers of one file, holding it to one decimal mark. */
export class NumberReader {
  readonly warnings: string[] = [];
  private mark: Mark | undefined;

  constructor(
    private readonly place: string,
    private readonly given?: Mark,
  ) {
    this.mark = given;
  }

  /** Settles the decimal mark from a sample of cells, the most trusted first. */
  learn(cells: readonly string[], delimiter: string): void {
    if (this.mark) return;
    const marked = cells.map(withHyphen).filter((cell) => /[.,]/.test(cell) && isNumber(cell));
    const telling = marked.find((cell) => !EITHER_WAY.test(cell));
    if (telling) this.mark = markOf(telling);
    else if (delimiter === ";" && marked.length > 0) {
      // Semicolons come from countries that write both marks, so either reading needs saying.
      this.mark = markOf(marked[0]);
      this.warnings.push(
        `numbers such as ${quoted(marked[0])} were read with a decimal ${this.mark}. ` +
          `If it separates thousands, say so with ${setting("decimal", this.mark === "point" ? "comma" : "point")}.`,
      );
    }
  }

  /** @param column the column's name, for the error */
  read(cell: string, line: number, column: string): number {
    const value = this.mark === "point" && PLAIN.point.test(cell) ? Number(cell) : this.readOdd(cell, line, column);
    if (Math.abs(value) <= LARGEST) return value;
    throw this.error(cell, line, column, "is too large to be a measurement.");
  }

  /** NaN where the value is missing. */
  readOrGap(cell: string, line: number, column: string): number {
    return isMissing(cell) ? Number.NaN : this.read(cell, line, column);
  }

  /** For a column that no increment depends on: NaN for whatever is not plainly a number, and never an error. */
  readIfPlain(cell: string): number {
    const text = withHyphen(cell);
    const value = PLAIN[this.mark ?? "point"].test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    return Math.abs(value) <= LARGEST ? value : Number.NaN;
  }

  readFrame(cell: string, line: number, column: string): number {
    const frame = this.read(cell, line, column);
    if (Number.isInteger(frame) && Math.abs(frame) < 1e15) return frame;
    const remedy = `If the column holds times, name it as t with ${setting("columns", "t=NAME")}.`;
    throw this.error(cell, line, column, `is not a frame number. ${remedy}`);
  }

  private readOdd(cell: string, line: number, column: string): number {
    if (/^-?\d+$/.test(cell)) return Number(cell);
    const text = withHyphen(cell);
    if (!isNumber(text)) throw this.error(cell, line, column, "is not a number. Correct it, or remove the row.");
    const eitherWay = EITHER_WAY.test(text);
    if (!this.mark && /[.,]/.test(text) && !(eitherWay && text.includes(","))) this.mark = markOf(text);

    const mark = this.mark ?? "point";
    if (PLAIN[mark].test(text)) return Number(text.replace(",", "."));
    if (GROUPED[mark].test(text) && (this.given || !eitherWay)) {
      return Number(text.replace(mark === "point" ? /[^\d.-]/g : /[^\d,-]/g, "").replace(",", "."));
    }
    const cause = eitherWay
      ? `may have a decimal mark or a thousands separator. Say which mark is decimal with ${setting("decimal", "point|comma")}.`
      : `does not have a decimal ${mark}, as ${this.given ? `${setting("decimal")} says` : "the file's other numbers do"}.`;
    throw this.error(cell, line, column, cause);
  }

  private error(cell: string, line: number, column: string, cause: string): InputError {
    return new InputError(`${this.place}:${line}`, `${cell ? quoted(cell) : "the empty value"} in ${column} ${cause}`);
  }
}

function markOf(number: string): Mark {
  if (PLAIN.point.test(number)) return "point";
  return PLAIN.comma.test(number) || GROUPED.comma.test(number) ? "comma" : "point";
}

/** Word processors turn a minus into U+2212 or a dash. */
function withHyphen(cell: string): string {
  return cell.replace(/[−–]/g, "-");
}
