import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { estimatesOf, incrementsOf, OPTIMISE } from "../../support/fits.js";
import { TWO_STATE_TRUTH } from "../../support/specs.js";

const tracks = incrementsOf(TWO_STATE_TRUTH, 400);
const free = { states: { a: { velocity: "fit", rate: "fit" }, b: { velocity: "fit", rate: "fit" } }, sigma: "fit" };
const fitFrom = (start, starts = 0) =>
  fit(tracks, { ...OPTIMISE, optimize: { starts }, models: { m: { ...free, start } } });

it("climbs once, from the likeliest start that a model gives", async () => {
  // The states can swap names, so the maximum that is reached shows where the climb began.
  for (const sign of [1, -1]) {
    const near = { v_a: 1800 * sign, v_b: -1800 * sign, sigma: 60 };
    const far = { v_a: -300 * sign, v_b: 300 * sign, sigma: 1e9 };
    const [result] = (await fitFrom([far, near])).fits;
    expect(result.starts).toBe(1);
    expect(Math.sign(estimatesOf(result).v_a)).toBe(sign);
    expect(result.logLikelihood).toBeCloseTo((await fitFrom(undefined, "auto")).fits[0].logLikelihood, 1);
  }
});

it("refuses a start for an unknown parameter, and no start at all", async () => {
  await expect(fitFrom([{ sigm: 1 }])).rejects.toThrow(/start.*Did you mean "sigma"/);
  await expect(fitFrom(undefined)).rejects.toThrow(/optimize\.starts.*nowhere to start/);
});
