// Writes simulated experiments to files, and has `vjump analyse` read them.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AXON, axon, movie, randomFrom, varied } from "../../scripts/simulate-cells.js";
import { newFolder, parseCsv, vjump } from "../tools.js";

/** The standard deviation of the log of each speed and duration, from one cell to the next. */
export const SCATTER = 0.08;

/** Returns a reader of the analysis's tables. */
export function analyse(...args) {
  const out = newFolder();
  vjump("analyse", ...args, "--out", out, "--backend", "simd");
  return (table) => parseCsv(readFileSync(join(out, `${table}.csv`), "utf8"));
}

/** The model of one file, and its estimates by measure. Its name is its seed. */
export async function analyseMovie(name, cargo, layout, ...args) {
  const file = join(newFolder(), "tracks.csv");
  writeFileSync(file, movie(cargo, layout, name));
  const rows = await analyse(file, ...args)("motion");
  return {
    model: rows[0].model,
    ...Object.fromEntries(rows.map(({ measure, estimate }) => [measure, Number(estimate)])),
  };
}

/** One axon of its own cargo, which leaves its cell body at any angle and bends by any amount. */
export function writeCell(folder, name, usual = AXON) {
  const random = randomFrom(`cell ${name}`);
  const cargo = varied(usual, SCATTER, random);
  const origin = [100, 100].map((least) => Math.round(least + 50 * random.uniform()));
  const layout = axon({ angle: 360 * random.uniform(), radius: 25 / random.uniform(), origin });
  const file = join(folder, `${name}.csv`);
  writeFileSync(file, movie(cargo, layout, name));
  return { name, file, origin, cargo };
}
