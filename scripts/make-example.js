// `node scripts/make-example.js` writes examples/axons again: four axons as they are, and four under a drug that slows
// forward runs by 30%.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AXON, axon, movie, randomFrom, varied, withStates } from "./simulate-cells.js";

const FOLDER = join(import.meta.dirname, "..", "examples", "axons");
/** The standard deviation of the log of a speed or a duration, from one cell to the next. */
const SCATTER = 0.06;

const { uniform, normal } = randomFrom("example");
const sheet = ["file,group,origin_x,origin_y"];
mkdirSync(FOLDER, { recursive: true });
for (const [group, slowing] of Object.entries({ control: 1, drug: 0.7 })) {
  for (let i = 1; i <= 4; i++) {
    const usual = withStates({ ...AXON, tracks: 40, duration: 100 }, { forward: { velocity: 1.5 * slowing } });
    const cargo = varied(usual, SCATTER, { normal });
    const origin = [60, 60].map((centre) => Math.round(centre + 20 * uniform()));
    const layout = axon({ angle: 360 * uniform(), radius: 30 + 90 * uniform(), origin });
    const file = `${group}-${i}.csv`;
    writeFileSync(join(FOLDER, file), movie(cargo, layout, file));
    sheet.push([file, group, ...origin].join());
  }
}
writeFileSync(join(FOLDER, "samples.csv"), `${sheet.join("\n")}\n`);
