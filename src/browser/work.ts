// What the page asks for, in the terms of the command that would do the same.

import type { BackendName } from "../../kernels/backend.js";
import { InputError } from "../common/errors.js";
import { quoted } from "../common/shell.js";

/** A tab holds everything in memory. */
export const PAGE_LIMITS = { bytes: 200_000_000, fits: 50_000, draws: 1_000_000 } as const;

export function tooLarge(place: string, cause: string): InputError {
  return new InputError(place, `${cause}. For more, install vjump and use its command, which keeps its work on disk.`);
}

/** By their names on the command line, without the dashes. */
export type Flags = Readonly<Record<string, string>>;

export interface Work {
  readonly command: "analyse" | "run";
  /** That which the command would give the results. */
  readonly name: string;
  /** The command's arguments: a spec, or files of tracks. */
  readonly files: readonly string[];
  readonly flags: Flags;
  /** Whichever is faster, by default. */
  readonly backend?: BackendName;
  /** All that it may read, by its path within that folder. */
  readonly inputs: ReadonlyMap<string, Blob>;
}

/** The folder of results, within the one that is downloaded. */
export const OUT = "results";

export function commandLine({ command, files, flags, backend }: Work): string {
  const word = (text: string): string => (/^[\w.,:/+=-]+$/.test(text) ? text : quoted(text));
  const settings = Object.entries({ ...flags, ...(backend && { backend }), out: OUT }).map(
    ([flag, value]) => `--${flag}${value.startsWith("-") ? "=" : " "}${word(value)}`,
  );
  return ["vjump", command, ...files.map(word), ...settings].join(" ");
}
