import type { CommandModule } from "yargs";
import type { Cell } from "../../common/csv.js";
import { InputError } from "../../common/errors.js";
import { many } from "../../common/flags.js";
import { COLUMNS } from "../../spec/columns.js";
import { SET_FLAG } from "../shared/flags.js";

export const simulate: CommandModule = {
  command: "simulate <spec>",
  describe: "Print a spec's simulated tracks as CSV",
  builder: (argv) => argv.positional("spec", { type: "string", describe: "A spec with data.truth" }).options(SET_FLAG),

  async handler(args) {
    const { loadSpec } = await import("../../node/input/spec-file.js");
    const { writeCsv } = await import("../../node/write-csv.js");
    const { motionAt } = await import("../../model/model.js");
    const { simulateTracks } = await import("../../model/simulate.js");
    const { simulationStream, truthOf } = await import("../../study/study.js");
    const { origin, variables, conditions } = loadSpec(String(args.spec), { set: many(args.set) });
    const simulations = conditions.map(({ values, source }) => {
      if (source.kind === "simulated") return { values, source };
      throw new InputError(origin, "this spec reads measured files. To simulate, give data.truth in their place.");
    });

    function* rows(): Generator<readonly Cell[]> {
      const hasY = simulations.some(({ source }) => source.dimensions === 2);
      yield [...variables, ...COLUMNS.simulate, ...(hasY ? ["y"] : [])];
      for (const { values, source } of simulations) {
        for (let dataset = 0; dataset < source.datasets; dataset++) {
          const motion = motionAt(truthOf(source, dataset), [], source.dt);
          let track = 0;
          for (const { positions, positionsY, states } of simulateTracks(
            motion,
            source,
            simulationStream(source, dataset),
          )) {
            track++;
            for (const [frame, x] of positions.entries()) {
              if (Number.isNaN(x)) continue;
              const y = hasY ? [positionsY?.[frame] ?? ""] : [];
              const t = Number((frame * source.dt).toPrecision(15));
              yield [...values, dataset + 1, track, frame, t, x, source.truth.states[states[frame]], ...y];
            }
          }
        }
      }
    }
    await writeCsv(process.stdout, rows());
  },
};
