import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import { among, many } from "../../common/flags.js";
import { CRITERIA } from "../../inference/criteria.js";
import { stopOnSignals } from "../shared/stopping.js";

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
    const criteria = [...new Set(names.map((name) => among(CRITERIA, name.trim(), "criteria")))];
    const { reportAgain } = await import("../shared/report-again.js");
    await reportAgain(String(args.folder), criteria.length > 0 ? criteria : undefined);
  },
};
