// Holds `--dry-run` to its factor of two, for each likelihood and method. It needs a machine that is otherwise idle.

import { newFolder, vjump } from "./tools.js";

const FIGURE_5 = ["figure-5", "sweep.p=[0.1]"];
const TWO_STATES = ["switching-rates", "sweep=[{ rate: 2, half: 1, switches: 1 }]"];
const LIKELIHOODS = ["switches=1", "switches=2", "switches=all", "likelihood=marginal", "likelihood=positions"];
/** For each method, datasets under each of those, so that a study takes about five seconds. */
const DATASETS = { optimize: [200, 12, 40, 200, 20], importance: [120, 6, 20, 120, 15], mcmc: [12, 1, 1, 12, 2] };

const STUDIES = [
  ...Object.entries(DATASETS).flatMap(([method, counts]) =>
    LIKELIHOODS.map((likelihood, i) => [
      `${likelihood}, ${method}`,
      ...TWO_STATES,
      ...[likelihood, `method=${method}`, `data.datasets=${counts[i]}`],
    ]),
  ),
  ["four models of three states", ...FIGURE_5, "data.datasets=40"],
  ["100,000 increments", ...FIGURE_5, "data.datasets=1", "data.increments=100000"],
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
    const command = ["run", spec, "--out", newFolder(), "--workers", "1", "--backend", "simd"];
    for (const setting of settings) command.push("--set", setting);
    const [, amount, unit] = /time: about ([\d.]+) (s|min)/.exec(vjump(...command, "--dry-run"));
    const started = performance.now();
    vjump(...command);
    const value = (amount * (unit === "s" ? 1000 : 60_000)) / (performance.now() - started);
    yield { what: `forecast over the time taken: ${what}`, value, least: 0.5, most: 2 };
  }
}
