import { isAnalysis } from "../../analysis/analysis.js";
import { analysisFiles } from "../../analysis/report/files.js";
import { InputError } from "../../common/errors.js";
import type { Criterion } from "../../inference/criteria.js";
import { holding, withStore } from "../../node/store/disk-store.js";
import { isPlan, PLAN, planFiles } from "../../planning/output/files.js";
import { buildReport, studyFiles } from "../../report/build.js";
import { readManifest } from "../../study/manifest.js";
import type { Store } from "../../study/store.js";
import { printAnalysis } from "./print-analysis.js";
import { printPlan, printReport } from "./print-report.js";
import { warn } from "./terminal.js";

const OLD_PLAN =
  `this plan was stored without its ${PLAN}, so plan.csv and report.html were not written again. ` +
  "To write them, repeat the `vjump plan` command with --out this folder. It reuses the stored fits.";

/** Writes and prints the report of whatever a folder holds. A study that is still running shares it. */
export function reportAgain(folder: string, criteria?: readonly Criterion[]): Promise<void> {
  return withStore(folder, (store) => {
    const [manifest, work] = [readManifest(store), () => reportStore(store, criteria)];
    // Without a manifest there is only a refusal to give, and the folder may be no folder of results.
    return manifest ? holding(folder, manifest, work) : work();
  });
}

async function reportStore(store: Store, criteria?: readonly Criterion[]): Promise<void> {
  if (isAnalysis(store)) {
    if (criteria)
      throw new InputError("--criteria", "`vjump analyse` wrote this folder, and it always chooses by BIC.");
    return printAnalysis(await buildReport(store, analysisFiles));
  }
  const isStudy = !isPlan(store);
  const report = await buildReport(store, () => studyFiles(store, { criteria, page: isStudy }));
  if (!isStudy && store.text(PLAN)) return printPlan(await buildReport(store, planFiles), store.placeOf());
  printReport(report, store.placeOf());
  if (!isStudy) warn(OLD_PLAN);
}
