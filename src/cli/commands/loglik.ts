import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import { many, textFlag, wholeNumber } from "../../common/flags.js";
import { backendOf, SET_FLAG } from "../shared/flags.js";

const MOST_PARTICLES = 10_000_000;
const MOST_REPEATS = 1_000_000;

export const loglik: CommandModule = {
  command: "loglik <spec>",
  describe: "Print the log-likelihood of models with every parameter fixed, as CSV",
  builder: (argv) =>
    argv.positional("spec", { type: "string", describe: "A spec" }).options({
      ...SET_FLAG,
      backend: textFlag("reference (the default), simd or gpu"),
      particles: textFlag("Estimate it by a particle filter with this many particles"),
      repeats: textFlag("Run the filter this many times, and give the mean and the spread (default: 10)"),
    }),

  async handler(args) {
    const backend = backendOf(args);
    const particles = wholeNumber(args, "particles", MOST_PARTICLES);
    const repeats = wholeNumber(args, "repeats", MOST_REPEATS);
    if (repeats && !particles)
      throw new InputError("--repeats", "only the particle filter is repeated. Add --particles N.");
    if (particles && backend === "gpu")
      throw new InputError("--particles", "the filter runs on the CPU. Leave out --backend gpu.");

    const { loadSpec } = await import("../../node/input/spec-file.js");
    const { printLikelihoods } = await import("../shared/print-likelihoods.js");
    const name = backend === "auto" ? "simd" : (backend ?? "reference");
    await printLikelihoods(
      loadSpec(String(args.spec), { set: many(args.set) }),
      particles ? { particles, repeats: repeats ?? 10 } : name,
    );
  },
};
