import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { logLikelihood as exactly } from "../../../kernels/reference/likelihood.js";
import { fit } from "../../../src/index.js";
import { incrementsOf, TWO, twoStates } from "../../support/fits.js";
import { TWO_STATES, tracksOf } from "../../support/motions.js";
import { TWO_STATE_TRUTH } from "../../support/specs.js";

describe("the posterior", () => {
  it.each(["mle", "prior"])(
    "of one rate matches quadrature over a log-uniform prior, from start: %s",
    async (start) => {
      const tracks = incrementsOf(TWO_STATE_TRUTH, 30);
      const grid = Array.from({ length: 800 }, (_, j) => Math.exp(-4 + (j + 0.5) / 100));
      const data = tracksOf([...tracks[0]]);
      const weights = grid.map((rate) =>
        Math.exp(exactly(motionOf({ ...TWO_STATES, rates: [rate, 0.5] }), data, { likelihood: "track", switches: 1 })),
      );
      const wanted = weights.reduce((sum, weight, j) => sum + weight * grid[j], 0) / weights.reduce((a, b) => a + b);

      const [{ estimates, status }] = (
        await fit(tracks, { dt: 0.3, models: { one: twoStates({ rate: "fit" }, {}, 50) }, mcmc: { start } })
      ).fits;
      const { mean, sd, essBulk } = estimates[0].posterior;
      expect(status).toBe("ok");
      expect(Math.abs(mean - wanted)).toBeLessThan((4 * sd) / Math.sqrt(essBulk));
    },
  );

  it("runs on while its chains disagree, and says so if they still do", async () => {
    const tracks = incrementsOf(TWO_STATE_TRUTH, 200);
    const after = async (extend) =>
      (await fit(tracks, { dt: 0.3, models: TWO, mcmc: { start: "prior", burnin: 0, samples: 1000, extend } })).fits[0];
    expect(await after(0)).toMatchObject({
      status: "unconverged",
      warnings: expect.arrayContaining([expect.stringMatching(/^unconverged: R-hat/)]),
    });
    expect((await after(30)).status).toBe("ok");
  });
});
