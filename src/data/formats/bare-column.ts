import { InputError } from "../../errors.js";
import { isFailedNumber, isNumber } from "../numbers.js";
import type { ReadOptions } from "../options.js";
import { headingOf } from "../table/heading.js";
import type { Layout } from "../table/layout.js";
import type { Row } from "../table/rows.js";
import { quoted, setting } from "../wording.js";

/** One column of numbers, alone or beside a row index as pandas and R save it. Undefined for any other table. */
export function bareColumn(
  rows: readonly Row[],
  delimiter: string,
  place: string,
  options: ReadOptions,
): Layout | undefined {
  const start = rows.findIndex(({ cells }) => (isNumber(cells[0]) || isFailedNumber(cells[0])) && isData(cells));
  if (start < 0) return undefined;
  const [above, data] = [rows.slice(0, start), rows.slice(start)];
  const width = data.slice(0, 5).reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  if (width > 2 || (width === 2 && !isIndex(data))) return undefined;

  const header = above.at(-1);
  const at = `${place}:${data[0].line}`;
  if (header && /^[+−-]?[.,]?\d/.test(header.cells[0]) && header.line === data[0].line - 1) {
    throw new InputError(
      `${place}:${header.line}`,
      `${quoted(header.cells.join(delimiter))} is neither a number nor a header.`,
    );
  }
  if (width === 2 && delimiter === "," && !header?.cells[1] && data.every(({ cells }) => /^\d+$/.test(cells[1]))) {
    if (options.decimal === "comma") return undefined;
    if (!options.decimal) {
      const cause = `${quoted(data[0].cells.join(","))} may be an index and a value, or one number with a decimal comma`;
      throw new InputError(at, `${cause}. Say which mark is decimal with ${setting("decimal", "point|comma")}.`);
    }
  }
  if (!options.values) {
    const remedy = `Give ${setting("values", "positions|increments")}.`;
    throw new InputError(at, `no header says whether these numbers are positions or increments. ${remedy}`);
  }
  if (options.axis === "y" || options.axis === "z") {
    throw new InputError(at, `the file has one column of values, so ${setting("axis")} cannot choose ${options.axis}.`);
  }
  return {
    format: width === 2 ? "indexed column" : "bare column",
    delimiter,
    firstLine: data[0].line,
    names: width === 2 ? ["index", "value"] : ["value"],
    values: options.values,
    ...(width === 2 && { frame: 0, isIndex: true }),
    coordinates: [width - 1],
    spaceUnit:
      header && /^[^()[\]]+[([].*[)\]]$/.test(header.cells[width - 1] ?? "")
        ? headingOf(header.cells[width - 1]).unit
        : undefined,
    warnings: width === 1 ? doubtsAboutHeader(header, data) : [],
  };
}

function isData(cells: readonly string[]): boolean {
  return cells.length === 1 || !cells[1] || isNumber(cells[1]) || isFailedNumber(cells[1]) || /^\d+$/.test(cells[0]);
}

/** Distinct whole numbers that mostly follow each other. A column of tracks repeats, and one of positions strays. */
function isIndex(data: readonly Row[]): boolean {
  const indices = data.filter(({ cells }) => isNumber(cells[0])).map(({ cells }) => Number(cells[0].replace(",", ".")));
  const distinct = new Set(indices);
  const followed = indices.filter((index) => distinct.has(index + 1)).length;
  return indices.every(Number.isInteger) && distinct.size === indices.length && 2 * followed >= indices.length - 1;
}

function doubtsAboutHeader(header: Row | undefined, data: readonly Row[]): string[] {
  const remedy = "A header x or dx above the first value settles it.";
  if (header && /(^|[\s~<>≈=])-?\d+([.,]\d+)?$/.test(header.cells[0]) && header.line === data[0].line - 1) {
    return [`${quoted(header.cells[0])} on line ${header.line} was read as a title, not as a value. ${remedy}`];
  }
  if (!header && data[0].cells[0] === "0" && data.slice(1).every(({ cells }) => /[.,]/.test(cells[0]))) {
    return [`the 0 on line ${data[0].line} was read as a value, but pandas writes 0 as a header. ${remedy}`];
  }
  return [];
}
