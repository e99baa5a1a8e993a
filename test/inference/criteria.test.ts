import { describe, expect, it } from "vitest";
import { compare, criterionValue, select } from "../../src/inference/criteria.js";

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
});
