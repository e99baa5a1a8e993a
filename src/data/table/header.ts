import { COLUMN_ROLES, type ReadOptions } from "../options.js";
import { isFailedNumber, isNumber } from "../text/numbers.js";
import { isUnit, secondsIn } from "../units.js";
import { type Heading, headingOf, isAmong, type Name, type Role, type TableFormat } from "./heading.js";
import type { Row } from "./rows.js";
import { sideBySide, type TrackColumns } from "./side-by-side.js";

/** A row, read as if it were the header. */
export interface Header {
  readonly line: number;
  readonly format: TableFormat;
  readonly headings: readonly Heading[];
  /** The columns that answer to each role. */
  readonly matches: ReadonlyMap<Role, readonly number[]>;
  /** Where the headings come again for each track. */
  readonly sideBySide?: readonly TrackColumns[];
}

/** @param formats the last has no signature, and takes any header */
export function asHeader(
  { line, cells }: Row,
  formats: readonly TableFormat[],
  named: ReadOptions["columns"] = {},
): Header {
  const headings = cells.map(headingOf);
  const has = (names?: readonly Name[]): boolean => headings.some((heading) => isAmong(heading, names));
  const format =
    formats.find(({ signature, never }) => signature.every((one) => has([one])) && !has(never)) ?? formats[0];
  const matches = new Map<Role, number[]>();
  for (const role of COLUMN_ROLES) {
    const found = named[role] === undefined ? [] : columnsNamed(named[role], headings);
    if (found.length > 0) matches.set(role, found);
  }
  const taken = new Set([...matches.values()].flat());
  const roleOf = (heading: Heading): Role | undefined => {
    const usual = COLUMN_ROLES.find((role) => isAmong(heading, format.columns[role]));
    // `Time [s]` holds times even in a format whose `Time` counts frames.
    const role = usual === "frame" && secondsIn(heading.unit) ? "t" : usual;
    return role && named[role] === undefined ? role : undefined;
  };
  for (const [column, heading] of headings.entries()) {
    const role = taken.has(column) ? undefined : roleOf(heading);
    if (role && !matches.get(role)?.push(column)) matches.set(role, [column]);
  }
  for (const role of COLUMN_ROLES) {
    if (matches.has(role) || named[role] !== undefined || (role === "t" && matches.has("frame"))) continue;
    const column = headings.findIndex((heading, i) => !taken.has(i) && isAmong(heading, format.otherwise?.[role]));
    if (column >= 0) matches.set(role, [column]);
  }

  const isNamed = (role: Role): boolean => named[role] !== undefined;
  const namedAt = (column: number): Role | undefined =>
    COLUMN_ROLES.find((role) => isNamed(role) && matches.get(role)?.includes(column));
  const tracks = isNamed("x") || isNamed("dx") ? undefined : sideBySide(cells, (stem, i) => namedAt(i) ?? roleOf(stem));
  return { line, format, headings, matches, sideBySide: tracks };
}

/** The roles that a header gives a column. */
export function rolesOf({ matches, sideBySide }: Header): Set<Role> {
  return new Set([...matches.keys(), ...(sideBySide?.[0].columns.keys() ?? [])]);
}

/** A row of units, or one of TrackMate's rows of longer and shorter names. */
export function continuesHeader({ cells }: Row, { format, headings, matches, sideBySide = [] }: Header): boolean {
  if (cells.some((cell) => isNumber(cell) || isFailedNumber(cell))) return false;
  const filled = cells.filter(Boolean);
  if (format.tracked || (filled.length > 1 && filled.every((cell) => cell === "-"))) return true;
  const repeatsName = (column: number) => headingOf(cells[column] ?? "").key === headings[column].key;
  const columns = [...matches.values(), ...sideBySide.map((track) => [...track.columns.values()])].flat();
  return columns.some((column) => isUnitCell(cells[column] ?? "") || repeatsName(column));
}

export function isUnitCell(cell: string): boolean {
  return /^[([]\D*[)\]]$/.test(cell) || isUnit(cell);
}

export function columnsNamed(name: string, headings: readonly Heading[]): number[] {
  const wanted = headingOf(name);
  const tests = [
    ({ text }: Heading) => text.normalize() === name.normalize(),
    ({ text }: Heading) => text.toLowerCase() === name.toLowerCase(),
    ({ key, unit }: Heading) => /^[a-z]/i.test(name) && key === wanted.key && (!wanted.unit || unit === wanted.unit),
  ];
  const test = tests.find((one) => headings.some(one));
  return test ? headings.flatMap((heading, column) => (test(heading) ? [column] : [])) : [];
}
