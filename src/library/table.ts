import { CRITERIA } from "../inference/criteria.js";
import { type TableOptions, tableText } from "../node/table.js";
import { TABLE_FORMATS } from "../report/tables/table.js";
import { checkObject, checkRunOptions, isText, wrongArgument } from "./arguments.js";

export type { TableOptions };

/** What `vjump table` prints for a folder of results. */
export async function table(folder: string, options: TableOptions = {}): Promise<string> {
  if (!isText(folder)) throw wrongArgument("table: folder", "the path of a folder of results", folder);
  checkObject("table: options", options, '{ format: "latex" }');
  checkRunOptions("table", { onWarning: options.onWarning });
  const choices: [key: keyof TableOptions, readonly unknown[]][] = [
    ["format", TABLE_FORMATS],
    ["criterion", CRITERIA],
  ];
  for (const [key, known] of choices) {
    if (![undefined, ...known].includes(options[key]))
      throw wrongArgument(`table: ${key}`, `one of ${known.join(", ")}`, options[key]);
  }
  for (const key of ["rows", "columns", "model"] as const) {
    if (options[key] !== undefined && !isText(options[key]))
      throw wrongArgument(`table: ${key}`, "a name", options[key]);
  }
  return tableText(folder, options, (key) => `table: ${key}`);
}
