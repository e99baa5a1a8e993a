import { type ReportFiles, studyFiles } from "../../report/build.js";
import type { Store } from "../../study/store.js";
import { openAnalysis } from "../analysis.js";
import { type AnalysisReport, reportOf } from "./report.js";
import { comparisonRows, modelRows, motionRows, runRows, trackRows } from "./rows.js";

/** The tables and the page of an analysis whose fits are all stored. */
export async function* analysisFiles(store: Store): ReportFiles<AnalysisReport> {
  const analysis = await openAnalysis(store);
  const report = reportOf(analysis);
  yield* studyFiles(store, { page: false });
  yield ["motion.csv", motionRows(analysis)];
  yield ["runs.csv", runRows(analysis, report.spells)];
  yield ["track-summary.csv", trackRows(analysis, report.spells)];
  yield ["comparison.csv", comparisonRows(analysis)];
  yield ["models.csv", modelRows(analysis)];
  // The plotting library takes half a second to load.
  const { renderAnalysis } = await import("./page.js");
  yield ["report.html", renderAnalysis(report)];
  return report;
}
