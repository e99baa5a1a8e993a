import { InputError } from "../../../common/errors.js";
import type { ReadOptions } from "../../options.js";
import { headingOf } from "../../table/heading.js";
import type { Layout } from "../../table/layout.js";
import type { Row } from "../../table/rows.js";
import { isFailedNumber, isNumber } from "../../text/numbers.js";
import { isUnit } from "../../units.js";
import { quoted, setting } from "../../wording.js";

/** One column of numbers, alone or beside a row index as pandas and R save it. Undefined for any other table. */
export function bareColumn(
  rows: readonly Row[],
  delimiter: string,
  place: string,
  options: ReadOptions,
): Layout | undefined {
  const start = rows.findIndex(isData);
  if (start < 0) return undefined;
  const header: Row | undefined = rows[start - 1];
  const data = rows.slice(start);
  const at = `${place}:${data[0].line}`;
  const width = Math.max(header?.cells[0] === "" ? widthOf(header) : 0, ...data.slice(0, 5).map(widthOf));
  if (width > 2) return undefined;

  if (width === 2 && delimiter === "," && mayHaveDecimalCommas(data)) {
    if (options.decimal === "comma") return undefined;
    const hasTwoNames = header !== undefined && widthOf(header) === 2;
    const isAmbiguous = hasTwoNames ? !isIndex(data) : isIndex(data) || ascends(data);
    if (isAmbiguous && !options.decimal) {
      throw new InputError(
        at,
        `${quoted(data[0].cells.join(","))} may be two columns, or one number with a decimal comma. Say which mark ` +
          `is decimal with ${setting("decimal", "point|comma")}, or name the columns with ${setting("columns")}.`,
      );
    }
  }
  if (width === 2 && !isIndex(data)) return undefined;

  const adjoining = header?.line === data[0].line - 1 ? header : undefined;
  if (adjoining && /^\P{L}*\p{Nd}\P{L}*$|^[+−-]?\d[\d.,]*\s*\S*$/u.test(adjoining.cells[0].slice(0, 200))) {
    throw new InputError(
      `${place}:${adjoining.line}`,
      `${quoted(adjoining.cells[0])} is neither a number nor a header.`,
    );
  }
  if (!options.values) {
    const remedy = `Give ${setting("values", "positions|increments")}.`;
    throw new InputError(at, `no header says whether these numbers are positions or increments. ${remedy}`);
  }
  const name = header?.cells[width - 1] ?? "";
  return {
    format: width === 2 ? "indexed column" : "bare column",
    delimiter,
    firstLine: data[0].line,
    names: Array.from({ length: width }, () => ""),
    values: options.values,
    spots: [{ frame: width === 2 ? 0 : undefined, coordinates: [width - 1], value: width - 1 }],
    isIndex: width === 2,
    spaceUnit: adjoining && isUnit(headingOf(name).unit ?? "") ? headingOf(name).unit : undefined,
    warnings: width === 1 ? doubtsAboutHeader(adjoining, data) : [],
  };
}

/** Whether rows that were split at commas could instead be single numbers such as `12,5`. */
export function mayHaveDecimalCommas(rows: readonly Row[]): boolean {
  return rows.filter(isData).every(({ cells }) => cells.length <= 2 && /^\d*(e[+-]?\d+)?$/i.test(cells[1] ?? ""));
}

function isData({ cells }: Row): boolean {
  return isNumber(cells[0]) || isFailedNumber(cells[0]);
}

function widthOf({ cells }: Row): number {
  return cells.findLastIndex(Boolean) + 1;
}

function firstColumn(data: readonly Row[]): number[] {
  return data.filter(({ cells }) => isNumber(cells[0])).map(({ cells }) => Number(cells[0].replace(",", ".")));
}

/** Distinct whole numbers that mostly follow each other. A column of tracks repeats, and one of positions strays. */
function isIndex(data: readonly Row[]): boolean {
  const indices = firstColumn(data);
  const distinct = new Set(indices);
  const followed = indices.filter((index) => distinct.has(index + 1)).length;
  return indices.every(Number.isInteger) && distinct.size === indices.length && 2 * followed >= indices.length - 1;
}

/** As a column of tracks, frames or times would. */
function ascends(data: readonly Row[]): boolean {
  return firstColumn(data).every((value, i, all) => value >= (all[i - 1] ?? 0));
}

function doubtsAboutHeader(header: Row | undefined, data: readonly Row[]): string[] {
  const remedy = "A header x or dx above the first value settles it.";
  if (header && /(^|[\s~<>≈=])-?\d+([.,]\d+)?$/.test(header.cells[0].slice(-200))) {
    return [`${quoted(header.cells[0])} on line ${header.line} was read as a title, not as a value. ${remedy}`];
  }
  if (!header && data[0].cells[0] === "0" && data.slice(1).every(({ cells }) => /[.,]/.test(cells[0]))) {
    return [`the 0 on line ${data[0].line} was read as a value, but pandas writes 0 as a header. ${remedy}`];
  }
  return [];
}
