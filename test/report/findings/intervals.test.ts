import { describe, expect, it } from "vitest";
import { table } from "../../support/command.js";
import { changeFits, reported, reportOn } from "../../support/reports.js";
import { THREE_STATE_TRUTH } from "../../support/specs.js";

const { forward, backward, pause } = THREE_STATE_TRUTH.states;
const withForward = (state) => ({ states: { forward: state, backward, pause }, sigma: 50 });

/** A forward run never reverses, so that probability's best fit is its bound of 0. */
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
