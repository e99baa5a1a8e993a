import { rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Cell } from "../common/csv.js";
import { paced } from "../common/paced.js";
import type { Criterion } from "../inference/criteria.js";
import { writeWhole } from "../node/store/files.js";
import { writeManifest } from "../node/store/manifest.js";
import { writeCsv } from "../node/write-csv.js";
import { Results } from "../study/results.js";
import { allowsOutliers, OutlierTally } from "./derived/outliers.js";
import { testResults } from "./derived/ratio-tests.js";
import { type Detail, detailOf } from "./detail.js";
import type { Report } from "./report.js";
import { summarise } from "./summary.js";
import {
  drawFileRows,
  estimateRows,
  fitRows,
  outlierRows,
  recoveryRows,
  selectionRows,
  stateRows,
} from "./tables/rows.js";
import { testRows } from "./tables/test-tables.js";

export interface ReportOptions {
  /** In place of the spec's. */
  readonly criteria?: readonly Criterion[];
  /** How long the fitting that came just before took. */
  readonly wallSeconds?: number;
  /** False for the tables alone, where the caller writes a page of its own. No dataset is then looked at in detail. */
  readonly page?: boolean;
}

/** The plotting library takes half a second to load. A caller with idle time may spend it early. */
export function loadPage(): Promise<typeof import("./page/page.js")> {
  return import("./page/page.js");
}

/** Writes the tables, the page and the manifest from the runs that a folder holds. It fits nothing. */
export async function writeReport(folder: string, options: ReportOptions = {}): Promise<Report> {
  const results = await Results.open(folder);
  const { manifest, study } = results;
  const { criteria = study.criteria, page: hasPage = true } = options;
  const table = (name: string, rows: Iterable<readonly Cell[]> | AsyncIterable<readonly Cell[]>): Promise<void> =>
    writeWhole(folder, name, (out) => writeCsv(out, rows));
  // One left from other settings would pass for this study's.
  const optional = async (name: string, wanted: boolean, rows: Parameters<typeof table>[1]): Promise<void> =>
    wanted ? table(name, rows) : rmSync(join(folder, name), { force: true });

  try {
    const summary = await summarise(results, criteria);
    await table("fits.csv", fitRows(results, criteria));
    await table("estimates.csv", estimateRows(results));
    await table("selection.csv", selectionRows(summary));
    await table("recovery.csv", recoveryRows(summary));
    await optional(
      "states.csv",
      study.conditions.some(({ saveStates }) => saveStates),
      stateRows(results),
    );
    await optional(
      join("draws", "index.csv"),
      study.conditions.some(({ fitting }) => fitting.saveDraws),
      drawFileRows(results),
    );
    const tests = await testResults(results);
    await optional(
      "tests.csv",
      study.conditions.some((condition) => condition.tests),
      testRows(study, tests),
    );
    const outliers = new OutlierTally();
    await optional(
      "outliers.csv",
      study.conditions.some(({ fitting }) => fitting.models.some(allowsOutliers)),
      outlierRows(results, outliers),
    );

    const details: Detail[] = [];
    for await (const outcome of paced(summary.examples.filter(({ task }) => hasPage && task.featured))) {
      details.push(detailOf(outcome, await results.datasets.of(outcome.task), summary));
    }
    const report = { ...summary, details, outliers: outliers.sentences(), tests };
    if (hasPage) {
      const { renderPage } = await loadPage();
      const page = await renderPage(report);
      await writeWhole(folder, "report.html", (out) => pipeline([page], out));
    }

    const timings = {
      ...summary.provenance.timings,
      wallSeconds: options.wallSeconds ?? manifest.timings?.wallSeconds,
    };
    await writeManifest(folder, { ...manifest, ...summary.provenance, timings });
    return report;
  } finally {
    results.journal.close();
  }
}
