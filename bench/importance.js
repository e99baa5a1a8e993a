// Whole studies with every posterior, by importance sampling.

import { join } from "node:path";
import { beside } from "./baselines.js";
import { median, timeStudy } from "./measure.js";

const THREE_STATES = join(import.meta.dirname, "mcmc.yaml");
const INCREMENTS = 1600;
/** One run of a few seconds can be out by a fifth on a shared machine, so the median of these is taken. */
const RUNS = 5;

function baselinesAFit({ cpu, scalar }, fits) {
  return (cpu * 1e9) / fits / (INCREMENTS * scalar);
}

/** Start-up, compilation and the report cost the same for any number of fits, and in a small study they are most of it. */
export async function* importance() {
  for (const [datasets, most] of [[32], [320, 150]]) {
    const costs = [];
    while (costs.length < RUNS) {
      const study = await beside(() => timeStudy(THREE_STATES, "method=importance", `data.datasets=${datasets}`));
      costs.push(baselinesAFit(study, datasets));
    }
    const what = `${datasets} fits by importance sampling: whole process, in scalar-baseline evaluations a fit`;
    yield { what, value: median(costs), most };
  }
}

export async function* figure5() {
  const study = await beside(() => timeStudy("figure-5", "method=importance"));
  const fits = await study.table("fits");
  const evaluations = fits.map((fit) => Number(fit.evaluations));
  const what = "Figure 5 with every posterior";
  yield { what: `${what}: wall time`, value: study.wall, unit: " s" };
  yield { what: `${what}: scalar-baseline evaluations a fit`, value: baselinesAFit(study, fits.length), most: 150 };
  yield { what: `${what}: median evaluations a posterior`, value: median(evaluations) };
  yield { what: `${what}: most evaluations a posterior`, value: Math.max(...evaluations), most: 6000 };
}
