import { InputError } from "../common/errors.js";
import { type Args, choice, many, numberOf, positiveNumber, textFlag, textOf } from "../common/flags.js";
import type { ExperimentSource } from "../data/experiment/read-experiment.js";
import { readOptionsFrom } from "../data/flags.js";

/** Those that the command and the page both have, besides the flags that say how to read a file. */
export const ANALYSIS_FLAGS = {
  dt: textFlag("The time between frames, unless the files state it"),
  exposure: textFlag("The share of that time for which the shutter is open, from 0 to 1 (default: estimated)"),
  ends: textFlag("detach, if a track ends when its motor lets go. It adds the lifetime and the travel"),
  "length-unit": textFlag("A name for the unit of length, such as µm, where the files state none"),
  "time-unit": textFlag("A name for the unit of --dt, such as s"),
};

export function analysisFrom(args: Args): {
  source: Omit<ExperimentSource, "folder" | "place">;
  units: { length?: string; time?: string };
} {
  const source = {
    files: many(args.files),
    samples: filledText(args, "samples"),
    dt: positiveNumber(args, "dt"),
    exposure: exposureOf(args),
    ends: choice(args, "ends", ["detach"]),
    ...readOptionsFrom(args),
  };
  return { source, units: { length: filledText(args, "length-unit"), time: filledText(args, "time-unit") } };
}

function filledText(args: Args, flag: string): string | undefined {
  const text = textOf(args, flag);
  if (text === "") throw new InputError(`--${flag}`, "it is empty.");
  return text;
}

function exposureOf(args: Args): number | undefined {
  if (!filledText(args, "exposure")) return undefined;
  const expected = "a share from 0 to 1. Divide the exposure time by dt";
  return numberOf(args, "exposure", expected, (share) => share >= 0 && share <= 1);
}
