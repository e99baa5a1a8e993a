import type { CommandModule } from "yargs";
import { FOLLOWS_RUNS, LIKELIHOODS } from "../../../kernels/backend.js";
import { InputError } from "../../common/errors.js";
import { choice, positiveNumber, textFlag } from "../../common/flags.js";
import { dataFlags, readOptionsFrom } from "../../data/flags.js";
import { FOR_CAMERA } from "../../data/options.js";
import { describeFile } from "../../data/summary.js";
import { disk } from "../../node/input/disk.js";
import { warn } from "../shared/terminal.js";

export const inspect: CommandModule = {
  command: "inspect <file>",
  describe: "Say what was read from a data file",
  builder: (argv) =>
    argv
      .options(dataFlags())
      .positional("file", { type: "string", describe: "A file of tracks, which may be gzipped" })
      .option("csv", { type: "boolean", describe: "Print it as track,frame,x, in the file's own frames and units" })
      .option("likelihood", textFlag("camera reads tracks across gaps, and lets --axis auto choose the plane"))
      .option("dt", textFlag("A frame interval to check against the file's")),

  async handler(args) {
    const likelihood = choice(args, "likelihood", LIKELIHOODS) ?? "track";
    const reading = readOptionsFrom(args);
    const options = { ...reading, ...((FOLLOWS_RUNS[likelihood] || reading.axis === "plane") && FOR_CAMERA) };
    const dt = positiveNumber(args, "dt");
    const source = { ...options, dt, files: [String(args.file)], folder: process.cwd(), place: "inspect" };
    // Loaded here, so that `vjump --help` and the other commands do not wait for the parsers.
    const [{ readFiles }, { findFiles }, { positionsOf }, { writeCsv }] = await Promise.all([
      import("../../data/read/read-files.js"),
      import("../../data/read/find-files.js"),
      import("../../data/tracks/segments.js"),
      import("../../node/write-csv.js"),
    ]);
    if (args.csv && (await findFiles(source, disk)).length > 1) {
      throw new InputError("--csv", `it prints one file, but "${args.file}" matches several.`);
    }

    if (args.csv && options.scale !== undefined) {
      warn(
        "--csv prints positions in the file's own units. They are not scaled, so give --scale again when you read them.",
      );
    }

    for await (const { tracks, summary, warnings } of readFiles(source, disk, warn)) {
      if (args.csv)
        await writeCsv(process.stdout, withHeader(positionsOf(tracks), tracks.valuesY ? ["x", "y"] : ["x"]));
      else process.stdout.write(`${describeFile(summary).join("\n")}\n`);
      for (const warning of warnings) warn(warning);
    }
  },
};

function* withHeader(
  rows: Iterable<readonly (string | number)[]>,
  axes: string[],
): Generator<readonly (string | number)[]> {
  yield ["track", "frame", ...axes];
  yield* rows;
}
