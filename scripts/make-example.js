// `node scripts/make-example.js` writes examples/axons again: four axons as they are, and four under a drug that slows
// forward runs by 30%. It also writes examples/cell.csv, whose tracks lie in the plane.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AXON, axon, cell, movie, randomFrom, varied, withStates } from "./simulate-cells.js";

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

const run = { cv: 0.2, time: 2, next: { pause: 1 } };
const vesicles = withStates(
  { ...AXON, tracks: 40, stuck: 0, sigma: 0.03, mislinks: 0, duration: 100 },
  { forward: { ...run, velocity: 0.8 }, backward: { ...run, velocity: -0.8 }, pause: { time: 4, sideways: true } },
);
writeFileSync(join(FOLDER, "..", "cell.csv"), movie(vesicles, cell(25), "cell"));
