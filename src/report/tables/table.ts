/** A small table for people. Every cell is plain text until a renderer escapes it for its own medium. */
export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns, from the left, hold names. The rest hold numbers, and are set to the right. */
  readonly labels: number;
  /** Sentences that stand under it. */
  readonly notes?: readonly string[];
}

export const TABLE_FORMATS = ["markdown", "latex", "csv"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** A heading, and each row's cell where it has one. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => string | undefined];

/** Leaves out the columns in which no row has a cell. */
export function tableOf<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Pick<Table, "header" | "rows"> {
  const filled = columns
    .map(([heading, cell]) => ({ heading, cells: rows.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== undefined));
  return {
    header: filled.map(({ heading }) => heading),
    rows: rows.map((_, i) => filled.map(({ cells }) => cells[i] ?? "–")),
  };
}

/** Control characters in a name could move a terminal's cursor, or end a row early. */
export function onOneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

export function toText({ header, rows, labels }: Table): string {
  const lines = [header, ...rows].map((row) => row.map(onOneLine));
  const widths = header.map((_, i) => lines.reduce((most, row) => Math.max(most, row[i].length), 0));
  const padded = lines.map((row) =>
    row.map((cell, i) => (i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))),
  );
  return padded.map((row) => `${row.join("  ").trimEnd()}\n`).join("");
}

export function toMarkdown({ header, rows, labels, notes = [] }: Table): string {
  const entities: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
  const escaped = (cell: string): string =>
    onOneLine(cell).replace(/[\\`*_[\]|~$<>&]/g, (sign) => entities[sign] ?? `\\${sign}`);
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const rule = header.map((_, i) => (i < labels ? "---" : "---:"));
  const lines = [header.map(escaped), rule, ...rows.map((row) => row.map(escaped))].map(line);
  return [...lines, ...notes.map((note) => `\n${escaped(note)}\n`)].join("");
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
  "†": "\\dag{}",
  "‡": "\\ddag{}",
  "±": "$\\pm$",
  "²": "$^2$",
  µ: "$\\mu$",
  ...Object.fromEntries(
    (
      "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau " +
      "υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
    )
      .split(" ")
      .map((word) => [word[0], `$\\${word.slice(1)}$`]),
  ),
};

/** A `tabular` that needs no package. */
export function toLatex({ header, rows, labels, notes = [] }: Table): string {
  const escaped = (cell: string): string =>
    onOneLine(cell).replace(/[^a-z\d ]/gi, (sign) => LATEX[sign] ?? ("#$%&_{}".includes(sign) ? `\\${sign}` : sign));
  const line = (cells: readonly string[]): string => `${cells.map(escaped).join(" & ")} \\\\\n`;
  const columns = header.map((_, i) => (i < labels ? "l" : "r")).join("");
  const under = notes.map((note) => `\n${escaped(note)}\n`).join("");
  return `\\begin{tabular}{${columns}}\n\\hline\n${line(header)}\\hline\n${rows.map(line).join("")}\\hline\n\\end{tabular}\n${under}`;
}
