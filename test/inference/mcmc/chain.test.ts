import { describe, expect, it } from "vitest";
import { Chain, runChains } from "../../../src/inference/mcmc/chain.js";
import { summarise } from "../../../src/inference/mcmc/diagnostics.js";
import { Proposal } from "../../../src/inference/mcmc/proposal.js";
import { Random } from "../../../src/model/random.js";
import { driveOn } from "../../support/fits.js";

describe("the sampler", () => {
  async function marginalsOf(target, support, start) {
    const chains = [0, 1, 2, 3].map(
      (c) =>
        new Chain(
          start.slice(),
          target(start),
          new Proposal(
            start.map(() => 1e-3),
            1,
          ),
          new Random(c),
        ),
    );
    await driveOn(target, runChains(chains, [...new Array(20).fill(500), 20_000], support));
    return Array.from(start, (_, i) =>
      summarise(chains.map(({ draws }) => draws.subarray(i * 20_000, (i + 1) * 20_000))),
    );
  }

  /** The limits come from the Monte Carlo error. */
  function expectMoments(marginal, mean, sd) {
    expect(marginal.essBulk).toBeGreaterThan(2000);
    expect(Math.abs(marginal.mean - mean)).toBeLessThan((4 * sd) / Math.sqrt(marginal.essBulk));
    expect(Math.abs(marginal.sd / sd - 1)).toBeLessThan(4 / Math.sqrt(marginal.essTail));
  }

  it("learns a narrow, slanted Gaussian from a poor first proposal", async () => {
    const [x, y] = await marginalsOf(
      ([a, b]) => -0.5 * ((a - 3) ** 2 + ((b - 10 * a) / 0.5) ** 2),
      () => true,
      Float64Array.of(0, 0),
    );
    expectMoments(x, 3, 1);
    expectMoments(y, 30, Math.hypot(10, 0.5));
  });

  it("is uniform on a simplex, which it would not be if it drew again outside", async () => {
    const marginals = await marginalsOf(
      () => 0,
      ([a, b]) => a >= 0 && b >= 0 && a + b <= 1,
      Float64Array.of(0.1, 0.1),
    );
    for (const marginal of marginals) expectMoments(marginal, 1 / 3, Math.sqrt(1 / 18));
  });
});
