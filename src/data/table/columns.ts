import { InputError, suggest } from "../../common/errors.js";
import { imaris } from "../formats/imaris.js";
import { kymoButlerCsv } from "../formats/kymobutler-csv.js";
import { manualTracking } from "../formats/manual-tracking.js";
import { mosaic } from "../formats/mosaic.js";
import { plain } from "../formats/plain.js";
import { trackMateCsv } from "../formats/trackmate-csv.js";
import { trackpy } from "../formats/trackpy.js";
import { COLUMN_ROLES, type ReadOptions } from "../options.js";
import { secondsIn } from "../units.js";
import { listed, printable, quoted, setting } from "../wording.js";
import { type Heading, headingOf, type Role, type TableFormat } from "./heading.js";
import type { Row } from "./rows.js";

const FORMATS = [trackMateCsv, imaris, mosaic, manualTracking, trackpy, kymoButlerCsv];

/** A row, read as if it were the header. */
export interface Header {
  readonly line: number;
  readonly format: TableFormat;
  readonly headings: readonly Heading[];
  /** The columns that answer to each role. */
  readonly matches: ReadonlyMap<Role, readonly number[]>;
}

export function asHeader({ line, cells }: Row, named: ReadOptions["columns"] = {}): Header {
  const headings = cells.map(headingOf);
  const format =
    FORMATS.find(({ signature }) => signature.every((key) => headings.some((h) => h.key === key))) ?? plain;
  const matches = new Map<Role, number[]>();
  for (const role of COLUMN_ROLES) {
    const found = named[role] === undefined ? [] : columnsNamed(named[role], headings);
    if (found.length > 0) matches.set(role, found);
  }
  const taken = new Set([...matches.values()].flat());
  for (const [column, { key, unit }] of headings.entries()) {
    const usual = COLUMN_ROLES.find((role) => format.columns[role]?.includes(key));
    // `Time [s]` holds times even in a format whose `Time` counts frames.
    const role = usual === "frame" && secondsIn(unit) ? "t" : usual;
    if (role && named[role] === undefined && !taken.has(column))
      matches.set(role, [...(matches.get(role) ?? []), column]);
  }
  return { line, format, headings, matches };
}

function columnsNamed(name: string, headings: readonly Heading[]): number[] {
  const wanted = headingOf(name);
  const tests = [
    ({ text }: Heading) => text.normalize() === name.normalize(),
    ({ text }: Heading) => text.toLowerCase() === name.toLowerCase(),
    ({ key, unit }: Heading) => /^[a-z]/i.test(name) && key === wanted.key && (!wanted.unit || unit === wanted.unit),
  ];
  const test = tests.find((one) => headings.some(one));
  return test ? headings.flatMap((heading, column) => (test(heading) ? [column] : [])) : [];
}

/** One column for each role that the header has. `named` may also give a column by its number, from 1. */
export function assignColumns(
  { line, headings, matches }: Header,
  data: readonly Row[],
  place: string,
  named: ReadOptions["columns"] = {},
): Map<Role, number> {
  const at = `${place}:${line}`;
  const assigned = new Map<Role, number>();
  for (const role of COLUMN_ROLES) {
    const name = named[role];
    if (name === undefined || matches.has(role)) continue;
    if (!/^[1-9]\d*$/.test(name) || Number(name) > headings.length) {
      const known = headings.map(({ text }) => printable(text)).filter(Boolean);
      throw new InputError(
        at,
        `no column is named ${quoted(name)}, as ${setting("columns")} asks. ${suggest(name, known)}`,
      );
    }
    assigned.set(role, Number(name) - 1);
  }
  const numbered = new Set(assigned.values());
  for (const [role, all] of matches) {
    const columns = all.filter((column) => named[role] !== undefined || !numbered.has(column));
    if (data.some(({ cells }) => columns.some((column) => cells[column] !== cells[columns[0]]))) {
      const rivals = listed(columns.map((column) => headings[column].text));
      const remedy = `Choose one by its name or number with ${setting("columns", `${role}=${columns[0] + 1}`)}.`;
      throw new InputError(at, `the columns ${rivals} differ, and each could be ${role}. ${remedy}`);
    }
    if (columns.length > 0) assigned.set(role, columns[0]);
  }
  if (new Set(assigned.values()).size < assigned.size) {
    throw new InputError(at, `${setting("columns")} gives one column two roles.`);
  }
  return assigned;
}
