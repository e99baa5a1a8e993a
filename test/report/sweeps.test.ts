import { describe, expect, it } from "vitest";
import { mean } from "../../src/common/statistics.js";
import { simulate, table as tableOf } from "../../src/index.js";
import { aboutAccuracy } from "../../src/report/derived/regimes.js";
import { succeed, table } from "../support/command.js";
import { changeFits, reported, reportOn } from "../support/reports.js";

const drifting = (velocity, sigma) => ({ states: { only: { velocity } }, sigma });
const ODD = "a_b & c%";
/** `still` is nested in `drift`, and that in the odd one. `fast` is nested in `drift`, and is no kin of `still`. */
const SPEC = {
  dt: 1,
  sweep: { other: { from: 10, to: 30, steps: 3 }, noise: [1, 2, 3, 4] },
  data: { datasets: 2, increments: "$other", truths: { rest: drifting(0, "$noise"), flow: drifting(5, "$noise") } },
  models: { still: drifting(0, [0, 3.5]), fast: drifting(9, "fit"), drift: drifting("fit", "fit") },
  method: "optimize",
  optimize: { starts: 1 },
};

describe("a sweep of several truths", async () => {
  SPEC.models[ODD] = { states: { only: { velocity: "fit", diffusion: "fit" } }, sigma: "fit" };
  const { out } = await reported({ ...SPEC, likelihood: "positions" });
  // Dataset 1 of every condition selects still, and dataset 2 the model whose turn it is.
  const names = Object.keys(SPEC.models);
  let seen = 0;
  await changeFits(out, (fit, place) => {
    const task = Math.floor(seen++ / 4);
    return { ...fit, logLikelihood: place === (task < 24 ? 0 : task % 4) ? 0 : -100 };
  });
  const { stdout, stderr, texts, document } = await reportOn(out);

  it("counts each choice by its nesting with the true model", async () => {
    const rows = (await table(out, "accuracy")).filter((row) => row.other_value === "10" && row.criterion === "BIC");
    const counts = rows.map((row) => [row.true_model, row.correct, row.simpler, row.richer, row.other].join(" "));
    expect(names).toEqual(["still", "fast", "drift", ODD]);
    expect(counts).toEqual([
      ...["still 2 0 0 0", "still 1 0 0 1", "still 1 0 1 0", "still 1 0 1 0"],
      ...["drift 0 2 0 0", "drift 0 2 0 0", "drift 1 1 0 0", "drift 0 1 1 0"],
    ]);
    // Wilson's interval for 1 of 2.
    expect([rows[1].frequency, rows[1].low, rows[1].high].map(Number)).toEqual(
      [0.5, 0.0945, 0.9055].map((x) => expect.closeTo(x, 4)),
    );
  });

  it("leads with the answer, in a grid, and names a truth outside its prior", () => {
    expect(texts(".headline")).toEqual([
      "AIC finds the true model in 3 of 24 conditions and BIC in 3 of 24 conditions.",
    ]);
    expect(stdout).toContain(
      "On data from rest, AIC selects the true model (still) on 63% of 24 datasets. It misses it where noise ≥ 2.",
    );
    expect(stdout).toMatch(/^rest +BIC +20 +100% +50% +50% +50% +2$/m);
    expect(stdout.split("\n").length).toBeLessThan(2 * 24);
    expect(stderr).toContain("The true sigma, 4, lies outside its prior in still, which ends at 3.5 (in 3 conditions");
  });

  it("pools each truth's conditions in the confusion matrix", () => {
    const cells = Array.from(
      document.querySelectorAll('[data-plot="confusion"] .cells text:first-of-type'),
      (one) => one.textContent,
    );
    expect(cells.slice(0, 8)).toEqual(["63%", "63%", "13%", "13%", "13%", "13%", "13%", "13%"]);
  });

  it("is printed as a table, by the command and the library alike", async () => {
    const options = { rows: "noise", columns: "generator", criterion: "AICc", model: ODD };
    const flags = Object.entries(options).flatMap(([flag, value]) => [`--${flag}`, value]);
    const latex = await tableOf(out, { ...options, format: "latex" });
    expect(await succeed(out, "table", out, "--format", "latex", ...flags)).toMatchObject({ stdout: latex });
    expect(latex).toContain("other & criterion & noise & generator = rest & flow & datasets \\\\");
    expect(latex).toContain("10 & AICc & 4 & 50\\% & 50\\% & 2 \\\\");
    expect(latex).toContain("How often a\\_b \\& c\\% is selected.");
    expect(await tableOf(out, { format: "csv", criterion: "BIC" })).toContain("\nflow,BIC,30,0,0,0.5,0,2,2,2,2\n");
    await expect(tableOf(out, { rows: "nois" })).rejects.toThrow(
      'table: rows: no sweep variable is named "nois". Did you mean',
    );
  });
});

it("shows every model where none is true", async () => {
  const { out, texts } = await reported({
    ...SPEC,
    sweep: { v: [3, 7] },
    data: { increments: 20, truth: drifting("$v", 1) },
    models: { still: drifting(0, "fit"), fast: drifting(9, "fit") },
  });
  expect(texts("#conclusion li")[0]).toBe("No fitted model contains the truth in 2 of 2 conditions.");
  expect((await table(out, "accuracy"))[0]).toMatchObject({ true_model: "", datasets: "1", frequency: "" });
  expect(await tableOf(out, { criterion: "BIC" })).toContain(
    "| v | still | fast | datasets |\n| --- | --- | ---: | ---: | ---: |\n| BIC | 3 | 100% | 0% | 1 |\n| BIC | 7 | 0% | 100% | 1 |",
  );
});

it("judges each estimate against its own dataset's truth", async () => {
  const truth = drifting([0, 1000], 0.01);
  const { out, stdout } = await reported({
    ...SPEC,
    sweep: undefined,
    data: { datasets: 6, increments: 20, truth },
    models: { drift: drifting("fit", 0.01) },
  });
  const [drawn, estimates, [recovery]] = await Promise.all(
    ["truths", "estimates", "recovery"].map((name) => table(out, name)),
  );
  expect(new Set(drawn.map((row) => row.truth)).size).toBe(6);
  expect(estimates.map((row) => row.truth)).toEqual(drawn.map((row) => row.truth));
  expect(mean([...simulate(truth, { dt: 1, increments: 20 })[0].increments])).toBeCloseTo(drawn[0].truth, 2);
  expect(Math.max(recovery.rmse, recovery.bias_mcse)).toBeLessThan(0.05);
  expect(stdout).toContain("every median estimate is within 10% of the truth");
});

it("says where the true model is missed by rules that hold no condition in which it is found", () => {
  const conditions = [1, 2, 3, 4].flatMap((x) =>
    [1, 2, 3, 4].map((y) => {
      const correct = x === 4 || (x <= 2 && y <= 2) ? 7 : 8;
      const accuracy = [{ datasets: 10, correct, simpler: 10 - correct, richer: 0, other: 0 }];
      return { values: [String(x), String(y)], trueModel: { name: "m" }, accuracy };
    }),
  );
  const { findings } = aboutAccuracy({ study: { variables: ["x", "y"] }, axes: [0, 1], criteria: ["BIC"], conditions });
  expect(findings[1]).toContain(
    "It misses it where x = 4; where x ≤ 2 and y ≤ 2. Its commonest mistake there is a simpler model.",
  );
});
