import { describe, expect, it } from "vitest";
import { posteriorWarnings } from "../../../src/inference/checks/posterior-warnings.js";

describe("warnings about a posterior", () => {
  const space = { parameters: [{ name: "v_run" }, { name: "sigma" }] };
  const sound = { rhat: 1.01, essBulk: 400, essTail: 400 };
  const about = (changes, importance) =>
    posteriorWarnings({ space, marginals: [sound, { ...sound, ...changes }], importance });

  it("name each parameter whose R-hat is above 1.01, or is not known", () => {
    expect(about({})).toEqual([]);
    for (const rhat of [1.011, Number.NaN]) {
      expect(about({ rhat })).toEqual([expect.stringMatching(/^unconverged: R-hat is above 1\.01 for sigma, so/)]);
    }
  });

  it("name the setting that raises a low ESS, and ask no R-hat of weighted draws", () => {
    expect(about({ essTail: 399 })).toEqual([expect.stringMatching(/^low ESS: .* for sigma\. Raise mcmc\.samples$/)]);
    expect(about({ essBulk: 399, rhat: Number.NaN }, { fellBack: false, modes: 1 })).toEqual([
      expect.stringMatching(/^low ESS: .* for sigma\. Raise importance\.ess$/),
    ]);
  });
});
