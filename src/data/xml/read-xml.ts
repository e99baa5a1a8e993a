import { InputError } from "../../common/errors.js";
import { trackMateModel } from "../formats/trackmate-model.js";
import { trackMateTracks } from "../formats/trackmate-tracks.js";
import type { ReadOptions } from "../options.js";
import type { TextFile } from "../text/text-file.js";
import type { Recording } from "../tracks/spots.js";
import { printable } from "../wording.js";
import { elementsOf } from "./elements.js";
import type { XmlFormat, XmlReader } from "./format.js";

/** By the name of the root element. */
const FORMATS = new Map<string, XmlFormat>([
  ["tracks", trackMateTracks],
  ["trackmate", trackMateModel],
]);

export async function readXml(file: TextFile, options: ReadOptions): Promise<Recording> {
  let reader: XmlReader | undefined;
  for await (const elements of elementsOf(file)) {
    for (const element of elements) {
      reader ??= FORMATS.get(element.name)?.(file.place, options);
      if (!reader) {
        const cause = `this XML starts with <${printable(element.name)}>. Only TrackMate's <TrackMate> and <Tracks> are read.`;
        throw new InputError(`${file.place}:${element.line}`, cause);
      }
      reader.take(element);
    }
  }
  if (!reader) throw new InputError(file.place, "this XML has no elements.");
  return reader.finish();
}
