// Holds `--dry-run` to its factor of two, for each likelihood and method.

import { join } from "node:path";
import { timeCommand } from "../bench/measure.js";
import { newFolder, vjump } from "./tools.js";

const FIGURE_5 = ["figure-5", "sweep.p=[0.1]"];
const TWO_STATES = ["switching-rates", "sweep=[{ rate: 2, half: 1, switches: 1 }]"];
const LIKELIHOODS = ["switches=1", "switches=2", "switches=all", "likelihood=marginal", "likelihood=positions"];
/** For each method, datasets under each of those, so that a study takes about five seconds. */
const DATASETS = { optimize: [600, 24, 80, 300, 80], importance: [300, 6, 20, 200, 15], mcmc: [12, 1, 1, 12, 2] };

const STUDIES = [
  ...Object.entries(DATASETS).flatMap(([method, counts]) =>
    LIKELIHOODS.map((likelihood, i) => [
      `${likelihood}, ${method}`,
      ...TWO_STATES,
      ...[likelihood, `method=${method}`, `data.datasets=${counts[i]}`],
    ]),
  ),
  ["four models of three states", ...FIGURE_5, "data.datasets=200"],
  ["a rugged study", join(import.meta.dirname, "rugged.yaml"), "data.datasets=40"],
  ["300 starts", ...FIGURE_5, "data.datasets=3", "optimize.starts=300"],
  ["camera", join(import.meta.dirname, "..", "bench", "camera.yaml"), "method=importance", "data.datasets=10"],
  ["100,000 increments", ...FIGURE_5, "data.datasets=6", "data.increments=100000"],
  [
    "250 tracks, each with its precision",
    ...TWO_STATES,
    ...["likelihood=positions", "precision=track", "data.datasets=1", "data.tracks=250", "data.increments=100"],
  ],
  ["a test", ...FIGURE_5, "data.datasets=1", "tests=[{ simpler: 00, richer: EE, replicates: 79 }]"],
  ["saved draws and states", ...TWO_STATES, "method=mcmc", "data.datasets=8", "save=[draws, states]"],
];

export function* forecasts() {
  for (const [what, spec, ...settings] of STUDIES) {
    const command = ["run", spec, "--workers", "1", "--backend", "simd"];
    for (const setting of settings) command.push("--set", setting);
    const [, amount, unit] = /time: about ([\d.]+) (s|min)/.exec(vjump(...command, "--out", newFolder(), "--dry-run"));
    // Other programs lengthen the time on the clock, and the compiler's threads the processor's.
    const { wall, cpu } = timeCommand(...command);
    const value = (amount * (unit === "s" ? 1 : 60)) / Math.min(wall, cpu);
    yield { what: `forecast over the time taken: ${what}`, value, least: 0.5, most: 2 };
  }
}
