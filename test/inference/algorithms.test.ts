import { describe, expect, it } from "vitest";
import { wilson } from "../../src/common/statistics.js";
import { compare, criterionValue, select } from "../../src/inference/criteria.js";
import { drive, together } from "../../src/inference/fitter.js";
import { Chain, runChains } from "../../src/inference/mcmc/chain.js";
import { summarise } from "../../src/inference/mcmc/diagnostics.js";
import { Proposal } from "../../src/inference/mcmc/proposal.js";
import { climb } from "../../src/inference/optimiser/climb.js";
import { Random } from "../../src/model/random.js";

function on(target, fitter) {
  return drive(fitter, (points, out) => out.set(points.map(target)));
}

describe("the optimiser", () => {
  const settings = { noise: 1e-10, tolerance: 1e-8 };
  const valley = ([x, y]) => -100 * (100 * (2 * y - 4 * x * x) ** 2 + (1 - 2 * x) ** 2);

  it("follows a curved valley to its end", async () => {
    const { point } = await on(valley, climb(Float64Array.of(0.05, 0.9), settings));
    expect([...point]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)]);
  });

  it("ends exactly on a bound that holds it, with scales far apart and noise", async () => {
    const random = new Random(1);
    const target = ([x, y, z]) =>
      -(((x - 0.3) / 1e-5) ** 2) - 30 * y - ((z - 0.6 - y) / 0.1) ** 2 + 1e-4 * random.between(-1, 1);
    const { point, ending } = await on(target, climb(Float64Array.of(0.9, 0.5, 0.1), { noise: 1e-4, tolerance: 1e-5 }));
    expect([...point]).toEqual([expect.closeTo(0.3, 6), 0, expect.closeTo(0.6, 2)]);
    expect(ending).toBe("converged");
  });

  it("climbs the same way alone and in company", async () => {
    const starts = [Float64Array.of(0.1, 0.2), Float64Array.of(0.9, 0.7)];
    const alone = await Promise.all(starts.map((start) => on(valley, climb(start, settings))));
    expect(await on(valley, together(starts.map((start) => climb(start, settings))))).toEqual(alone);
  });
});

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
    await on(target, runChains(chains, [...new Array(20).fill(500), 20_000], support));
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

describe("the diagnostics", () => {
  /** Sticky autoregressive chains from a Lehmer generator, which R can repeat exactly. */
  function chainsOf(length, count, memory, drift) {
    let state = 1;
    const uniform = () => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    return Array.from({ length: count }, (_, c) => {
      let x = 0;
      return Float64Array.from({ length }, () => {
        const u = uniform();
        if (uniform() < 0.3) x = memory * x + u - 0.5;
        return x + drift * (c + 1);
      });
    });
  }

  it.each([
    [
      [2000, 4, 0.7, 0],
      [
        0.021998694203, 0.400896632245, -0.787507920395, 0.023117849179, 0.789265077946, 1.006141773788,
        449.616710310971, 763.109113556164,
      ],
    ],
    [
      [1000, 2, 0.95, 0.4],
      [
        0.67800940653, 0.86792583321, -1.29059879213, 0.71009906406, 2.42441576979, 1.44070647117, 4.4503225929,
        46.97624669784,
      ],
    ],
    [
      [300, 1, 0, 0],
      [
        -0.025767229728, 0.305600831835, -0.480361889049, -0.044278880835, 0.46795570197, 1.023810493181,
        42.701572116821, 13.923515977468,
      ],
    ],
  ])("match R's posterior 1.4.0 on chains %j", (shape, wanted) => {
    expect(Object.values(summarise(chainsOf(...shape)))).toEqual(wanted.map((value) => expect.closeTo(value, 6)));
  });

  it("give no verdict on chains that never moved", () => {
    expect(summarise([new Float64Array(100).fill(2)])).toMatchObject({
      mean: 2,
      sd: 0,
      rhat: Number.NaN,
      essBulk: Number.NaN,
    });
  });
});

describe("the criteria", () => {
  it("follow their formulas", () => {
    const values = ["AIC", "BIC", "AICc", "AIC2", "BIC2"].map((name) =>
      criterionValue(name, { k: 5, n: 100, logLikelihood: -50 }),
    );
    expect(values).toEqual([110, 123.0259, 110.6383, 120, 146.0517].map((value) => expect.closeTo(value, 3)));
  });

  it("give a tie to the smaller model, and select nothing where undefined", () => {
    const scores = [
      { k: 6, n: 6, logLikelihood: -9 },
      { k: 5, n: 6, logLikelihood: -10 },
    ];
    expect(select("AIC", scores)).toBe(1);
    expect(compare("AIC", scores)).toEqual([
      { delta: 0, weight: 0.5 },
      { delta: 0, weight: 0.5 },
    ]);
    expect(select("AICc", scores)).toBe(-1);
  });

  it("have Wilson intervals", () => {
    expect(wilson(81, 263)).toEqual([expect.closeTo(0.2553, 4), expect.closeTo(0.3662, 4)]);
    expect(wilson(0, 20)).toEqual([0, expect.closeTo(0.1611, 4)]);
  });
});
