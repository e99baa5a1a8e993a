import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import type { Prepared } from "../../study/prepare.js";
import {
  BACKEND_FLAG,
  backendOf,
  many,
  OUT_FLAG,
  optional,
  outOf,
  SET_FLAG,
  shardOf,
  textFlag,
  WORKERS_FLAG,
  workersOf,
} from "../shared/flags.js";
import { stopOnSignals } from "../shared/signals.js";
import { stopAtTimeLimit, TIME_LIMIT_FLAG } from "../shared/time-limit.js";

export const run: CommandModule = {
  command: "run <specs..>",
  describe: "Run or resume a study, and print its selection table",
  builder: (argv) =>
    argv
      .positional("specs", { type: "string", describe: "YAML specs, or names of bundled experiments such as figure-5" })
      .options({
        ...OUT_FLAG,
        ...SET_FLAG,
        ...WORKERS_FLAG,
        ...BACKEND_FLAG,
        ...TIME_LIMIT_FLAG,
        shard: textFlag("Run one part of the study, as I/N with I from 1"),
        "dry-run": { type: "boolean", describe: "Count the fits, and estimate time and disk" },
      }),

  async handler(args) {
    stopOnSignals();
    stopAtTimeLimit(args);
    const options = { backend: backendOf(args), workers: workersOf(args), shard: optional(args.shard, shardOf) };
    const { runAndReport, printForecast } = await import("../shared/execute.js");
    // Every spec is checked before any is run.
    const studies: Opened[] = [];
    const paths = many(args.specs);
    for (const path of paths) {
      const study = await open(path, args.set, outOf(args), paths.length > 1);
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

interface Opened {
  readonly prepared: Prepared;
  readonly out: string;
  /** It came from a manifest, not a spec. */
  readonly stored: boolean;
}

async function open(path: string, set: unknown, out: string | undefined, shared: boolean): Promise<Opened> {
  const { findSpec } = await import("../shared/find-spec.js");
  const { folderFor } = await import("../../node/store/files.js");
  const { prepare } = await import("../../study/prepare.js");
  const { isManifest, prepareStored } = await import("../../node/store/disk-store.js");
  const { disk } = await import("../../node/input/disk.js");
  if (!isManifest(path)) {
    const spec = findSpec(path, set);
    return {
      prepared: await prepare(spec, disk),
      out: out && !shared ? out : folderFor(spec.name, out),
      stored: false,
    };
  }
  if (set !== undefined)
    throw new InputError("--set", `${path} is a stored study, which cannot be changed. Run its spec instead.`);
  const folder = out ?? (existsSync(join(dirname(path), "store")) ? dirname(path) : undefined);
  if (!folder) throw new InputError(path, "a stored study needs --out, to name the folder that it belongs to.");
  return { prepared: await prepareStored(path, folder), out: folder, stored: true };
}
