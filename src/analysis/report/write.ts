import { pipeline } from "node:stream/promises";
import { writeWhole } from "../../node/store/files.js";
import { writeCsv } from "../../node/write-csv.js";
import { writeReport } from "../../report/write-report.js";
import { openAnalysis } from "../analysis.js";
import { type AnalysisReport, reportOf } from "./report.js";
import { comparisonRows, modelRows, motionRows, runRows } from "./rows.js";

/** Writes the tables and the page of a folder whose fits are all stored. It fits nothing. */
export async function writeAnalysis(folder: string): Promise<AnalysisReport> {
  const analysis = await openAnalysis(folder);
  const report = reportOf(analysis);
  await writeReport(folder, { page: false });
  const tables = {
    "motion.csv": motionRows(analysis),
    "runs.csv": runRows(analysis, report.spells),
    "comparison.csv": comparisonRows(analysis),
    "models.csv": modelRows(analysis),
  };
  for (const [name, rows] of Object.entries(tables)) await writeWhole(folder, name, (out) => writeCsv(out, rows));
  // The plotting library takes half a second to load.
  const { renderAnalysis } = await import("./page.js");
  const page = renderAnalysis(report);
  await writeWhole(folder, "report.html", (out) => pipeline([page], out));
  return report;
}
