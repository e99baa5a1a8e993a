import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runStudy, simulate } from "../../src/index.js";
import { folderWith, ROOT, table } from "../support/command.js";
import { THREE_STATE_TRUTH } from "../support/specs.js";

/** What keeps the dearest ones small. */
const SMALLER = {
  "figure-5-positions.yaml": [
    "sweep.p=[0.1]",
    "tests.0.replicates=1",
    "tests.1.replicates=1",
    "method=optimize",
    "criteria=[BIC]",
  ],
  "regimes.yaml": ["sweep.rate.steps=2", "sweep.frames.steps=2"],
  "trust-map.yaml": ["likelihood=track", "switches=1", "method=optimize"],
};

it.each(readdirSync(join(ROOT, "experiments")))("experiments/%s runs at a small size", async (name) => {
  const [{ increments }] = simulate(THREE_STATE_TRUTH, { dt: 0.3, increments: 80 });
  const out = folderWith({ "track.csv": `,0\n${Array.from(increments, (dy, i) => `${i},${dy}\n`).join("")}` });
  const data =
    name === "figure-8.yaml" ? [`data.files=[${join(out, "track.csv")}]`] : ["data.datasets=1", "data.increments=60"];
  const set = [
    ...data,
    "optimize.starts=1",
    "mcmc.burnin=50",
    "mcmc.samples=50",
    "mcmc.extend=0",
    ...(SMALLER[name] ?? []),
  ];
  const { failedFits, selection } = await runStudy(join(ROOT, "experiments", name), { out, set, workers: 1 });
  expect(failedFits).toBe(0);
  expect(selection.every(({ datasets }) => datasets === 1)).toBe(true);
  expect((await table(out, "fits")).every(({ log_likelihood }) => log_likelihood < 0)).toBe(true);
});
