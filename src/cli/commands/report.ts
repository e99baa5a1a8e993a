import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import { CRITERIA } from "../../inference/criteria.js";
import { choice, many } from "../shared/flags.js";
import { stopOnSignals } from "../shared/signals.js";

export const report: CommandModule = {
  command: "report <folder>",
  describe: "Write the tables and the page again from stored fits, without fitting",
  builder: (argv) =>
    argv.positional("folder", { type: "string", describe: "A folder of results, finished or not" }).option("criteria", {
      type: "string",
      array: true,
      describe: `In place of the spec's, as in AIC,BIC. Any of ${CRITERIA.join(", ")}`,
    }),

  async handler(args) {
    stopOnSignals();
    const names = many(args.criteria)
      .flatMap((list) => list.split(","))
      .filter((name) => name.trim());
    if (args.criteria !== undefined && names.length === 0)
      throw new InputError("--criteria", "expected a list such as AIC,BIC.");
    const criteria = [...new Set(names.map((name) => choice("--criteria", name, CRITERIA)))];
    const folder = String(args.folder);
    const { isAnalysis } = await import("../../analysis/analysis.js");
    if (isAnalysis(folder)) return reportAnalysis(folder, criteria.length > 0);
    const { writeReport } = await import("../../report/write-report.js");
    const { printReport } = await import("../shared/print-report.js");
    const { isPlan } = await import("../../planning/output/folder.js");
    // A plan's page has its curve, which only its question can make again.
    const page = !isPlan(folder);
    printReport(await writeReport(folder, { page, ...(criteria.length > 0 && { criteria }) }), folder);
  },
};

async function reportAnalysis(folder: string, withCriteria: boolean): Promise<void> {
  if (withCriteria)
    throw new InputError("--criteria", "`vjump analyse` wrote this folder, and it always chooses by BIC.");
  const { writeAnalysis } = await import("../../analysis/report/write.js");
  const { printAnalysis } = await import("../shared/print-analysis.js");
  printAnalysis(await writeAnalysis(folder));
}
