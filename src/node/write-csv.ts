import { pipeline } from "node:stream/promises";
import { csvBlocks, type Rows } from "../common/csv.js";

/**
 * Leaves standard output open.
 *
 * @internal left out of the declarations, which must compile in a project that lacks Node's types
 */
export function writeCsv(out: NodeJS.WritableStream, rows: Rows): Promise<void> {
  return pipeline(csvBlocks(rows), out, { end: out !== process.stdout });
}
