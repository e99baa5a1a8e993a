// Flags that several commands share.

import { BACKENDS } from "../../../kernels/backend.js";
import { InputError } from "../../common/errors.js";
import { type Args, choice, textFlag, textOf } from "../../common/flags.js";
import type { BackendChoice } from "../../study/card/choose.js";

export const SET_FLAG = { set: textFlag("Changes the spec, as in data.datasets=10. May be repeated") };
export const OUT_FLAG = { out: textFlag("The folder of results (default: results/NAME)") };
export const BACKEND_FLAG = { backend: textFlag("auto (the default), simd, gpu or reference") };

/**
 * yargs reads `--no-out` as the value `false`, and `--dry-run=yes` as no dry run.
 *
 * @param declared yargs's record of the command's flags, which lists their names by type
 */
export function refuseMisusedFlags(words: readonly string[], args: Args, declared: object): true {
  const { string: valued = [], boolean: switches = [] }: { string?: string[]; boolean?: string[] } = declared;
  const negated = valued.find((name) => [args[name]].flat().includes(false));
  if (negated) throw new Error(`--no-${negated}: --${negated} takes a value. Give it one, or leave it out.`);
  for (const word of words.includes("--") ? words.slice(0, words.indexOf("--")) : words) {
    const [, name, value] = /^--([\w-]+)=(.*)$/s.exec(word) ?? [];
    if (switches.includes(name) && value !== "true" && value !== "false") {
      throw new Error(`${word}: --${name} takes no value. Give it alone, or leave it out.`);
    }
  }
  return true;
}

export function backendOf(args: Args): BackendChoice | undefined {
  return choice(args, "backend", ["auto", ...BACKENDS]);
}

export function outOf(args: Args): string | undefined {
  if (args.out === "") throw new InputError("--out", "the folder's name is empty.");
  // Spaces at the ends of a folder's name are part of it.
  return textOf(args, "out") === undefined ? undefined : String(args.out);
}
