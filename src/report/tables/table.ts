/** A small table for people. Every cell is plain text until a renderer escapes it for its own medium. */
export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns, from the left, hold names. The rest hold numbers, and are set to the right. */
  readonly labels: number;
}

/** Control characters in a name could move a terminal's cursor, or end a row early. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

export function toText({ header, rows, labels }: Table): string {
  const lines = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, i) => lines.reduce((most, row) => Math.max(most, row[i].length), 0));
  const padded = lines.map((row) =>
    row.map((cell, i) => (i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))),
  );
  return padded.map((row) => `${row.join("  ").trimEnd()}\n`).join("");
}

export function toMarkdown({ header, rows, labels }: Table): string {
  const entities: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
  const escaped = (cell: string): string =>
    printable(cell).replace(/[\\`*_[\]|~$<>&]/g, (sign) => entities[sign] ?? `\\${sign}`);
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const rule = header.map((_, i) => (i < labels ? "---" : "---:"));
  return [header.map(escaped), rule, ...rows.map((row) => row.map(escaped))].map(line).join("");
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // After a row's end, these would be read as its arguments.
  "[": "{[}",
  "*": "{*}",
  "–": "--",
  Δ: "$\\Delta$",
  σ: "$\\sigma$",
  µ: "$\\mu$",
  μ: "$\\mu$",
};

/** A `tabular` that needs no package. */
export function toLatex({ header, rows, labels }: Table): string {
  const escaped = (cell: string): string =>
    printable(cell).replace(/[\\~^<>|[*–Δσµμ#$%&_{}]/g, (sign) => LATEX[sign] ?? `\\${sign}`);
  const line = (cells: readonly string[]): string => `${cells.map(escaped).join(" & ")} \\\\\n`;
  const columns = header.map((_, i) => (i < labels ? "l" : "r")).join("");
  return `\\begin{tabular}{${columns}}\n\\hline\n${line(header)}\\hline\n${rows.map(line).join("")}\\hline\n\\end{tabular}\n`;
}
