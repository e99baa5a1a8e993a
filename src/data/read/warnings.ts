import { counted, printable, quantity } from "../../common/words.js";
import { isSameInterval } from "../stated-units.js";
import type { FileSummary } from "../summary.js";
import type { LeftOut } from "../tracks/positions.js";
import { describeTrimmed } from "../tracks/trim.js";
import { secondsIn } from "../units.js";
import { setting } from "../wording.js";

export function leftOutWarnings(
  summary: FileSummary,
  missing: LeftOut,
  duplicates: LeftOut,
  advice?: string,
): string[] {
  const { untrackedSpots, shortTracks, trimmed: { held, interpolated, short } = {} } = summary;
  const filled = describeTrimmed({ held, interpolated }).join(", and ");
  return [
    filled !== "" && `left out ${filled}. They count as missed frames. To keep them, use ${setting("filled", "keep")}.`,
    ...describeTrimmed({ short }).map((phrase) => `left out ${phrase}.`),
    untrackedSpots > 0 && `left out ${counted(untrackedSpots, "spot")} in no track.`,
    shortTracks > 0 && `left out ${counted(shortTracks, "track")} too short to give an increment.`,
    missing.first &&
      `left out ${counted(missing.count, "row")} with a missing value, first on line ${missing.first.line}.`,
    duplicates.first &&
      `left out ${counted(duplicates.count, "spot")} that share a frame with another of their track, first in ` +
        `track ${printable(duplicates.first.track)} at frame ${duplicates.first.frame}. ` +
        (advice ?? "A track may have split, or two may have one name."),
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
