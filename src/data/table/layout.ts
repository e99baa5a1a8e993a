import { InputError } from "../../common/errors.js";
import { NoIncrements } from "../no-increments.js";
import type { ReadOptions } from "../options.js";
import { isNumber } from "../text/numbers.js";
import { COORDINATES, coordinatesOf, type Recording } from "../tracks/spots.js";
import { unitOf } from "../units.js";
import { listed, quoted, setting } from "../wording.js";
import { assignColumns, trackPartsOf } from "./columns.js";
import { continuesHeader, type Header, isUnitCell } from "./header.js";
import { isAmong, type Name, type Role } from "./heading.js";
import { type LabelColumn, labelColumns } from "./labels.js";
import type { Row } from "./rows.js";
import type { TrackColumns } from "./side-by-side.js";

/** The columns of one spot. They count from 0. */
export interface SpotColumns {
  /** The name of the track, where tracks stand side by side. */
  readonly name?: string;
  readonly track?: number;
  /** A column that is part of the track's name. */
  readonly trackPrefix?: number;
  /** The columns that name the track together, where the user gave several. `track` is the last. */
  readonly trackParts?: readonly number[];
  readonly frame?: number;
  readonly time?: number;
  /** x, y and z, or the increment alone. */
  readonly coordinates: readonly (number | undefined)[];
  /** The first of them that the axis needs. */
  readonly value: number;
}

/** Where a table keeps what. */
export interface Layout {
  readonly format: string;
  readonly header?: Header;
  readonly delimiter: string;
  /** The line of the first row of data. */
  readonly firstLine: number;
  /** One for each column that a row must have. */
  readonly names: readonly string[];
  readonly values: Recording["values"];
  /** The spots of one row: one, unless tracks stand side by side. */
  readonly spots: readonly SpotColumns[];
  readonly labels?: readonly LabelColumn[];
  /** A column that is 0 for a track that the user hid. */
  readonly visible?: number;
  /** The format's `filledColumn` and `parentColumn`. */
  readonly filled?: number;
  readonly parent?: number;
  /** The columns that hold something, and are not read. */
  readonly unused?: readonly number[];
  /** `frame` is a row index: its gaps count, but where it starts does not. */
  readonly isIndex?: boolean;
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
  if (start < 0) throw new NoIncrements(at, "there are no rows of data under this header.");
  const [more, data] = [below.slice(0, start), below.slice(start)];
  const tracks = tracksSideBySide(header, data);
  // A label such as `cell` parts the tracks as it is, and still says which movie they are in.
  const isLabel = (column: number): boolean => labelColumns(header, new Map()).some((one) => one.column === column);
  const given = tracks ? undefined : trackPartsOf(header, place, options.columns?.track);
  const trackParts = given?.every(isLabel) ? given : given?.filter((column) => !isLabel(column));
  const guessed = tracks || options.columns?.track ? undefined : likelyTrack(header, data);
  const roles = tracks?.map(({ columns }) => columns) ?? [
    assignColumns(header, data, place, options.columns, trackParts?.at(-1) ?? guessed),
  ];
  const values = kindOfValues(roles[0], at, options);
  const spots = roles.map((columns, i) => ({
    name: tracks?.[i].name,
    trackParts,
    ...spotColumns(columns, values, header, data, at, options),
  }));

  const named = tracks ? [...header.matches].filter(([role]) => role === "group" || role === "replicate") : [];
  const labels = labelColumns(header, new Map([...roles[0], ...named.map(([role, [one]]) => [role, one] as const)]));
  const names = headings.map(({ text }) => text);
  const used = new Set([...roles.flatMap((columns) => [...columns.values()]), ...(trackParts ?? [])]);
  const unused = [...names.keys()].filter(
    (column) =>
      !used.has(column) && !labels.some((one) => one.column === column) && data.some(({ cells }) => cells[column]),
  );
  const [{ value, time }] = spots;
  const columnOf = (name?: Name): number | undefined => {
    const column = name ? headings.findIndex((heading) => isAmong(heading, [name])) : -1;
    return column < 0 ? undefined : column;
  };
  const unitAt = (column: number): string | undefined =>
    headings[column].unit ?? unitOf(more.map(({ cells }) => cells[column] ?? "").find(isUnitCell));
  return {
    format: tracks && !format.section ? `${format.name}, tracks side by side` : format.name,
    header,
    delimiter,
    firstLine: data[0].line,
    names: names.slice(0, Math.max(widthOf(names, data), ...[...used].map((column) => column + 1))),
    values,
    spots,
    labels,
    visible: columnOf("trackvisible"),
    filled: columnOf(format.filledColumn),
    parent: columnOf(format.parentColumn),
    unused,
    spaceUnit: tracks?.[0].unit ?? unitAt(value) ?? unitOf(data[0].cells[columnOf(format.unitColumn) ?? -1]),
    timeUnit: time === undefined ? undefined : unitAt(time),
    warnings:
      guessed === undefined ? [] : [`the column ${quoted(names[guessed])} was taken as the track. ${NOT_THE_TRACK}`],
  };
}

const NOT_THE_TRACK = `If it only numbers the spots in each frame, they must be linked first. Name the track with ${setting("columns", "track=NAME")}.`;

/** In a table with frames and no track, a column such as `ID` or `Object #`, unless it only numbers the rows. */
function likelyTrack({ headings, matches, format }: Header, data: readonly Row[]): number | undefined {
  const [clock] = matches.get("frame") ?? matches.get("t") ?? [];
  if (format.tracked || matches.has("track") || clock === undefined) return undefined;
  const taken = [...matches.values()].flat();
  const column = headings.findIndex(({ key }, i) => /^(id|object|objectid)$/.test(key) && !taken.includes(i));
  const distinct = (one: number): number => new Set(data.map(({ cells }) => cells[one])).size;
  return column >= 0 && (distinct(column) < data.length || 2 * distinct(clock) <= data.length) ? column : undefined;
}

/** A column that was only saved twice is not two tracks. */
function tracksSideBySide({ sideBySide: tracks }: Header, data: readonly Row[]): readonly TrackColumns[] | undefined {
  if (!tracks || tracks.some(({ isNumbered }) => isNumbered)) return tracks;
  const columns = tracks.map((track) => track.columns.get("x") ?? track.columns.get("dx") ?? 0);
  return data.some(({ cells }) => columns.some((column) => cells[column] !== cells[columns[0]])) ? tracks : undefined;
}

function spotColumns(
  columns: ReadonlyMap<Role, number>,
  values: Recording["values"],
  { format, headings }: Header,
  data: readonly Row[],
  at: string,
  options: ReadOptions,
): SpotColumns {
  const need = (role: Role): number => {
    const column = columns.get(role);
    if (column !== undefined) return column;
    const among = listed(headings.map(({ text }) => text).filter(Boolean));
    throw new InputError(
      at,
      `no column gives ${role} among ${among}. Name one with ${setting("columns", `${role}=NAME`)}.`,
    );
  };
  const [value] = values === "increments" ? [need("dx")] : coordinatesOf(options.axis).required.map(need);
  const coordinates = values === "increments" ? [value] : COORDINATES.map((role) => columns.get(role));

  // Naming the times is how a user sets aside a frame column that does not count in ones.
  const frame = options.columns?.t && !options.columns.frame ? undefined : columns.get("frame");
  const stamps = columns.get("t");
  // Beside frames, times only tell the interval, and a clock time such as 12:03:41 need not stop the reading.
  const time =
    frame === undefined || (stamps !== undefined && isNumber(data[0].cells[stamps] ?? "")) ? stamps : undefined;
  const track = format.tracked ? need("track") : columns.get("track");
  if (format.tracked && time === undefined) need("frame");
  return { track, frame, time, coordinates, value };
}

/** A header may end in empty cells: for a column with no name, or only because each line ends in a delimiter. */
function widthOf(names: readonly string[], data: readonly Row[]): number {
  const named = names.findLastIndex(Boolean) + 1;
  const isRegular = named > 1 && data.every(({ cells }) => cells.length === names.length);
  return isRegular ? Math.max(named, ...data.map(({ cells }) => cells.findLastIndex(Boolean) + 1)) : named;
}

function kindOfValues(columns: ReadonlyMap<Role, number>, at: string, options: ReadOptions): Recording["values"] {
  const { values, axis = "x", columns: named = {} } = options;
  const hasPositions = coordinatesOf(axis).used.some((role) => columns.has(role));
  const namesIncrements = named.dx !== undefined && named.x === undefined;
  const told = columns.has("dx") && (namesIncrements || !hasPositions) ? "increments" : "positions";
  const kind = values ?? told;
  if (!hasPositions && !columns.has("dx")) return kind;
  if (kind !== told && !(kind === "increments" ? columns.has("dx") : hasPositions)) {
    const remedy = `If they are ${kind}, name the column with ${setting("columns", `${kind === "positions" ? "x" : "dx"}=NAME`)}.`;
    throw new InputError(at, `the header gives ${told}, but ${setting("values")} says ${kind}. ${remedy}`);
  }
  if (kind === "increments" && axis !== "x" && axis !== "auto") {
    const remedy = `Choose their column with ${setting("columns", "dx=NAME")}.`;
    throw new InputError(at, `the file gives increments, so ${setting("axis")} cannot be ${axis}. ${remedy}`);
  }
  return kind;
}
