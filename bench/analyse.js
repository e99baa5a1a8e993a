// `vjump analyse`: the whole process, from reading the files to writing the page.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { SHARED } from "../scripts/shared-folder.js";
import { beside } from "./baselines.js";
import { timeCommand, timeProgram } from "./measure.js";
import { buildRelease } from "./release.js";

export async function* analyse() {
  const file = join(SHARED, "data", "lysosomes", "periphery.csv.gz");
  if (!existsSync(file)) return console.log(`analyse is passed over, since there is no ${file}.`);
  const { cpu, wall, scalar, table } = await beside(() =>
    timeCommand("analyse", file, "--dt", "0.05", "--backend", "simd"),
  );
  const [{ n }] = await table("fits");
  const what = "analyse, a file of lysosomes";
  yield { what: `${what}: wall time`, value: wall, unit: " s" };
  yield { what: `${what}: scalar-baseline evaluations of the data`, value: (cpu * 1e9) / (n * scalar), most: 6000 };
}

export function* analyseExample() {
  const args = [
    "analyse",
    "--samples",
    join(import.meta.dirname, "..", "examples", "axons", "samples.csv"),
    "--backend",
    "simd",
  ];
  const [before, now] = [timeProgram(buildRelease(), ...args), timeCommand(...args)];
  yield { what: "analyse, examples/axons: wall time", value: now.wall, unit: " s" };
  yield { what: "analyse, examples/axons: wall time / that of release 0.1.0", value: now.wall / before.wall, most: 2 };
}
