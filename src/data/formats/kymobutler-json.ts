import { InputError, messageOf } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import type { TextFile } from "../text/text-file.js";
import { type Recording, Spots } from "../tracks/spots.js";
import { setting } from "../wording.js";

/** JSON is parsed whole, at about ten bytes of heap for each byte of text. A kymograph's tracks take far less. */
const LARGEST_BYTES = 20_000_000;

/**
 * The web service answers `{ tracks: [[[row, column], …], …] }`, and the Python version saves
 * `{ tracks: [{ id, points: [{ time, space }, …] }, …] }`. Both number tracks from 1.
 */
export async function readKymoButlerJson(file: TextFile, { axis }: ReadOptions): Promise<Recording> {
  const tracks = field(await parsed(file), "tracks");
  if (!Array.isArray(tracks))
    throw new InputError(file.place, 'this JSON has no list of "tracks", as KymoButler writes.');
  if (axis === "y" || axis === "z") {
    throw new InputError(file.place, `a kymograph has one direction, so ${setting("axis")} cannot choose ${axis}.`);
  }
  const spots = new Spots(file.place, 1);
  for (const [i, track] of tracks.entries()) {
    const points: unknown = Array.isArray(track) ? track : field(track, "points");
    if (!Array.isArray(points)) throw new InputError(file.place, `track ${i + 1} has no list of points.`);
    const id = field(track, "id");
    for (const [j, point] of points.entries()) {
      const [frame, x, ...more]: unknown[] = Array.isArray(point)
        ? point
        : [field(point, "time"), field(point, "space")];
      if (typeof frame !== "number" || !Number.isSafeInteger(frame) || typeof x !== "number" || more.length > 0) {
        throw new InputError(file.place, `point ${j + 1} of track ${i + 1} is not a whole time and a position.`);
      }
      spots.add(String(typeof id === "number" ? id : i + 1), 0);
      spots.frames.push(frame);
      spots.coordinates[0].push(x);
    }
  }
  return { format: "KymoButler JSON", values: "positions", spots, untrackedSpots: 0, warnings: [] };
}

async function parsed(file: TextFile): Promise<unknown> {
  if (file.bytes > LARGEST_BYTES) {
    throw new InputError(
      file.place,
      `the file is past the limit of ${LARGEST_BYTES / 1e6} MB for JSON. Save the tracks as CSV.`,
    );
  }
  let text = "";
  for await (const piece of file.text()) text += piece;
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(file.place, `the JSON is damaged (${messageOf(error).replace(/\p{Cc}/gu, " ")}).`);
  }
}

function field(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}
