import { pipeline } from "node:stream/promises";
import { InputError } from "../../common/errors.js";
import { writeWhole } from "../../node/store/files.js";
import { adoptStudy, archiveReport, readManifest } from "../../node/store/manifest.js";
import { writeCsv } from "../../node/write-csv.js";
import type { Study } from "../../study/study.js";
import type { Question } from "../question.js";
import { type Plan, rowsOf } from "./plan.js";

/** Scripts rely on these names and their order. */
const COLUMNS = ["value", "datasets", "successes", "frequency", "low", "high", "chosen"] as const;

/** A plan's manifest keeps the question beside the spec. */
export function isPlan(folder: string): boolean {
  return Object.hasOwn(readManifest(folder)?.spec ?? {}, "question");
}

/** Refuses a folder of other results, before anything is written to it. */
export function checkFolder(folder: string): void {
  if (!readManifest(folder) || isPlan(folder)) return;
  throw new InputError(
    folder,
    "this folder holds other results, whose report a plan would replace. Use another folder.",
  );
}

/** @param study all that was fitted, from which `vjump report` can write the usual tables */
export async function writePlan(plan: Plan, study: Study, { spelt: _, ...question }: Question): Promise<void> {
  const earlier = await adoptStudy(plan.out, { ...study, resolved: Object.assign({}, study.resolved, { question }) });
  if (earlier) archiveReport(plan.out, earlier);
  const rows = rowsOf(plan).map((row) =>
    COLUMNS.map((column) => (column === "chosen" ? String(row.chosen) : row[column])),
  );
  await writeWhole(plan.out, "plan.csv", (out) => writeCsv(out, [COLUMNS, ...rows]));
  const { renderPlan } = await import("./page.js");
  await writeWhole(plan.out, "report.html", (out) => pipeline([renderPlan(plan)], out));
}
