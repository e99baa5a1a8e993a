import type { CommandModule } from "yargs";
import type { AnalysisProgress } from "../../analysis/analyse.js";
import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import type { Experiment } from "../../data/experiment/read-experiment.js";
import { describeFile } from "../../data/summary.js";
import { readOptionsFrom, withDataFlags } from "../shared/data-flags.js";
import { type Args, choice, many, numberOf, positiveNumber, textFlag, textOf } from "../shared/flags.js";
import { beginFitting, FITTING_FLAGS } from "../shared/stopping.js";
import { progressBar, say } from "../shared/terminal.js";

/** More files than this are only counted. `vjump inspect` describes each. */
const MOST_DESCRIBED = 3;
/** Milliseconds between a log's lines of progress within one step. */
const LOG_INTERVAL = 5000;

export const analyse: CommandModule = {
  command: ["analyse [files..]", "analyze"],
  describe: "Say how cargo moves, and whether groups of files differ",
  builder: (argv) =>
    withDataFlags(argv, "auto")
      .positional("files", { type: "string", describe: "Exports from a tracking program, or plain tables" })
      .options({
        samples: textFlag("In place of files, a table with the columns file and group"),
        dt: textFlag("The time between frames, unless the files state it"),
        exposure: textFlag("The share of that time for which the shutter is open, from 0 to 1 (default: estimated)"),
        ends: textFlag("detach, if a track ends when its motor lets go. It adds the lifetime and the travel"),
        "length-unit": textFlag("A name for the unit of length, such as µm, where the files state none"),
        "time-unit": textFlag("A name for the unit of --dt, such as s"),
        out: textFlag("The folder of results (default: a new one in results/)"),
        ...FITTING_FLAGS,
      })
      .example("$0 analyse tracks.csv --dt 0.2", "How does this cargo move?")
      .example("$0 analyse --samples samples.csv", "Does the drug change transport?"),

  async handler(args) {
    const options = beginFitting(args);
    const source = {
      files: many(args.files),
      samples: filledText(args, "samples"),
      dt: positiveNumber(args, "dt"),
      exposure: exposureOf(args),
      ends: choice(args, "ends", ["detach"]),
      ...readOptionsFrom(args),
    };
    const units = { lengthUnit: filledText(args, "length-unit"), timeUnit: filledText(args, "time-unit") };
    const { watchedDisk } = await import("../shared/watched-disk.js");
    const { runAnalysis } = await import("../../node/analyse.js");
    const { printAnalysis } = await import("../shared/print-analysis.js");

    const onFitted = (): void => say("Checking the fits, and writing the report.\n");
    const told = { ...options, ...units, onRead: describe, onProgress: stepByStep(), onFitted };
    printAnalysis(await runAnalysis({ ...source, folder: process.cwd(), place: "vjump analyse" }, told, watchedDisk));
  },
};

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

function describe({ files, replicates, groups }: Experiment): void {
  if (files.length <= MOST_DESCRIBED) say(files.flatMap(describeFile).join("\n"));
  if (files.length === 1 && replicates.length === 1) return;
  const tracks = files.reduce((sum, file) => sum + file.tracks, 0);
  const sizes = Object.entries({ file: files, replicate: replicates, group: groups });
  say(`Read ${counted(tracks, "track")}: ${sizes.map(([noun, { length }]) => counted(length, noun)).join(", ")}.`);
}

/** A line for each step, and a bar under it. */
function stepByStep(): (progress: AnalysisProgress) => void {
  let [current, bar, logged] = ["", progressBar(), 0];
  return (progress) => {
    const now = performance.now();
    if (progress.step !== current) {
      say(`${progress.step}.`);
      [current, bar, logged] = [progress.step, progressBar(), now];
    }
    if (!process.stderr.isTTY && progress.done < progress.total && now - logged < LOG_INTERVAL) return;
    logged = now;
    bar(progress);
  };
}
