import { text } from "node:stream/consumers";
import { isAnalysis } from "../analysis/analysis.js";
import { csvBlocks } from "../common/csv.js";
import { InputError } from "../common/errors.js";
import { checkStudy } from "../findings/study.js";
import type { Criterion } from "../inference/criteria.js";
import { summarise } from "../report/summary.js";
import {
  type FrequencyOptions,
  frequenciesOf,
  frequencyRows,
  frequencyTable,
} from "../report/tables/frequency-table.js";
import { onOneLine, type TableFormat, toLatex, toMarkdown } from "../report/tables/table.js";
import { Results } from "../study/results.js";
import { withStore } from "./store/disk-store.js";

export interface TableOptions extends FrequencyOptions {
  /** Markdown by default. */
  readonly format?: TableFormat;
  /** Any, whether the spec has it or not. By default each of the spec's makes a block of rows. */
  readonly criterion?: Criterion;
  /** Is told of a study that is unfinished, and the like. */
  readonly onWarning?: (warning: string) => void;
}

/** A stored study's table of frequencies. It fits nothing and writes nothing, so the study may still be running. */
export function tableText(folder: string, options: TableOptions, placeOf: (option: string) => string): Promise<string> {
  const { format = "markdown", criterion, rows, columns, model, onWarning } = options;
  return withStore(folder, async (store) => {
    const results = new Results(store);
    if (isAnalysis(store))
      throw new InputError(folder, "this is an analysis, not a study. Its models are in models.csv.");
    if (criterion === "evidence" && !results.study.conditions.some(({ fitting }) => fitting.importance))
      throw new InputError(placeOf("criterion"), "only a study with method: importance has the evidence.");
    const summary = await summarise(results, criterion ? [criterion] : results.study.criteria);
    const frequencies = frequenciesOf(summary, { rows, columns, model, placeOf, isExact: format === "csv" });
    for (const { message } of checkStudy({ ...summary, tests: [] })) onWarning?.(message);
    if (format === "csv") return text(csvBlocks(frequencyRows(frequencies)));
    const table = frequencyTable(frequencies);
    const titled = { ...table, notes: [onOneLine(`${table.title}. ${table.notes?.join(" ")}`)] };
    return format === "latex" ? toLatex(titled) : toMarkdown(titled);
  });
}
