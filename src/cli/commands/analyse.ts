import type { CommandModule } from "yargs";
import type { AnalysisProgress } from "../../analysis/analyse.js";
import { ANALYSIS_FLAGS, analysisFrom } from "../../analysis/flags.js";
import { textFlag } from "../../common/flags.js";
import { counted } from "../../common/words.js";
import type { Experiment } from "../../data/experiment/read-experiment.js";
import { dataFlags } from "../../data/flags.js";
import { describeFile } from "../../data/summary.js";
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
    argv
      .options(dataFlags("auto"))
      .positional("files", { type: "string", describe: "Exports from a tracking program, or plain tables" })
      .options({
        samples: textFlag("In place of files, a table with the columns file and group"),
        ...ANALYSIS_FLAGS,
        out: textFlag("The folder of results (default: a new one in results/)"),
        ...FITTING_FLAGS,
      })
      .example("$0 analyse tracks.csv --dt 0.2", "How does this cargo move?")
      .example("$0 analyse --samples samples.csv", "Does the drug change transport?"),

  async handler(args) {
    const options = beginFitting(args);
    const { source, units } = analysisFrom(args);
    const { watchedDisk } = await import("../shared/watched-disk.js");
    const { runAnalysis } = await import("../../node/analyse.js");
    const { printAnalysis } = await import("../shared/print-analysis.js");

    const onFitted = (): void => say("Checking the fits, and writing the report.\n");
    const told = {
      ...options,
      lengthUnit: units.length,
      timeUnit: units.time,
      onRead: describe,
      onProgress: stepByStep(),
      onFitted,
    };
    printAnalysis(await runAnalysis({ ...source, folder: process.cwd(), place: "vjump analyse" }, told, watchedDisk));
  },
};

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
