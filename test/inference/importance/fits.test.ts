// `method: importance` on tracks.

import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { logLikelihood } from "../../../kernels/reference/likelihood.js";
import { fit } from "../../../src/index.js";
import { BACKENDS } from "../../support/backends.js";
import { incrementsOf, TWO, twoStates } from "../../support/fits.js";
import { gpu } from "../../support/gpu.js";
import { TWO_STATES, tracksOf } from "../../support/motions.js";
import { TWO_STATE_TRUTH } from "../../support/specs.js";

const IMPORTANCE = { dt: 0.3, method: "importance" };

async function fitOne(tracks, model, options) {
  return (await fit(tracks, { ...IMPORTANCE, models: { model }, ...options })).fits[0];
}

describe.each([
  ["track", 1],
  ["track", 2],
  ["track", "all"],
  ["marginal", 1],
  ["positions", "all"],
])("under likelihood: %s and switches: %s, the posterior and the evidence of one rate", (likelihood, switches) => {
  const tracks = incrementsOf(TWO_STATE_TRUTH, 25);
  const rates = Array.from({ length: 24 }, (_, j) => 0.05 * 80 ** ((j + 0.5) / 24));
  const values = rates.map((rate) =>
    Math.exp(
      logLikelihood(motionOf({ ...TWO_STATES, rates: [rate, 0.5] }), tracksOf([...tracks[0]]), {
        likelihood,
        switches,
      }),
    ),
  );
  const total = values.reduce((a, b) => a + b);
  const wanted = values.reduce((sum, value, j) => sum + value * rates[j], 0) / total;

  it.each([...Object.keys(BACKENDS), ...(gpu ? ["gpu"] : [])])("match quadrature on %s", async (backend) => {
    const options = { likelihood, switches, backend, optimize: { starts: 1 }, importance: { ess: 200 } };
    const { status, estimates, importance } = await fitOne(tracks, twoStates({ rate: [0.05, 4] }, {}, 50), options);
    const { mean, sd, essBulk } = estimates[0].posterior;
    expect(status).toBe("ok");
    expect(Math.abs(mean - wanted)).toBeLessThan((4 * sd) / Math.sqrt(essBulk));
    const error = Math.sqrt(1 / essBulk - 1 / importance.evaluations);
    expect(Math.abs(importance.logEvidence - Math.log(total / rates.length))).toBeLessThan(4 * error);
  });
});

describe("a fit by importance sampling", () => {
  const tracks = incrementsOf(TWO_STATE_TRUTH, 200);

  it("has no warning when it is sound, and gives draws of equal weight", async () => {
    const { warnings, estimates, draws, importance } = await fitOne(tracks, TWO.two);
    expect(warnings).toEqual([]);
    expect(importance.evaluations).toBeLessThan(2400);
    for (const { parameter, posterior } of estimates) {
      expect(posterior).toMatchObject({ rhat: Number.NaN, essBulk: importance.ess });
      const [values] = draws[parameter];
      expect(Math.abs(values.filter((value) => value < posterior.median).length / values.length - 0.5)).toBeLessThan(
        0.03,
      );
    }
  });

  it("has its likelihood as the evidence when nothing is estimated", async () => {
    const { logLikelihood, criteria } = await fitOne(tracks, TWO_STATE_TRUTH, { criteria: ["evidence"] });
    expect(criteria).toEqual({ evidence: -2 * logLikelihood });
  });

  describe("of states that the priors do not tell apart", () => {
    const state = { velocity: "fit", rate: [0.02, 4] };
    const free = { states: { a: state, b: state }, sigma: "fit" };

    it("finds both namings from one start, and so has the evidence of the ordered model", async () => {
      const both = await fitOne(tracks, free, { optimize: { starts: 1 } });
      const one = await fitOne(tracks, { ...free, order: ["v_a", "v_b"] });
      expect(both.warnings).toEqual([expect.stringMatching(/^several modes: the posterior has 2 separate modes/)]);
      expect(one.warnings).toEqual([]);
      // To miss a naming would cost log 2.
      expect(Math.abs(both.importance.logEvidence - one.importance.logEvidence)).toBeLessThan(0.15);
    });

    it("runs MCMC when the limit comes first, says so, and selects nothing by evidence", async () => {
      const { fits, selected } = await fit(tracks, {
        ...IMPORTANCE,
        models: { free, known: TWO_STATE_TRUTH },
        criteria: ["BIC", "evidence"],
        importance: { limit: 600 },
        mcmc: { burnin: 500, samples: 500, extend: 0 },
      });
      expect(fits[0].status).toBe("unconverged");
      expect(fits[0].warnings.slice(0, 3)).toEqual([
        expect.stringMatching(
          /^fell back to MCMC: .* could not be trusted \(effective sample size \d+.*importance\.limit/,
        ),
        expect.stringMatching(/^several modes: /),
        expect.stringMatching(/^unconverged: R-hat is above 1\.01 for v_a, v_b/),
      ]);
      expect(fits[0].draws.v_a).toHaveLength(4);
      expect(selected).toEqual({ BIC: "known" });
    });
  });
});
