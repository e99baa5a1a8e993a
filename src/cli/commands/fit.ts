import { parse } from "node:path";
import type { CommandModule } from "yargs";
import { FOLLOWS_RUNS, LIKELIHOODS, PRECISIONS } from "../../../kernels/backend.js";
import { InputError } from "../../common/errors.js";
import { type Args, choice, many, positiveNumber, textFlag } from "../../common/flags.js";
import { dataFlags, readOptionsFrom } from "../../data/flags.js";
import { FOR_CAMERA, GROUPINGS, type ReadOptions } from "../../data/options.js";
import { describeFile } from "../../data/summary.js";
import { PLANE_MODELS, PRESET_MODELS } from "../../spec/models/presets.js";
import { OUT_FLAG, SET_FLAG } from "../shared/flags.js";
import { beginFitting, FITTING_FLAGS } from "../shared/stopping.js";
import { say } from "../shared/terminal.js";

export const fit: CommandModule = {
  command: "fit <files..>",
  describe: "Fit a two-state and a three-state model to your own tracks",
  builder: (argv) =>
    argv
      .options(dataFlags())
      .positional("files", { type: "string", describe: "Exports from a tracking program, or plain tables" })
      .options({
        dt: textFlag("The time between frames. Required"),
        per: textFlag("What makes one dataset: file (the default), track, all, or a pooled table's replicate or group"),
        likelihood: textFlag(
          "track (the default, as in the paper), marginal, positions for noisy tracks, or camera, also in the plane and across gaps",
        ),
        precision: textFlag(
          "With positions or camera: common (the default), or track for a precision of each track's own",
        ),
        switches: textFlag("Switches allowed between two frames: 1 (the default), 2 or all"),
        method: textFlag("mcmc (the default), importance, which is quicker, or optimize for the maximum alone"),
        ...OUT_FLAG,
        ...SET_FLAG,
        ...FITTING_FLAGS,
      })
      .example("$0 fit tracks.csv --dt 0.3", "Does this cargo pause, and how fast does it move?"),

  async handler(args) {
    const options = beginFitting(args);
    const valuesFor = await specFrom(args);
    const { stringify } = await import("yaml");
    const { parseSpec } = await import("../../spec/load.js");
    const { prepare } = await import("../../study/prepare.js");
    const { watchedDisk } = await import("../shared/watched-disk.js");
    const { folderFor } = await import("../../node/store/files.js");
    const { runAndReport } = await import("../shared/execute.js");

    const { seenFrom, sparing } = await import("../../node/input/beside.js");

    const specIn = (folder: string) =>
      parseSpec(stringify(valuesFor((file) => seenFrom(folder, file))), { origin: "fit", folder, set: many(args.set) });
    const out = options.out ?? folderFor(specIn(".").name);
    const spec = specIn(out);
    // The user wrote no spec, so an error must not cite a line of one.
    const conditions = spec.conditions.map((one) => ({ ...one, source: { ...one.source, place: "fit" } }));
    const prepared = await prepare({ ...spec, conditions }, sparing(watchedDisk, out));
    for (const { files } of prepared.measured.keys()) for (const file of files) say(describeFile(file).join("\n"));

    const text = `# Written by vjump fit. To change it, edit a copy in this folder and give that to vjump run.\n${stringify(spec.resolved, { aliasDuplicateObjects: false })}`;
    await runAndReport(prepared, { ...options, out, files: { "spec.yaml": text } }, true);
  },
};

async function specFrom(args: Args): Promise<(pathOf: (file: string) => string) => object> {
  if (args.dt === undefined) {
    throw new InputError(
      "--dt",
      "give the time between frames, as in --dt 0.3. `vjump inspect` shows it if the file states it.",
    );
  }
  const files = many(args.files);
  const switches = choice(args, "switches", ["1", "2", "all"]) ?? "1";
  const literal = (text: string): string => text.replace(/^\$/, "$$$$");
  const { columns, ...reading } = readOptionsFrom(args);
  const likelihood = choice(args, "likelihood", LIKELIHOODS);
  const takesPlane = FOLLOWS_RUNS[likelihood ?? "track"];
  if (reading.axis === "plane" && !takesPlane)
    throw new InputError("--axis", "tracks in the plane need the camera likelihood. Add --likelihood camera.");
  if (reading.axis === "auto" && takesPlane && (await liesInPlane(files, { columns, ...reading })))
    reading.axis = "plane";
  return (pathOf) => ({
    name: literal(
      files.length === 1 && !files[0].includes("*") ? parse(files[0].replace(/\.gz$/i, "")).name : "tracks",
    ),
    dt: positiveNumber(args, "dt"),
    data: {
      files: files.map((file) => literal(pathOf(file))),
      per: choice(args, "per", GROUPINGS),
      columns: columns && Object.fromEntries(Object.entries(columns).map(([role, name]) => [role, literal(name)])),
      ...reading,
    },
    models: reading.axis === "plane" ? PLANE_MODELS : PRESET_MODELS,
    likelihood,
    precision: choice(args, "precision", PRECISIONS),
    switches: switches === "all" ? switches : Number(switches),
    method: choice(args, "method", ["mcmc", "importance", "optimize"]) ?? "mcmc",
    save: ["draws", "states"],
  });
}

/** The models depend on the axis, so `auto` is settled first. */
async function liesInPlane(files: readonly string[], options: ReadOptions): Promise<boolean> {
  const { readFiles } = await import("../../data/read/read-files.js");
  const { watchedDisk } = await import("../shared/watched-disk.js");
  const source = { ...options, ...FOR_CAMERA, files, folder: process.cwd(), place: "fit", per: "track" } as const;
  for await (const { summary } of readFiles(source, watchedDisk, () => {})) if (summary.axis === "plane") return true;
  return false;
}
