import { InputError, suggest } from "../../common/errors.js";
import { printable } from "../../common/words.js";
import { COLUMN_ROLES, type ReadOptions } from "../options.js";
import { listed, quoted, setting } from "../wording.js";
import type { Header } from "./header.js";
import type { Role } from "./heading.js";
import type { Row } from "./rows.js";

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
