import { describe, expect, it } from "vitest";
import { summarise } from "../../../src/inference/mcmc/diagnostics.js";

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
