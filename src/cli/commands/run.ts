import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import { many, parsed, textFlag } from "../../common/flags.js";
import { LIMITS } from "../../common/limits.js";
import type { Shard } from "../../study/pending.js";
import type { Opened } from "../shared/execute.js";
import { OUT_FLAG, SET_FLAG } from "../shared/flags.js";
import { beginFitting, FITTING_FLAGS } from "../shared/stopping.js";

export const run: CommandModule = {
  command: "run <specs..>",
  describe: "Run or resume a study, and print its selection table",
  builder: (argv) =>
    argv
      .positional("specs", { type: "string", describe: "YAML specs, or names of bundled experiments such as figure-5" })
      .options({
        ...OUT_FLAG,
        ...SET_FLAG,
        ...FITTING_FLAGS,
        shard: textFlag("Run one part of the study, as I/N with I from 1"),
        "dry-run": { type: "boolean", describe: "Count the fits, and estimate time and disk" },
      }),

  async handler(args) {
    const options = {
      ...beginFitting(args),
      shard: parsed(args, "shard", "I/N with I from 1 to N, such as 2/8", shardFrom),
    };
    const { openStudy, runAndReport, printForecast } = await import("../shared/execute.js");
    // Every spec is checked before any is run.
    const studies: Opened[] = [];
    const paths = many(args.specs);
    for (const path of paths) {
      const study = await openStudy(path, many(args.set), options.out, paths.length > 1);
      if (studies.some(({ out }) => out === study.out))
        throw new InputError(path, `another spec also writes to ${study.out}. Give each its own name.`);
      studies.push(study);
    }
    for (const { prepared, out, stored } of studies) {
      await (args.dryRun ? printForecast : runAndReport)(prepared, {
        ...options,
        out,
        keepManifest: stored && (options.shard?.count ?? 1) > 1,
      });
    }
  },
};

function shardFrom(text: string): Shard | false {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  return index >= 1 && index <= count && count <= LIMITS.fits && { index, count };
}
