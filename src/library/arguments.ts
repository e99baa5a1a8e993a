// What the library's functions share. Models and settings are written as in a spec, and checked alike.

import type { Increments } from "../../kernels/backend.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { parseSpec } from "../spec/load.js";
import type { SpecInput } from "../spec/schema.js";
import type { Spec } from "../spec/spec.js";

export type ModelSpec = NonNullable<SpecInput["models"]>[string];

/** The increments of each track, or a dataset from `readTracks`. */
export type Tracks = readonly ArrayLike<number>[] | Increments;

export function specOf(origin: string, values: object, set?: readonly string[]): Spec {
  return parseSpec(JSON.stringify(values), { origin, set });
}

export function incrementsOf(tracks: Tracks): Increments {
  const lengths = "lengths" in tracks ? tracks.lengths : Int32Array.from(tracks, (track) => track.length);
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count === 0 || lengths.includes(0))
    throw new InputError("tracks", "expected a list of tracks, each a list of one increment or more.");
  if (count > LIMITS.increments)
    throw new InputError("tracks", `the limit is ${grouped(LIMITS.increments)} increments in a dataset.`);
  const increments =
    "lengths" in tracks ? tracks.increments : Float64Array.from(tracks.flatMap((track) => Array.from(track)));
  if (increments.length !== count)
    throw new InputError("tracks", `the lengths sum to ${count}, but there are ${increments.length} increments.`);
  const bad = increments.findIndex((dy) => !Number.isFinite(dy));
  if (bad >= 0) throw new InputError("tracks", `increment ${bad + 1} is ${increments[bad]}. Split a track at a gap.`);
  return { increments, lengths };
}
