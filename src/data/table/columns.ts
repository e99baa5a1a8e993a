import { InputError, suggest } from "../../common/errors.js";
import { printable } from "../../common/words.js";
import { COLUMN_ROLES, type ReadOptions } from "../options.js";
import { listed, quoted, setting } from "../wording.js";
import { columnsNamed, type Header } from "./header.js";
import type { Role } from "./heading.js";
import type { Row } from "./rows.js";

/**
 * One column for each role that the header has. `named` may also give a column by its number, from 1.
 *
 * @param track the track's column, where its name alone does not settle it
 */
export function assignColumns(
  header: Header,
  data: readonly Row[],
  place: string,
  named: ReadOptions["columns"] = {},
  track?: number,
): Map<Role, number> {
  const { line, headings, matches } = header;
  const at = `${place}:${line}`;
  const assigned = new Map<Role, number>();
  for (const role of COLUMN_ROLES) {
    const name = named[role];
    if (role === "track" && track !== undefined) assigned.set(role, track);
    else if (name !== undefined && !matches.has(role)) assigned.set(role, columnCalled(name, header, place));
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

/** The columns that `track=A+B` names together. Undefined unless it is of that form, and no one column's name. */
export function trackPartsOf(header: Header, place: string, name = ""): number[] | undefined {
  if (!name.includes("+") || header.matches.has("track")) return undefined;
  return name.split("+").map((part) => columnCalled(part.trim(), header, place));
}

function columnCalled(name: string, { line, headings }: Header, place: string): number {
  const fault = (cause: string) => new InputError(`${place}:${line}`, cause);
  const found = name ? columnsNamed(name, headings) : [];
  if (found.length > 1)
    throw fault(`several columns are named ${quoted(name)}. Give one by its number, as in ${found[0] + 1}.`);
  if (found.length === 1) return found[0];
  if (/^[1-9]\d*$/.test(name) && Number(name) <= headings.length) return Number(name) - 1;
  const known = headings.map(({ text }) => printable(text)).filter(Boolean);
  throw fault(`no column is named ${quoted(name)}, as ${setting("columns")} asks. ${suggest(name, known)}`);
}
