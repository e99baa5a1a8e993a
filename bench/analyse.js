// `vjump analyse` on measured tracks: the whole process, from reading the files to writing the page.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { SHARED } from "../scripts/shared-folder.js";
import { beside } from "./baselines.js";
import { timeCommand } from "./measure.js";

export async function* analyse() {
  const folder = join(SHARED, "data", "lysosomes");
  if (!existsSync(folder)) return console.log(`analyse is passed over, since the lysosomes are not in ${folder}.`);
  const { cpu, wall, scalar, table } = await beside(() =>
    timeCommand("analyse", join(folder, "*.csv.gz"), "--dt", "0.05", "--backend", "simd"),
  );
  const increments = (await table("fits")).reduce((sum, { n }) => sum + Number(n), 0);
  const what = "analyse, two files of lysosomes";
  yield { what: `${what}: wall time`, value: wall, unit: " s" };
  yield {
    what: `${what}: scalar-baseline evaluations of the data`,
    value: (cpu * 1e9) / (increments * scalar),
    most: 15_000,
  };
}
