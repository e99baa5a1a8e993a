import { InputError, messageOf } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import type { TextFile } from "../text/text-file.js";
import { type Recording, requireOnlyX, Spots } from "../tracks/spots.js";

/** JSON is parsed whole, at about ten bytes of heap for each byte of text. A kymograph's tracks take far less. */
const LARGEST_BYTES = 20_000_000;

/**
 * The web service answers `{ tracks: [[[row, column], …], …] }`, and the Python version saves
 * `{ tracks: [{ id, points: [{ time, space }, …] }, …] }`. Both number tracks from 1. The Mathematica version
 * saves `{ ant: [[{ time, space }, …], …], ret: […] }`, a list for each direction.
 */
export async function readKymoButlerJson(file: TextFile, { axis }: ReadOptions): Promise<Recording> {
  const whole = await parsed(file);
  const isList = (key: string): boolean => Array.isArray(field(whole, key));
  const lists = isList("tracks") ? ["tracks"] : ["ant", "ret"].filter(isList);
  if (lists.length === 0) {
    throw new InputError(file.place, 'this JSON has no list of "tracks", nor "ant" and "ret", as KymoButler writes.');
  }
  requireOnlyX(axis, file.place, "a kymograph has one direction");
  const spots = new Spots(file.place);
  for (const list of lists) {
    for (const [i, track] of (field(whole, list) as unknown[]).entries()) {
      const id = field(track, "id");
      addTrack(
        spots,
        `${list === "tracks" ? "" : `${list}-`}${typeof id === "number" ? id : i + 1}`,
        track,
        file.place,
      );
    }
  }
  return { format: "KymoButler JSON", values: "positions", spots, untrackedSpots: 0, warnings: [] };
}

function addTrack(spots: Spots, name: string, track: unknown, place: string): void {
  const points: unknown = Array.isArray(track) ? track : field(track, "points");
  if (!Array.isArray(points)) throw new InputError(place, `track ${name} has no list of points.`);
  for (const [i, point] of points.entries()) {
    const [frame, x, ...more]: unknown[] = Array.isArray(point) ? point : [field(point, "time"), field(point, "space")];
    const isPosition = typeof x === "number" || x === null;
    if (typeof frame !== "number" || !Number.isSafeInteger(frame) || !isPosition || more.length > 0) {
      throw new InputError(place, `point ${i + 1} of track ${name} is not a whole time and a position.`);
    }
    spots.addWhole(name, 0, frame, [x ?? Number.NaN]);
  }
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
