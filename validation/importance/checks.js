// Importance sampling, against the authors' draws, long MCMC, quadrature and the truth.

import { join } from "node:path";
import { fit, simulate } from "../../dist/src/index.js";
import { only, run, sharedSpec, worst } from "../tools.js";
import { CASES, SLOW_CASES, TWO, threeStates } from "./cases.js";
import { logEvidenceByQuadrature } from "./quadrature.js";

/** Enough for an effective size of about 1,000 in the hardest case, which is that of the weights. */
const LONG_MCMC = { samples: 30_000, extend: 0 };

/** @param pairs of `{ ours, theirs }`, each with a mean and an sd */
export function* agreement(what, pairs) {
  const shifts = pairs.map(({ ours, theirs }) => (ours.mean - theirs.mean) / theirs.sd);
  yield { what: `${what}: largest gap in a mean, in sds`, value: worst(shifts), most: 0.2 };
  const ratios = pairs.map(({ ours, theirs }) => 100 * (ours.sd / theirs.sd - 1));
  yield { what: `${what}: largest gap in an sd`, value: worst(ratios), unit: "%", most: 15 };
}

/** A fall-back would take 80,000, and would make the comparison one of MCMC with itself. */
function mostEvaluations(what, fits) {
  return { what: `${what}: most evaluations`, value: worst(fits.map(({ evaluations }) => evaluations)), most: 6000 };
}

async function* againstMcmc(cases) {
  const facts = [];
  for (const [name, make] of Object.entries(cases)) {
    const { data, options } = make();
    const [ours] = (await fit(data, { ...options, method: "importance" })).fits;
    const [theirs] = (await fit(data, { ...options, mcmc: LONG_MCMC })).fits;
    const pairs = ours.estimates.map(({ posterior }, i) => ({
      ours: posterior,
      theirs: theirs.estimates[i].posterior,
    }));
    yield* agreement(name, pairs);
    facts.push(ours.importance);
  }
  yield mostEvaluations(`those ${facts.length} posteriors`, facts);
}

export async function* importance() {
  yield* againstMcmc(CASES);

  const weighted = run(sharedSpec("mrna"), "method=importance");
  const chained = await run(sharedSpec("mrna"), `mcmc=${JSON.stringify(LONG_MCMC)}`)("estimates");
  const pairs = (await weighted("estimates")).map((ours) => {
    const { dataset, model, parameter } = ours;
    return { ours, theirs: only(chained, { dataset, model, parameter }) };
  });
  yield* agreement("the mRNA tracks", pairs);
  yield mostEvaluations("the mRNA tracks", await weighted("fits"));

  const state = { velocity: "fit", rate: [0.02, 4] };
  const data = simulate({ states: TWO, sigma: 50 }, { dt: 0.3, increments: 200 }).map((track) => track.increments);
  const options = { dt: 0.3, method: "importance", models: { free: { states: { a: state, b: state }, sigma: "fit" } } };
  const [{ draws }] = (await fit(data, options)).fits;
  // The two namings of the states are equally probable. At an effective size of 1,000 a half errs by 1.6 points.
  const forward = (100 * draws.v_a[0].filter((v) => v > 0).length) / draws.v_a[0].length;
  yield { what: "two equal modes: share of the draws in one", value: forward, unit: "%", least: 45, most: 55 };
  const [{ warnings }] = (await fit(data, { ...options, importance: { limit: 600 }, mcmc: { extend: 0 } })).fits;
  const told = warnings.filter((warning) => /^(fell back to MCMC|several modes|unconverged):/.test(warning)).length;
  yield { what: "two equal modes, limit 600: warnings of MCMC, the modes and R-hat", value: told, least: 3 };
}

export function slowImportance() {
  return againstMcmc(SLOW_CASES);
}

const LOG_RATES = [0.02, 4].map(Math.log);

/** Each has its model, and the same again as `logEvidenceByQuadrature` wants it. */
const SMALL_MODELS = {
  "two states, 5 parameters": {
    truth: { states: TWO, sigma: 50 },
    model: {
      states: {
        forward: { velocity: [0, 4000], rate: [0.02, 4] },
        backward: { velocity: [-3000, 0], rate: [0.02, 4] },
      },
      sigma: [10, 100],
    },
    priors: [[0, 4000], [-3000, 0], LOG_RATES, LOG_RATES, [10, 100]],
    nodes: 9,
    valuesAt: ([up, down, first, second, sigma]) => ({
      velocities: [up, down],
      rates: [first, second].map(Math.exp),
      transitions: [
        [0, 1],
        [1, 0],
      ],
      sigma,
    }),
  },
  "two probabilities at 0": {
    truth: threeStates(0),
    model: threeStates("fit"),
    priors: [
      [0, 1],
      [0, 1],
    ],
    nodes: 100,
    valuesAt: ([p, q]) => ({
      velocities: [2000, -1500, 0],
      rates: [1, 0.5, 0.3],
      transitions: [
        [0, p, 1 - p],
        [q, 0, 1 - q],
        [0.7, 0.3, 0],
      ],
      sigma: 50,
    }),
  },
};

export async function* evidence() {
  for (const [name, { truth, model, priors, nodes, valuesAt }] of Object.entries(SMALL_MODELS)) {
    const [{ increments }] = simulate(truth, { dt: 0.3, increments: 400 });
    const fitWith = async (options) => (await fit([increments], { dt: 0.3, models: { model }, ...options })).fits[0];
    // The box reaches a little past all of MCMC's draws. On a smooth hump, nodes one sd apart are enough.
    const axes = Object.values((await fitWith({})).draws).map((chains, i) => {
      const values = chains.flatMap((chain) => [...chain]).sort((a, b) => a - b);
      const [low, high] = [values[0], values.at(-1)].map(priors[i] === LOG_RATES ? Math.log : Number);
      const margin = 0.1 * (high - low);
      return {
        prior: priors[i],
        box: [Math.max(low - margin, priors[i][0]), Math.min(high + margin, priors[i][1])],
        nodes,
      };
    });
    const exact = logEvidenceByQuadrature(increments, axes, (point) => ({ ...valuesAt(point), dt: 0.3 }));
    const gaps = [];
    for (let seed = 1; seed <= 10; seed++)
      gaps.push((await fitWith({ method: "importance", seed })).importance.logEvidence - exact);
    yield { what: `${name}: largest gap in log evidence, of 10 seeds`, value: worst(gaps), most: 0.15 };
  }
}

export async function* coverage() {
  const table = run(join(import.meta.dirname, "..", "noisy.yaml"), "method=importance", "data.datasets=150");
  const shares = (await table("recovery")).map((row) => 100 * row.coverage);
  const mean = shares.reduce((a, b) => a + b) / shares.length;
  yield { what: "σ 200, positions: mean coverage of 95% intervals", value: mean, unit: "%", least: 93, most: 97.5 };
  yield { what: "σ 200, positions: lowest coverage of a parameter", value: Math.min(...shares), unit: "%", least: 88 };
  yield mostEvaluations("σ 200, positions, 150 datasets", await table("fits"));
}
