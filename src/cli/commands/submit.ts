import { join, resolve } from "node:path";
import type { CommandModule } from "yargs";
import { many, textFlag, textOf, wholeNumber } from "../../common/flags.js";
import { LIMITS } from "../../common/limits.js";
import { counted } from "../../common/words.js";
import { BACKEND_FLAG, backendOf, OUT_FLAG, outOf, SET_FLAG } from "../shared/flags.js";
import { say, warn } from "../shared/terminal.js";

export const submit: CommandModule = {
  command: "submit <spec>",
  describe: "Run a study as a Slurm job array, with a job that then writes the report",
  builder: (argv) =>
    argv
      .positional("spec", { type: "string", describe: "A spec" })
      .options({
        shards: { ...textFlag("How many parts to divide the study into"), demandOption: true },
        ...OUT_FLAG,
        ...SET_FLAG,
        ...BACKEND_FLAG,
        partition: textFlag("Passed to sbatch"),
        account: textFlag("Passed to sbatch"),
        time: textFlag("For each job, as in 12:00:00"),
        mem: { ...textFlag("For each job, as in 2G"), alias: "memory" },
        "cpus-per-task": {
          ...textFlag("For each shard, which runs a worker on each (default: 1, or 4 with a GPU)"),
          alias: "workers",
        },
        "dry-run": { type: "boolean", describe: "Print the scripts and the sbatch commands, and submit nothing" },
      })
      .example("$0 submit study.yaml --shards 20 -- --qos=long", "Whatever follows -- is passed to sbatch"),

  async handler(args) {
    const shards = Number(wholeNumber(args, "shards", LIMITS.fits));
    const keys = ["partition", "account", "time", "mem", "cpus-per-task"];
    const resources = Object.fromEntries(keys.map((key) => [key, textOf(args, key)]));
    const { checkResources, furtherOptions, wantsGpu } = await import("../../node/slurm/options.js");
    const { scriptsFor } = await import("../../node/slurm/scripts.js");
    const slurm = await import("../../node/slurm/submit.js");
    const { loadSpec } = await import("../../node/input/spec-file.js");
    const { dataWarnings, prepare } = await import("../../study/prepare.js");
    const { tally, WHOLE } = await import("../../study/pending.js");
    const { prepareStore } = await import("../../study/run-study.js");
    const { manifestOf } = await import("../../study/manifest.js");
    const { holding, withStore } = await import("../../node/store/disk-store.js");
    const { watchedDisk } = await import("../shared/watched-disk.js");
    const { folderFor, uniqueName } = await import("../../node/store/files.js");
    checkResources(resources);
    // After the command's name, yargs leaves here what followed `--`.
    const further = furtherOptions(args._.slice(1).map(String));
    const backend = backendOf(args) ?? "auto";
    if (wantsGpu(further, backend) && !further.includes("--exclusive"))
      warn((await import("../../node/gpu/cards.js")).OWN_CARD);

    const { sparing } = await import("../../node/input/beside.js");
    const spec = loadSpec(String(args.spec), { set: many(args.set) });
    const out = resolve(outOf(args) ?? folderFor(spec.name));
    const prepared = await prepare(spec, sparing(watchedDisk, out));
    const { study } = prepared;
    for (const warning of dataWarnings(prepared)) warn(warning);
    await withStore(out, async (store) => {
      const missing = await slurm.missingShards(study, store, shards);
      const folder = join(out, "slurm", uniqueName());
      const submission = { name: study.name, out, folder, shards, backend, resources, further };
      const scripts = scriptsFor(submission, missing, slurm.mostArrayTasks());
      if (args.dryRun) {
        process.stdout.write(slurm.describeSubmission(scripts));
        say(`Nothing was submitted. ${counted(missing.length, "shard")} to run.`);
        return;
      }

      const { unrelatedTasks } = await tally(study, store, WHOLE);
      await holding(out, manifestOf(study), () => prepareStore(prepared, { store, onWarning: warn }, unrelatedTasks));
      const jobs = await slurm.submit(study, store, submission, scripts);
      const arrays =
        missing.length > 0
          ? `${missing.length} of ${counted(shards, "shard")} as job ${jobs.slice(0, -1).join(", ")}`
          : "no shard, since every fit is stored";
      process.stdout.write(`Submitted ${arrays}, and the report as job ${jobs.at(-1)}.\n`);
      say(`The scripts and logs are in ${folder}.`);
    });
  },
};
