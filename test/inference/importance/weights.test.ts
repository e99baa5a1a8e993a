import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { weightedMarginal } from "../../../src/inference/importance/marginal.js";
import { paretoK } from "../../../src/inference/importance/pareto.js";
import { normalise, resample, temper } from "../../../src/inference/importance/weights.js";
import { Random } from "../../../src/model/random.js";

describe("weights", () => {
  it("are normalised without overflow, and may all be 0", () => {
    const { weights, logTotal, ess } = normalise(Float64Array.of(5000, 5000 + Math.log(3), -Infinity));
    expect([...weights, logTotal, ess]).toEqual(
      [0.25, 0.75, 0, 5000 + Math.log(4), 1.6].map((x) => expect.closeTo(x, 9)),
    );
    expect(normalise(Float64Array.of(-Infinity))).toMatchObject({ logTotal: -Infinity, ess: 0 });
  });

  it("are tempered to just above the effective size wanted", () => {
    const { ess } = temper(
      Float64Array.from({ length: 500 }, (_, i) => -i),
      50,
    );
    expect(ess).toBeGreaterThanOrEqual(50);
    expect(ess).toBeLessThan(55);
  });

  it("are resampled in proportion", () => {
    const indices = resample(Float64Array.of(0, 0.5, 0.125, 0.375, 0), 80, new Random("resample"));
    expect([0, 1, 2, 3, 4].map((i) => indices.filter((index) => index === i).length)).toEqual([0, 40, 10, 30, 0]);
    expect(indices).not.toEqual(indices.toSorted());
  });

  it.each([-0.3, 0.3, 0.6, 1])("from a Pareto distribution of shape %d have that k", (shape) => {
    // Its own quantiles, so that there is no sampling error. The prior pulls k̂ by 10 / 434 of its distance from ½.
    const weights = Float64Array.from({ length: 20_000 }, (_, i) => (((i + 0.5) / 20_000) ** -shape - 1) / shape);
    expect(Math.abs(paretoK(weights) - shape)).toBeLessThan(0.04);
  });

  it("give the quantiles of each value repeated that often, ties included", () => {
    const draw = fc.tuple(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 0, max: 5 }));
    fc.assert(
      fc.property(fc.array(draw, { minLength: 2, maxLength: 200, size: "max" }), (draws) => {
        const repeated = draws.flatMap(([value, count]) => new Array(count).fill(value)).sort((a, b) => a - b);
        // With an odd count, no quantile falls between two values.
        fc.pre(repeated.length % 2 === 1);
        const weights = normalise(Float64Array.from(draws, ([, count]) => Math.log(count)));
        const { low, median, high } = weightedMarginal(
          Float64Array.from(draws, ([value]) => value),
          weights,
        );
        expect([low, median, high]).toEqual([0.025, 0.5, 0.975].map((p) => repeated[Math.floor(p * repeated.length)]));
      }),
      { seed: 1 },
    );
  });
});
