import { describe, expect, it } from "vitest";
import { runStudy } from "../../src/index.js";
import { folderWith, table } from "../support/command.js";
import { changeFits, reported, reportOn } from "../support/reports.js";
import { THREE_STATE_TRUTH } from "../support/specs.js";

const states = (rate) => ({ forward: { velocity: 2000, rate }, backward: { velocity: -1500, rate: 0.5 } });
const study = (sweep, datasets, method) => ({
  dt: 0.3,
  sweep,
  data: { datasets, increments: 40, truth: { states: states("$rate"), sigma: "$noise" } },
  models: { two: { states: states("$rate"), sigma: [1, 100] } },
  method,
  optimize: { starts: 2 },
  ...(method === "importance" && { importance: { ess: 100 } }),
});

describe("a study of one model", async () => {
  // The prior holds sigma under 100, so a noise of 200 comes out 50% too low, and no interval holds it.
  const out = folderWith();
  const result = await runStudy(study({ rate: [0.5, 1], noise: [50, 200] }, 10, "importance"), { out, workers: 1 });
  const { stdout, texts, document, tableOf } = await reportOn(out);

  it("leads with recovery, and says nothing of selection", () => {
    const headline =
      "Over 40 datasets in 4 conditions, every median estimate is within 10% of the truth in 2 of the conditions.";
    expect(texts(".headline")).toEqual([headline]);
    expect(stdout.split("\n")[0]).toContain(headline);
    expect(stdout).toMatch(/that of sigma \(rate = [\d.]+, noise = 200\), is 50% too low\./);
    expect(texts("h2")[0]).toBe("Recovery of the truth");
    expect(stdout + texts("section:not(#method)")).not.toMatch(/select|preferred/);
  });

  it("gives recovery.csv's bias, RMSE and coverage in the terminal, on the page and from runStudy", async () => {
    const stored = await table(out, "recovery");
    expect(
      result.recovery.map(({ condition, bias, rmse, coverage }) => [condition.noise, bias, rmse, coverage]),
    ).toEqual(stored.map(({ noise, bias, rmse, coverage }) => [noise, ...[bias, rmse, coverage].map(Number)]));
    expect(result.recovery[1]).toMatchObject({
      parameter: "sigma",
      truth: 200,
      bias: expect.closeTo(-100, 3),
      coverage: 0,
    });
    // Wilson's interval for 0 of 10 ends at 0.278.
    expect(tableOf("Recovery").rows[1]).toMatchObject({ median: "100", RMSE: "100", coverage: "0% (0% to 28%)" });
    expect(stdout).toMatch(/^0.5 +200 +sigma +length units +200 +100 +-100.* 100 +0% \(0% to 28%\)$/m);
  });

  it("maps where estimates and intervals can be trusted", () => {
    const cellsOf = (kind) => {
      const figure = document.querySelector(`[data-plot="${kind}"]`);
      const values = Array.from(figure.querySelectorAll(".cells text"), ({ textContent }) => textContent);
      const fills = Array.from(figure.querySelectorAll(".cells rect"), (cell) => cell.getAttribute("fill"));
      return { values: values.filter((text) => text.includes("%")), fills };
    };
    const [bias, coverage] = ["bias-map", "coverage-map"].map(cellsOf);
    const [good, bad] = ["#a9d0ea", "#b8430a"];
    expect(bias.fills).toEqual([good, bad, good, bad]);
    expect([bias.values[1], coverage.values[1], coverage.fills[1]]).toEqual(["−50%", "0%", bad]);
  });

  it("draws the scatter among datasets as dots, since a bar would pass for an interval", () => {
    expect(barsIn(document)).toBe(0);
  });
});

describe("one dataset in each condition", () => {
  const sweep = { rate: [1], noise: [50, 200] };

  it("has no coverage, but an interval that holds the truth or does not", async () => {
    const { stdout, document, tableOf } = await reported(study(sweep, 1, "importance"));
    const { rows, notes } = tableOf("Recovery");
    expect(rows.map((row) => row["holds the truth"])).toEqual(["yes", "no"]);
    expect(rows[1].estimate).toBe("100‡");
    expect(notes).toMatch(/One dataset cannot show bias or coverage.*‡ The estimate lies outside its interval/);
    expect(stdout + document.querySelector("#recovery").textContent).not.toContain("±");
    expect(barsIn(document)).toBe(2);
  });

  it("has no bar without a posterior", async () => {
    const { document, tableOf } = await reported(study(sweep, 1, "optimize"));
    expect(barsIn(document)).toBe(0);
    expect(tableOf("Recovery").notes).toContain("There are no intervals");
  });
});

describe("the intervals of one dataset", async () => {
  const { forward, backward, pause } = THREE_STATE_TRUTH.states;
  const withForward = (state) => ({ states: { forward: state, backward, pause }, sigma: 50 });

  // A forward run never reverses, so that probability's best fit is its bound of 0.
  const { out, stdout, texts, tableOf } = await reported({
    dt: 0.3,
    data: { increments: 150, truth: withForward({ ...forward, to: { pause: 1 } }) },
    models: {
      free: withForward({ velocity: [0, 4000], rate: "fit", to: { backward: "fit", pause: "rest" } }),
      none: { extends: "free", fix: { p_forward_backward: 0.9 } },
    },
    method: "importance",
    criteria: ["evidence"],
  });
  const [velocity, rate, reversal] = tableOf("Estimates under free").rows;

  describe("one value has one interval", () => {
    const [state] = tableOf("The states of free").rows;

    it("in the table of states, that of estimates, and the terminal", () => {
      const cell = `${velocity["best fit"]} (${velocity["95% interval"]})`;
      expect(state["velocity (length/time units)"]).toBe(cell);
      expect(stdout).toContain(cell);
    });

    it("and a dwell time's is that of its rate in estimates.csv", async () => {
      const stored = (await table(out, "estimates")).find(({ parameter }) => parameter === "rate_forward");
      const ends = [stored["q2.5"], stored["q97.5"]].map(Number);
      expect(rate["95% interval"]).toBe(ends.map((end) => end.toPrecision(3)).join(" to "));
      expect(state["mean dwell time (time units)"]).toContain(
        `(${(1 / ends[1]).toPrecision(3)} to ${(1 / ends[0]).toPrecision(3)})`,
      );
    });
  });

  it("an estimate on a bound is marked, with the reason that its interval leaves it out", () => {
    expect([reversal["best fit"], Number.parseFloat(reversal["95% interval"]) > 0]).toEqual(["0*", true]);
    for (const text of [tableOf("Estimates under free").notes, stdout])
      expect(text).toContain("* The best fit lies on a bound");
    expect(velocity["best fit"]).toMatch(/^\d+$/);
  });

  describe("under importance sampling", () => {
    it("there are densities but no traces or R-hat, and the evidence comes with its caveat", () => {
      expect(texts("figure.plot b")).toContain("Posterior densities");
      expect(texts("figure.plot b")).not.toContain("Traces");
      expect(Object.keys(velocity)).not.toContain("R-hat");
      expect(stdout).toContain("The preferred model is free, by evidence.");
      for (const text of [stdout, tableOf("The models compared").notes])
        expect(text).toContain("The evidence depends on the widths of the priors");
    });

    it("no model is preferred by evidence where one fell back to MCMC", async () => {
      const importance = { fellBack: true, evaluations: 50_000, modes: 1 };
      await changeFits(out, (fit, place) => (place === 0 ? { ...fit, importance } : fit));
      const again = await reportOn(out);
      expect(again.texts(".headline")).toEqual(["No model can be preferred by evidence."]);
      expect(again.stdout).toContain("The evidence is not known for free");
      expect(again.stdout).toContain("The states of free");
      expect(again.stderr).toContain("evidence excludes 1 dataset");
    });
  });
});

/** Upright lines in the plot of estimates against the truth. */
function barsIn(document) {
  const lines = [...document.querySelectorAll('[data-plot="recovery"] [aria-label="rule"] line')];
  expect(lines.length).toBeGreaterThan(0);
  return lines.filter((line) => line.getAttribute("x1") === line.getAttribute("x2")).length;
}
