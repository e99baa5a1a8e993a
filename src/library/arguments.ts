// What the library's functions share. Models and settings are written as in a spec, and checked alike.

import type { Increments } from "../../kernels/backend.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { parseSpec } from "../spec/load.js";
import type { SpecInput } from "../spec/schema.js";
import type { Spec } from "../spec/spec.js";

export type ModelSpec = NonNullable<SpecInput["models"]>[string];

/** A model with every parameter fixed, and what the simulator alone knows. */
export type TruthSpec = NonNullable<SpecInput["data"]["truth"]>;

/** The increments of each track, with `null` where one is missing, or a dataset from `readTracks`. */
export type Tracks = readonly ArrayLike<number | null>[] | Increments;

export function specOf(origin: string, values: object, set?: readonly string[]): Spec {
  return parseSpec(JSON.stringify(values), { origin, set });
}

export function incrementsOf(tracks: Tracks): Increments {
  const data = "lengths" in tracks ? tracks : inStretches(tracks);
  const { increments, lengths } = data;
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count === 0 || lengths.includes(0))
    throw new InputError("tracks", "expected a list of tracks, each a list of one increment or more.");
  if (count > LIMITS.increments)
    throw new InputError("tracks", `the limit is ${grouped(LIMITS.increments)} increments in a dataset.`);
  if (increments.length !== count)
    throw new InputError("tracks", `the lengths sum to ${count}, but there are ${increments.length} increments.`);
  const bad = increments.findIndex((dy) => !Number.isFinite(dy));
  if (bad >= 0) {
    throw new InputError(
      "tracks",
      `increment ${bad + 1} is ${increments[bad]}. Split a track at a gap, or write null there.`,
    );
  }
  return { increments, lengths, tracks: data.tracks };
}

/** Cuts each track at its gaps. */
function inStretches(given: readonly ArrayLike<number | null>[]): Increments {
  const [increments, lengths, tracks]: [number[], number[], string[]] = [[], [], []];
  for (const [place, track] of given.entries()) {
    if (track.length === 0) lengths.push(0);
    for (let i = 0; i < track.length; i++) {
      const dy = track[i];
      if (dy === null) continue;
      if (i === 0 || track[i - 1] === null) {
        lengths.push(0);
        tracks.push(String(place + 1));
      }
      lengths[lengths.length - 1]++;
      increments.push(dy);
    }
  }
  return { increments: Float64Array.from(increments), lengths: Int32Array.from(lengths), tracks };
}
