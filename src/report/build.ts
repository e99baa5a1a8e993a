import type { Rows } from "../common/csv.js";
import { paced } from "../common/paced.js";
import type { Criterion } from "../inference/criteria.js";
import { isDrawn } from "../model/truth.js";
import type { Condition } from "../spec/spec.js";
import { MANIFEST, manifestText } from "../study/manifest.js";
import { Results } from "../study/results.js";
import type { Store } from "../study/store.js";
import type { Source } from "../study/study.js";
import { allowsOutliers, OutlierTally } from "./derived/outliers.js";
import { testResults } from "./derived/ratio-tests.js";
import { type Detail, detailOf } from "./detail.js";
import type { Report } from "./report.js";
import { summarise } from "./summary.js";
import {
  accuracyRows,
  drawFileRows,
  estimateRows,
  fitRows,
  outlierRows,
  recoveryRows,
  selectionRows,
  stateRows,
  truthRows,
} from "./tables/rows.js";
import { testRows } from "./tables/test-tables.js";

/**
 * A report's files by name, and at the end what they say. Each must be written before the next is asked for. One
 * without contents is deleted, since one left from other settings would pass for this report's.
 */
export type ReportFiles<Report> = AsyncGenerator<[name: string, contents: string | Rows | false], Report>;

/** Writes the report of a study, an analysis or a plan from what its store holds. It fits nothing. */
export async function buildReport<Report>(
  store: Store,
  filesOf: (store: Store) => ReportFiles<Report>,
): Promise<Report> {
  const files = filesOf(store);
  for (let file = await files.next(); ; file = await files.next()) {
    if (file.done) return file.value;
    const [name, contents] = file.value;
    if (contents) await store.write(name, contents);
    else store.move(name);
  }
}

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

/** A study's tables, its page and its manifest. */
export async function* studyFiles(store: Store, options: ReportOptions = {}): ReportFiles<Report> {
  const results = new Results(store);
  const { manifest, study } = results;
  const { criteria = study.criteria, page: hasPage = true } = options;
  const any = (has: (condition: Condition<Source>) => unknown): boolean => study.conditions.some(has);
  const summary = await summarise(results, criteria);
  yield ["fits.csv", fitRows(results, criteria)];
  yield ["estimates.csv", estimateRows(results)];
  yield ["selection.csv", selectionRows(summary)];
  yield ["accuracy.csv", any(({ source }) => source.kind === "simulated") && accuracyRows(summary)];
  yield ["truths.csv", any(({ source }) => source.kind === "simulated" && isDrawn(source.truth)) && truthRows(results)];
  yield ["recovery.csv", recoveryRows(summary)];
  yield ["states.csv", any(({ saveStates }) => saveStates) && stateRows(results)];
  yield ["draws/index.csv", any(({ fitting }) => fitting.saveDraws) && drawFileRows(results)];
  const tests = await testResults(results);
  yield ["tests.csv", any((condition) => condition.tests) && testRows(study, tests)];
  const outliers = new OutlierTally();
  yield ["outliers.csv", any(({ fitting }) => fitting.models.some(allowsOutliers)) && outlierRows(results, outliers)];

  const details: Detail[] = [];
  for await (const outcome of paced(summary.examples.filter(({ task }) => hasPage && task.featured))) {
    details.push(detailOf(outcome, await results.datasetOf(outcome.task), summary));
  }
  const report = { ...summary, details, outliers: outliers.sentences(), tests };
  if (hasPage) yield ["report.html", await (await loadPage()).renderPage(report)];

  const wallSeconds = options.wallSeconds ?? manifest.timings?.wallSeconds;
  const timings = { ...summary.provenance.timings, wallSeconds };
  yield [MANIFEST, manifestText({ ...manifest, ...summary.provenance, timings })];
  return report;
}
