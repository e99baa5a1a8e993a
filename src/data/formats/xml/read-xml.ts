import { InputError } from "../../../common/errors.js";
import { printable } from "../../../common/words.js";
import { NoIncrements } from "../../no-increments.js";
import type { ReadOptions } from "../../options.js";
import type { TextFile } from "../../text/text-file.js";
import type { Recording } from "../../tracks/spots.js";
import { elementsOf } from "../../xml/elements.js";
import type { XmlFormat, XmlReader } from "../../xml/format.js";
import { icy } from "./icy.js";
import { isbiChallenge, trackMateTracks } from "./particles.js";
import { trackMateSession } from "./trackmate-session.js";

/** By the name of the root element, or of a child where the root is only called `root`. */
const FORMATS = new Map<string, XmlFormat>([
  ["tracks", trackMateTracks],
  ["trackmate", trackMateSession],
  ["root/trackgroup", icy],
  ["root/linklist", icy],
  ["root/trackcontestisbi2012", isbiChallenge],
]);

const KNOWN = "The XML of TrackMate, of Icy and of the ISBI challenge is read.";

export async function readXml(file: TextFile, options: ReadOptions): Promise<Recording> {
  let reader: XmlReader | undefined;
  for await (const elements of elementsOf(file)) {
    for (const element of elements) {
      const { name, parent, line } = element;
      reader ??= FORMATS.get(parent ? `${parent}/${name}` : name)?.(file.place, options);
      if (!reader && !parent && name !== "root") {
        throw new InputError(`${file.place}:${line}`, `this XML starts with <${printable(name)}>. ${KNOWN}`);
      }
      reader?.take(element);
    }
  }
  if (!reader) throw new NoIncrements(file.place, `this XML holds no tracks. ${KNOWN}`);
  return reader.finish();
}
