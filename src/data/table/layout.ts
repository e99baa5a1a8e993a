import { InputError } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import { isFailedNumber, isNumber } from "../text/numbers.js";
import { coordinatesOf, type Recording } from "../tracks/spots.js";
import { isUnit, unitOf } from "../units.js";
import { listed, quoted, setting } from "../wording.js";
import { assignColumns, type Header } from "./columns.js";
import { headingOf, type Role } from "./heading.js";
import type { Row } from "./rows.js";

/** Where a table keeps what. Columns count from 0. */
export interface Layout {
  readonly format: string;
  readonly delimiter: string;
  /** The line of the first row of data. */
  readonly firstLine: number;
  /** One for each column that a row must have. */
  readonly names: readonly string[];
  readonly values: Recording["values"];
  readonly track?: number;
  /** A column that is part of the track's name. */
  readonly trackPrefix?: number;
  readonly frame?: number;
  /** `frame` is a row index: its gaps count, but where it starts does not. */
  readonly isIndex?: boolean;
  readonly time?: number;
  readonly coordinates: readonly number[];
  readonly spaceUnit?: string;
  readonly timeUnit?: string;
  readonly warnings: readonly string[];
}

/** @param below the sampled rows under the header */
export function layoutOf(
  header: Header,
  below: readonly Row[],
  delimiter: string,
  place: string,
  options: ReadOptions,
): Layout {
  const { format, headings } = header;
  const at = `${place}:${header.line}`;
  const start = below.findIndex((row) => !continuesHeader(row, header));
  if (start < 0) throw new InputError(at, "there are no rows of data under this header.");
  const [more, data] = [below.slice(0, start), below.slice(start)];
  const columns = assignColumns(header, data, place, options.columns);
  const names = headings.map(({ text }) => text);
  const lacks = (role: string): InputError =>
    new InputError(
      at,
      `no column gives ${role} among ${listed(names.filter(Boolean))}. Name one with ${setting("columns", `${role}=NAME`)}.`,
    );

  const values = kindOfValues(columns, at, options);
  const wanted: Role[] = values === "increments" ? ["dx"] : coordinatesOf(options.axis);
  if (!columns.has(wanted[0])) throw lacks(wanted[0]);
  const coordinates = wanted.flatMap((role) => columns.get(role) ?? []);

  const track = columns.get("track");
  // Naming the times is how a user sets aside a frame column that does not count in ones.
  const frame = options.columns?.t && !options.columns.frame ? undefined : columns.get("frame");
  const stamps = columns.get("t");
  // Beside frames, times only tell the interval, and a clock time such as 12:03:41 need not stop the reading.
  const time =
    frame === undefined || (stamps !== undefined && isNumber(data[0].cells[stamps] ?? "")) ? stamps : undefined;
  const isTimed = frame !== undefined || time !== undefined;
  if (format.tracked && track === undefined) throw lacks("track");
  if (format.tracked && !isTimed) throw lacks("frame");

  const unitAt = (column: number): string | undefined =>
    headings[column].unit ??
    more
      .map(({ cells }) => cells[column] ?? "")
      .filter(isUnitCell)
      .map((cell) => unitOf(cell))[0];
  const unitColumn = headings.findIndex(({ key }) => key === format.unitColumn);
  const used = new Set(columns.values());
  const unused = names.flatMap((name, column) =>
    used.has(column) || !data.some(({ cells }) => cells[column]) ? [] : [name || `column ${column + 1}`],
  );
  return {
    format: format.name,
    delimiter,
    firstLine: data[0].line,
    names: names.slice(0, Math.max(widthOf(names, data), ...[...used].map((column) => column + 1))),
    values,
    track,
    frame,
    time,
    coordinates,
    spaceUnit: unitAt(coordinates[0]) ?? unitOf(data[0].cells[unitColumn]),
    timeUnit: time === undefined ? undefined : unitAt(time),
    warnings: doubtsAbout(unused, track !== undefined, isTimed),
  };
}

/** A header may end in empty cells: for a column with no name, or only because each line ends in a delimiter. */
function widthOf(names: readonly string[], data: readonly Row[]): number {
  const named = names.findLastIndex(Boolean) + 1;
  const isRegular = named > 1 && data.every(({ cells }) => cells.length === names.length);
  return isRegular ? Math.max(named, ...data.map(({ cells }) => cells.findLastIndex(Boolean) + 1)) : named;
}

/** A row of units, or one of TrackMate's rows of longer and shorter names. */
function continuesHeader({ cells }: Row, { format, headings, matches }: Header): boolean {
  if (cells.some((cell) => isNumber(cell) || isFailedNumber(cell))) return false;
  if (format.tracked || (cells.length > 1 && cells.every((cell) => cell === "-"))) return true;
  const repeatsName = (column: number) => headingOf(cells[column] ?? "").key === headings[column].key;
  return [...matches.values()].flat().some((column) => isUnitCell(cells[column] ?? "") || repeatsName(column));
}

function isUnitCell(cell: string): boolean {
  return /^[([]\D*[)\]]$/.test(cell) || isUnit(cell);
}

function kindOfValues(columns: ReadonlyMap<Role, number>, at: string, options: ReadOptions): Recording["values"] {
  const { values, axis = "x", columns: named = {} } = options;
  const hasPositions = coordinatesOf(axis).some((role) => columns.has(role));
  const namesIncrements = named.dx !== undefined && named.x === undefined;
  const told = columns.has("dx") && (namesIncrements || !hasPositions) ? "increments" : "positions";
  const kind = values ?? told;
  if (!hasPositions && !columns.has("dx")) return kind;
  if (kind !== told && !(kind === "increments" ? columns.has("dx") : hasPositions)) {
    const remedy = `If they are ${kind}, name the column with ${setting("columns", `${kind === "positions" ? "x" : "dx"}=NAME`)}.`;
    throw new InputError(at, `the header gives ${told}, but ${setting("values")} says ${kind}. ${remedy}`);
  }
  if (kind === "increments" && axis !== "x") {
    const remedy = `Choose their column with ${setting("columns", "dx=NAME")}.`;
    throw new InputError(at, `the file gives increments, so ${setting("axis")} cannot be ${axis}. ${remedy}`);
  }
  return kind;
}

/** A track or frame column under an unknown name would otherwise turn into false increments unseen. */
function doubtsAbout(unused: readonly string[], hasTrack: boolean, isTimed: boolean): string[] {
  if (unused.length === 0 || (hasTrack && isTimed)) return [];
  const reading = [!hasTrack && "one track", !isTimed && "consecutive frames"].filter(Boolean).join(" of ");
  const roles = [!hasTrack && "track", !isTimed && "frame"].filter(Boolean);
  const suspects = unused.length === 1 ? quoted(unused[0]) : `one of ${listed(unused)}`;
  return [
    `the rows were read as ${reading}. If ${suspects} gives the ${roles.join(" or ")}, ` +
      `name it with ${setting("columns", `${roles[0]}=NAME`)}.`,
  ];
}
