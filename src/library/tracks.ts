import type { Increments } from "../../kernels/backend.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { isObject, wrongArgument } from "./arguments.js";

/** One track's increments, with `null` where one is missing, alone or as `simulate` returns them. */
export type Track = ArrayLike<number | null> | { readonly increments: ArrayLike<number | null> };

/** A list of tracks, or a dataset from `readTracks`. */
export type Tracks = readonly Track[] | Increments;

const EXPECTED = "a list of tracks, each a list of one increment or more, or one of the datasets from readTracks";

export function incrementsOf(tracks: Tracks): Increments {
  if (!Array.isArray(tracks) && !isDataset(tracks)) throw wrongArgument("tracks", EXPECTED, tracks);
  const data = isDataset(tracks) ? tracks : inStretches(tracks);
  const [increments, lengths] = [numbersOf(data.increments), Array.from(data.lengths)];
  const fault = (cause: string): InputError => new InputError("tracks", cause);
  if (lengths.length === 0 || !lengths.every((length) => Number.isInteger(length) && length > 0)) {
    throw fault(`expected ${EXPECTED}.`);
  }
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count > LIMITS.increments) throw fault(`the limit is ${grouped(LIMITS.increments)} increments in a dataset.`);
  if (increments.length !== count) {
    throw fault(`the lengths sum to ${count}, but there are ${increments.length} increments.`);
  }
  if (data.tracks !== undefined && !(Array.isArray(data.tracks) && data.tracks.length === lengths.length)) {
    throw wrongArgument("tracks.tracks", "one name for each of the lengths", data.tracks);
  }
  return { increments, lengths: Int32Array.from(lengths), tracks: data.tracks };
}

function isDataset(given: unknown): given is Increments {
  return isObject(given) && isList(given.increments) && isList(given.lengths);
}

function isList(given: unknown): given is ArrayLike<unknown> {
  return typeof given === "object" && given !== null && Number.isInteger(Reflect.get(given, "length"));
}

function numbersOf(increments: ArrayLike<unknown>): Float64Array {
  return Float64Array.from(increments, (dy, i) => {
    if (typeof dy === "number" && Number.isFinite(dy)) return dy;
    const remedy = "Split a track at a gap, or write null there.";
    throw wrongArgument(`tracks: increment ${i + 1}`, "a number", dy, remedy);
  });
}

/** Cuts each track at its gaps. */
function inStretches(given: readonly unknown[]): { increments: unknown[]; lengths: number[]; tracks: string[] } {
  const [increments, lengths, tracks]: [unknown[], number[], string[]] = [[], [], []];
  for (const [place, one] of given.entries()) {
    // A dataset's increments are those of many tracks, end to end.
    if (isDataset(one)) throw new InputError("tracks", "this is a list of datasets. Give one, as in datasets[0].");
    const track = isObject(one) && "increments" in one ? one.increments : one;
    if (!isList(track) || track.length === 0) {
      const remedy = typeof one === "number" ? "Put a single track in a list, as in [increments]." : "";
      throw wrongArgument(`tracks: track ${place + 1}`, "a list of one increment or more", track, remedy);
    }
    for (let i = 0; i < track.length; i++) {
      if (track[i] === null) continue;
      if (i === 0 || track[i - 1] === null) {
        lengths.push(0);
        tracks.push(String(place + 1));
      }
      lengths[lengths.length - 1]++;
      increments.push(track[i]);
    }
  }
  return { increments, lengths, tracks };
}
