// What the ends of tracks say, with no model of what happens between them.

import { studentCritical } from "../common/student.js";
import { type Dataset, framesOf } from "../data/dataset.js";
import { byTrack } from "../data/tracks/segments.js";
import type { Interval } from "./measures.js";

/** A position that was seen. On a line, y is 0. */
export type Sighting = readonly [frame: number, x: number, y: number];

export interface WholeTrack {
  readonly name: string;
  readonly seen: readonly Sighting[];
  /** The frames from its first position to its last, and the straight distance. On a line that has a sign. */
  readonly span: number;
  readonly net: number;
  /** It is still there in the last frame of its movie. */
  readonly outlastsMovie: boolean;
}

/** The shortest track that was kept is taken at this quantile, so that a few that escaped the filter do no harm. */
const SHORTEST = 0.05;

export function wholeTracks(data: Dataset): WholeTrack[] {
  const tracks = Array.from(byTrack(data), (track) => ({ name: track.tracks[0], seen: sightingsOf(track) }));
  // Where a replicate pools movies, a track's name starts with its file's or its part's.
  const movieOf = (name: string): string => name.replace(/[^#/]*$/, "");
  const ends = new Map<string, number>();
  for (const { name, seen } of tracks)
    ends.set(movieOf(name), Math.max(ends.get(movieOf(name)) ?? -Infinity, seen[seen.length - 1][0]));
  return tracks.map(({ name, seen }) => {
    const [span, dx, dy] = seen[seen.length - 1].map((last, k) => last - seen[0][k]);
    const outlastsMovie = seen[0][0] + span === ends.get(movieOf(name));
    return { name, seen, span, net: data.incrementsY ? Math.hypot(dx, dy) : dx, outlastsMovie };
  });
}

function sightingsOf(track: Dataset): Sighting[] {
  let next = 0;
  return Array.from(track.origins).flatMap((x, stretch) => {
    let y = track.originsY?.[stretch] ?? 0;
    return Array.from(framesOf(track, stretch, next), (frame, i): Sighting => {
      if (i > 0) [x, y, next] = [x + track.increments[next], y + (track.incrementsY?.[next] ?? 0), next + 1];
      return [frame, x, y];
    });
  });
}

/** The greatest distance between two positions. Pairs that lie too near the middle to beat it are passed over. */
export function rangeOf({ seen }: WholeTrack): number {
  const [cx, cy] = [1, 2].map((k) => seen.reduce((sum, one) => sum + one[k], 0) / seen.length);
  const outermost = seen.map(([, x, y]) => ({ x, y, r: Math.hypot(x - cx, y - cy) })).sort((a, b) => b.r - a.r);
  const isLinear = seen.every(([, , y]) => y === 0);
  let range = 0;
  for (const a of isLinear ? outermost.slice(0, 1) : outermost) {
    for (let j = 0; j < outermost.length && a.r + outermost[j].r > range; j++)
      range = Math.max(range, Math.hypot(a.x - outermost[j].x, a.y - outermost[j].y));
  }
  return range;
}

/**
 * The mean time and distance from landing to letting go. A motor that lets go at a steady rate has no memory, so what
 * tracks last beyond the shortest is a fair sample, and one that outlasts the movie adds its time but no event.
 *
 * @param transports whether there is transport, without which a distance means nothing
 */
export function detachment(data: Dataset, dt: number, transports: boolean): Record<"lifetime" | "travel", Interval> {
  const all = wholeTracks(data);
  const shortest = Float64Array.from(all, ({ span }) => span).sort()[Math.floor(SHORTEST * all.length)];
  const tracks = all.filter(({ span }) => span >= shortest);
  const total = (term: (track: WholeTrack) => number): number => tracks.reduce((sum, track) => sum + term(track), 0);
  /** A ratio of two totals, and the variance of its log from the scatter of the tracks. */
  const ratio = (over: (track: WholeTrack) => number, under: (track: WholeTrack) => number): [number, number] => {
    const [top, bottom] = [total(over), total(under)];
    return [top / bottom, total((track) => (over(track) / top - under(track) / bottom) ** 2)];
  };
  const letsGo = ({ outlastsMovie }: WholeTrack): number => Number(!outlastsMovie);
  const events = total(letsGo);
  const [beyond, scatter] = ratio(({ span }) => span - shortest, letsGo);
  const blank = (note: string): Interval => ({ estimate: Number.NaN, low: Number.NaN, high: Number.NaN, note });
  if (events < 2 || !(beyond > 0)) {
    const unknown = blank(events < 2 ? "the tracks outlast the movie" : "the tracks have one length");
    return { lifetime: unknown, travel: unknown };
  }

  // Whole frames make the time beyond geometric, with a mean of 1 / (exp(1 / frames) − 1).
  const frames = 1 / Math.log1p(1 / beyond);
  const variance = Math.max(1 / events, scatter * (frames / (1 + beyond)) ** 2);
  const [perFrame, speedVariance] = ratio(
    ({ net }) => Math.abs(net),
    ({ span }) => span,
  );
  const around = (estimate: number, logVariance: number): Interval => {
    const factor = Math.exp(studentCritical(events) * Math.sqrt(logVariance));
    return { estimate, low: estimate / factor, high: estimate * factor };
  };
  const travel = transports ? around(frames * perFrame, variance + speedVariance) : blank("no transport");
  return { lifetime: around(frames * dt, variance), travel };
}
