import { counted, quantity } from "../../common/words.js";
import type { Dataset } from "../dataset.js";
import { isSameInterval } from "../stated-units.js";
import type { FileSummary } from "../summary.js";
import type { LeftOut } from "../tracks/positions.js";
import { secondsIn } from "../units.js";
import { printable } from "../wording.js";

export function leftOutWarnings(summary: FileSummary, missing: LeftOut, duplicates: LeftOut): string[] {
  const { untrackedSpots, shortTracks } = summary;
  return [
    untrackedSpots > 0 && `left out ${counted(untrackedSpots, "spot")} in no track.`,
    shortTracks > 0 && `left out ${counted(shortTracks, "track")} too short to give an increment.`,
    missing.first &&
      `left out ${counted(missing.count, "row")} with a missing value, first on line ${missing.first.line}.`,
    duplicates.first &&
      `left out ${counted(duplicates.count, "spot")} that share a frame with another of their track, first in ` +
        `track ${printable(duplicates.first.track)} at frame ${duplicates.first.frame}. A track may have split, ` +
        "or two may have one name.",
  ].filter((warning) => typeof warning === "string");
}

/** `dt` may be in seconds or in the file's unit. A file that names no unit may be in milliseconds. */
export function intervalWarnings({ frameInterval, timeUnit }: FileSummary, dt: number | undefined): string[] {
  if (dt === undefined || frameInterval === null) return [];
  const seconds = frameInterval * (secondsIn(timeUnit) ?? (timeUnit === null ? 1e-3 : 1));
  if (isSameInterval(dt, frameInterval) || isSameInterval(dt, seconds)) return [];
  const converted = (secondsIn(timeUnit) ?? 1) === 1 ? "" : ` (${quantity(seconds, "s")})`;
  return [
    `the file's frame interval is ${quantity(frameInterval, timeUnit)}${converted}, but --dt / dt is ${dt}. ` +
      "Velocities and rates are computed with dt.",
  ];
}

/**
 * A velocity-jump process has a top speed, so its largest increments come in company. A wrong link is far beyond
 * nearly all the others, and unlike a rare run it is not continued by the step before or after.
 */
export function mislinkWarnings({ increments, lengths, tracks, firstFrames }: Dataset): string[] {
  if (increments.length < 20) return [];
  const sizes = new Float32Array(increments).map(Math.abs).sort();
  const ordinary = sizes[sizes.length - 1 - Math.max(4, Math.ceil(0.02 * sizes.length))];
  if (ordinary === 0) return [];
  // A short track may be all pauses but for one run of a single frame.
  const factor = increments.length < 100 ? 10 : 5;

  let [count, largest, where] = [0, 0, ""];
  for (let segment = 0, from = 0; segment < lengths.length; from += lengths[segment++]) {
    const to = from + lengths[segment];
    for (let i = from; i < to; i++) {
      const size = Math.abs(increments[i]);
      if (size <= factor * ordinary) continue;
      if ([i - 1, i + 1].some((j) => j >= from && j < to && increments[j] / increments[i] > 0.2)) continue;
      count++;
      if (size <= largest) continue;
      largest = size;
      where = `track ${printable(tracks[segment])} after frame ${firstFrames[segment] + i - from}`;
    }
  }
  if (count === 0) return [];
  return [
    `found ${counted(count, "likely mislink")}: a lone jump over ${factor} times the size of nearly every other increment. ` +
      `The largest is ${quantity(largest)}, in ${where}. Check the tracking, since one such jump can pass for a state.`,
  ];
}

/** Independent noise never gives the same increment twice running; interpolation and coarse rounding do. */
export function repeatWarnings({ increments, lengths }: Dataset): string[] {
  let repeats = 0;
  for (let segment = 0, from = 0; segment < lengths.length; from += lengths[segment++]) {
    for (let i = from + 1; i < from + lengths[segment]; i++) {
      if (Math.abs(increments[i] - increments[i - 1]) <= 1e-6 * Math.abs(increments[i])) repeats++;
    }
  }
  const share = repeats / (increments.length - lengths.length);
  if (repeats < 5 || share < 0.1) return [];
  return [
    `${Math.round(100 * share)}% of the increments repeat the one before, as when positions are rounded to pixels, ` +
      "or interpolated along a line drawn on a kymograph. The model takes the noise in each frame as independent, so sigma may come out too small.",
  ];
}

/** Whole sentences, about files that are fitted as one dataset. */
export function poolingWarnings(files: readonly FileSummary[]): string[] {
  const warnings: string[] = [];
  const [measured, ...otherMeasured] = files.filter(({ spaceUnit, scale }) => spaceUnit !== null && !scale);
  const stranger = otherMeasured.find(({ spaceUnit }) => spaceUnit !== measured.spaceUnit);
  if (stranger) {
    warnings.push(
      `${stranger.name}: its lengths are in ${stranger.spaceUnit} and those of ${measured.name} in ` +
        `${measured.spaceUnit}, but they are pooled without conversion.`,
    );
  }
  const [timed, ...otherTimed] = files.flatMap(({ name, frameInterval, timeUnit }) =>
    frameInterval === null
      ? []
      : [{ name, size: frameInterval * (secondsIn(timeUnit) ?? 1), shown: quantity(frameInterval, timeUnit) }],
  );
  const odd = otherTimed.find(({ size }) => !isSameInterval(size, timed.size));
  if (odd) {
    warnings.push(
      `${odd.name}: its frame interval is ${odd.shown} and that of ${timed.name} is ${timed.shown}, ` +
        "but they are pooled under one dt.",
    );
  }
  return warnings;
}
