import { existsSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { writeCsv } from "../../common/csv.js";
import { writeWhole } from "../../store/files.js";
import { type Plan, rowsOf } from "./plan.js";

const TABLE = "plan.csv";

/** Scripts rely on these names and their order. */
const COLUMNS = ["value", "datasets", "successes", "frequency", "low", "high", "chosen"] as const;

export function isPlan(folder: string): boolean {
  return existsSync(join(folder, TABLE));
}

export async function writePlan(plan: Plan): Promise<void> {
  const rows = rowsOf(plan).map((row) =>
    COLUMNS.map((column) => (column === "chosen" ? String(row.chosen) : row[column])),
  );
  await writeWhole(plan.out, TABLE, (out) => writeCsv(out, [COLUMNS, ...rows]));
  const { renderPlan } = await import("./page.js");
  await writeWhole(plan.out, "report.html", (out) => pipeline([renderPlan(plan)], out));
}
