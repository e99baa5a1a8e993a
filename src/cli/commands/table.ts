import type { CommandModule } from "yargs";
import { choice, textFlag, textOf } from "../../common/flags.js";
import { CRITERIA } from "../../inference/criteria.js";
import { TABLE_FORMATS } from "../../report/tables/table.js";
import { warn } from "../shared/terminal.js";

export const table: CommandModule = {
  command: "table <folder>",
  describe: "Print how often a study selects the true model, as a table for a paper",
  builder: (argv) =>
    argv.positional("folder", { type: "string", describe: "A folder of results, finished or not" }).options({
      format: textFlag("markdown (the default), latex or csv"),
      rows: textFlag("The sweep variable down the side. Any others make blocks of rows"),
      columns: textFlag("The sweep variable along the top"),
      criterion: textFlag(`One of ${CRITERIA.join(", ")} (default: each of the spec's)`),
      model: textFlag("The model to count (default: the true one, or all where none is)"),
    }),

  async handler(args) {
    const [rows, columns, model] = ["rows", "columns", "model"].map((flag) => textOf(args, flag));
    const format = choice(args, "format", TABLE_FORMATS);
    const criterion = choice(args, "criterion", CRITERIA);
    const { tableText } = await import("../../node/table.js");
    const options = { format, rows, columns, criterion, model, onWarning: warn };
    process.stdout.write(await tableText(String(args.folder), options, (flag) => `--${flag}`));
  },
};
