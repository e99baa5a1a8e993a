import { InputError } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import { blocksOf } from "../table/rows.js";
import { NumberReader } from "../text/numbers.js";
import type { TextFile } from "../text/text-file.js";
import { COORDINATES, labelled, type Recording, Spots } from "../tracks/spots.js";
import { quoted } from "../wording.js";

/** MTrackJ's own file: lines `Cluster id`, `Track id` and `Point id x y z t c`, where `t` is the frame. */
export async function readMdf(file: TextFile, { decimal }: ReadOptions): Promise<Recording> {
  const spots = new Spots(file.place);
  const numbers = new NumberReader(file.place, decimal);
  let [cluster, isWhole] = ["1", false];
  let track: string | undefined;

  function addPoint(fields: readonly string[], line: number): void {
    const at = `${file.place}:${line}`;
    if (track === undefined) throw new InputError(at, "this point comes before any line that starts a track.");
    if (fields.length < 5) throw new InputError(at, `${quoted(fields.join(" "))} is not a point's ID, x, y, z and t.`);
    spots.add(track, line);
    spots.frames.push(numbers.readFrame(fields[4], line, "the point's t"));
    for (const [k, name] of COORDINATES.entries()) {
      spots.coordinates[k].push(numbers.readOrGap(fields[k + 1], line, `the point's ${name}`));
    }
  }

  for await (const block of blocksOf(file)) {
    for (const [i, text] of block.text.split("\n").entries()) {
      const [word, ...fields] = text.trim().toLowerCase().split(/\s+/);
      if (word === "point") addPoint(fields, block.line + i);
      else if (word === "track") track = labelled([cluster], fields[0] ?? "");
      else if (word === "cluster") [cluster, track] = [fields[0] ?? "", undefined];
      if (word) isWhole = word === "end";
    }
  }
  return {
    format: "MTrackJ data file",
    values: "positions",
    spots,
    untrackedSpots: 0,
    labels: [{ name: "cluster", kind: "cluster" }],
    spaceUnit: "pixel",
    warnings: isWhole ? [] : ['it does not end with "End of MTrackJ Data File", so it may have been cut short.'],
  };
}
