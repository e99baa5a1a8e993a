import type { TableFormat } from "../../table/heading.js";
import type { Row } from "../../table/rows.js";

/** The kymotracker's export, whose header is a comment. Early versions say `line` for `track`, and give fewer units. */
export const pylake: TableFormat = {
  name: "pylake kymotracker",
  signature: [/^(track|line)index$/, "time (pixel)", "coordinate"],
  columns: { track: ["trackindex", "lineindex"], frame: ["time (pixel)"], t: ["time"], x: ["position"] },
  otherwise: { x: ["coordinate"] },
  tracked: true,
};

/** Its user may choose spaces as the delimiter, though they also stand within its headings. */
export function withPylakeHeadings(row: Row): Row {
  const text = row.cells.slice(0, 40).join(" ");
  if (!/^(track|line) index time \(/i.test(text)) return row;
  return { ...row, cells: text.split(/(?<=index|\)|time|position) (?!\()/i) };
}
