/** `null` and a number that is not finite are written as a blank. */
export type Cell = string | number | null;

export function cellText(cell: Cell): string {
  if (typeof cell === "string") return defused(cell);
  return cell !== null && Number.isFinite(cell) ? String(cell) : "";
}

/** A spreadsheet runs a cell that starts like a formula. A leading apostrophe keeps it text; a number needs none. */
export function defused(cell: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) ? `'${cell}` : cell;
}
