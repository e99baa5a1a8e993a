import { FOLLOWS_RUNS, type Increments, type LikelihoodKind } from "../../kernels/backend.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { spanOf, stepsIn } from "../data/dataset.js";
import { isObject, wrongArgument } from "./arguments.js";

type Values = ArrayLike<number | null>;

/**
 * One track: its increments, with `null` where one is missing; or as `simulate` returns it; or its position in each
 * frame, with `null` where a frame was missed.
 */
export type Track =
  | Values
  | { readonly increments: Values; readonly incrementsY?: Values; readonly spans?: ArrayLike<number> }
  | { readonly x: Values; readonly y?: Values };

/** A list of tracks, or a dataset from `readTracks`. */
export type Tracks = readonly Track[] | Increments;

/** Increments that have yet to be checked. */
type Given = Partial<Record<"incrementsY" | "spans" | "tracks", unknown>> & {
  increments: ArrayLike<unknown>;
  lengths: ArrayLike<number>;
};

const EXPECTED = "a list of tracks, each a list of one increment or more, or one of the datasets from readTracks";

function fault(cause: string): InputError {
  return new InputError("tracks", cause);
}

/** With their gaps, however long. `cutFor` suits them to a likelihood. */
export function incrementsOf(tracks: Tracks): Increments {
  if (!Array.isArray(tracks) && !isDataset(tracks)) throw wrongArgument("tracks", EXPECTED, tracks);
  const data: Given = isDataset(tracks) ? tracks : inStretches(tracks);
  const [increments, lengths] = [numbersOf(data.increments), Array.from(data.lengths)];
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
  const [incrementsY, spans] = (["incrementsY", "spans"] as const).map((key) => {
    const given = data[key];
    if (given === undefined || (isList(given) && given.length === count)) return given && numbersOf(given);
    throw wrongArgument(`tracks.${key}`, "one number for each of the increments", given);
  });
  if (spans?.some((span) => !Number.isInteger(span) || span < 1 || span >= 2 ** 31)) {
    throw wrongArgument("tracks.spans", "whole numbers of frames, 1 or more", data.spans);
  }
  const steps = stepsIn({ increments, incrementsY, spans: spans && Int32Array.from(spans) });
  return { ...steps, lengths: Int32Array.from(lengths), tracks: data.tracks };
}

/** Cuts the tracks at each gap that the likelihood cannot cross. */
export function cutFor(data: Increments, { likelihood }: LikelihoodKind): Increments {
  if (!data.spans) return data;
  const isKept = (_: unknown, i: number): boolean =>
    spanOf(data, i) <= (FOLLOWS_RUNS[likelihood] ? LIMITS.missedFrames + 1 : 1);
  const [lengths, tracks]: [number[], string[]] = [[], []];
  for (let stretch = 0, first = 0; stretch < data.lengths.length; first += data.lengths[stretch++]) {
    for (let i = first; i < first + data.lengths[stretch]; i++) {
      if (!isKept(data, i)) continue;
      if (i === first || !isKept(data, i - 1)) tracks[lengths.push(0) - 1] = data.tracks?.[stretch] ?? String(stretch);
      lengths[lengths.length - 1]++;
    }
  }
  if (lengths.length === 0) throw fault(`no two positions are near enough in time for likelihood: ${likelihood}.`);
  const [increments, incrementsY] = [data.increments.filter(isKept), data.incrementsY?.filter(isKept)];
  const steps = stepsIn({ increments, incrementsY, spans: data.spans.filter(isKept) });
  return { ...steps, lengths: Int32Array.from(lengths), tracks };
}

/** The `data` of a spec that stands for these tracks, so that models are checked against them. */
export function dataKeys({ incrementsY }: Increments): object {
  return { files: "none", axis: incrementsY && "plane" };
}

/** The steps from each position that was seen to the next. */
export function stepsBetween(
  x: ArrayLike<number | null>,
  y?: ArrayLike<number | null>,
): { increments: number[]; incrementsY?: number[]; spans: number[] } {
  const isSeen = (value: number | null): boolean => value !== null && !Number.isNaN(value);
  const frames = Array.from(x, (_, frame) => frame).filter((frame) => isSeen(x[frame]) && (!y || isSeen(y[frame])));
  const changes = (at: (frame: number) => number | null): number[] =>
    frames.slice(1).map((frame, i) => Number(at(frame)) - Number(at(frames[i])));
  return { increments: changes((i) => x[i]), incrementsY: y && changes((i) => y[i]), spans: changes((i) => i) };
}

function isDataset(given: unknown): given is Increments {
  return isObject(given) && isList(given.increments) && isList(given.lengths);
}

function isList(given: unknown): given is ArrayLike<unknown> {
  return typeof given === "object" && given !== null && Number.isInteger(Reflect.get(given, "length"));
}

function isPositions(given: unknown): given is Values {
  return isList(given) && Array.from(given).every((value) => value === null || typeof value === "number");
}

function numbersOf(increments: ArrayLike<unknown>): Float64Array {
  return Float64Array.from(increments, (dy, i) => {
    if (typeof dy === "number" && Number.isFinite(dy)) return dy;
    const remedy = "Split a track at a gap, or write null there.";
    throw wrongArgument(`tracks: increment ${i + 1}`, "a number", dy, remedy);
  });
}

/** One track in any of its forms, as increments. */
function stepsOf(one: unknown, place: string): Omit<Given, "lengths"> {
  // A dataset's increments are those of many tracks, end to end.
  if (isDataset(one)) throw fault("this is a list of datasets. Give one, as in datasets[0].");
  if (isObject(one) && "x" in one && !("increments" in one)) {
    const { x, y } = one;
    if (isPositions(x) && (y === undefined || (isPositions(y) && y.length === x.length))) return stepsBetween(x, y);
    throw wrongArgument(place, "x, and perhaps y, with a number or null for each frame", one);
  }
  const track: Record<string, unknown> = isObject(one) && "increments" in one ? one : { increments: one };
  const { increments, incrementsY, spans } = track;
  if (isList(increments) && increments.length > 0) return { increments, incrementsY, spans };
  const remedy = typeof one === "number" ? "Put a single track in a list, as in [increments]." : "";
  throw wrongArgument(place, "a list of one increment or more", increments, remedy);
}

/** Cuts each track where an increment is missing. */
function inStretches(given: readonly unknown[]): Given {
  const [increments, incrementsY, spans]: unknown[][] = [[], [], []];
  const [lengths, tracks]: [number[], string[]] = [[], []];
  for (const [number, one] of given.entries()) {
    const track = stepsOf(one, `tracks: track ${number + 1}`);
    for (let i = 0; i < track.increments.length; i++) {
      if (track.increments[i] === null) continue;
      if (i === 0 || track.increments[i - 1] === null) tracks[lengths.push(0) - 1] = String(number + 1);
      lengths[lengths.length - 1]++;
      increments.push(track.increments[i]);
      spans.push(isList(track.spans) ? track.spans[i] : (track.spans ?? 1));
      if (isList(track.incrementsY)) incrementsY.push(track.incrementsY[i]);
    }
    if (incrementsY.length > 0 && incrementsY.length < increments.length)
      throw fault("some tracks are in the plane and others on a line. Give y for all of them, or for none.");
  }
  return { increments, incrementsY: incrementsY.length > 0 ? incrementsY : undefined, spans, lengths, tracks };
}
