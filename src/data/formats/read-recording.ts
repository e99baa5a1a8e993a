import { InputError } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import { readTable } from "../table/read-table.js";
import type { TextFile } from "../text/text-file.js";
import type { Recording } from "../tracks/spots.js";
import { setting } from "../wording.js";
import { readKymoButlerJson } from "./kymobutler-json.js";
import { readMdf } from "./mtrackj-mdf.js";
import { recognise } from "./tables/recognise.js";

/** The spots of a file in any format that is known. */
export async function readRecording(file: TextFile, options: ReadOptions): Promise<Recording> {
  if (file.syntax === "table") return readTable(file, await recognise(file, options), options);
  if (options.values === "increments") {
    throw new InputError(file.place, `this kind of file gives positions, but ${setting("values")} says increments.`);
  }
  if (file.syntax === "json") return readKymoButlerJson(file, options);
  if (file.syntax === "mdf") return readMdf(file, options);
  const { readXml } = await import("./xml/read-xml.js");
  return readXml(file, options);
}
