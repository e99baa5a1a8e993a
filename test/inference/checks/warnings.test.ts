import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { incrementsOf, OPTIMISE, TWO, twoStates } from "../../support/fits.js";
import { TWO_STATE_TRUTH } from "../../support/specs.js";

describe("warnings", () => {
  const warningsOf = async (tracks, model, more) =>
    (await fit(tracks, { ...OPTIMISE, models: { model }, ...more })).fits[0].warnings.join("\n");

  it("are absent from a sound fit", async () => {
    expect(await warningsOf(incrementsOf(TWO_STATE_TRUTH, 300), TWO.two)).toBe("");
  });

  it("name a prior's bound that holds an estimate", async () => {
    expect(await warningsOf(incrementsOf(TWO_STATE_TRUTH, 300), twoStates({ velocity: [0, 1800] }, {}, 50))).toBe(
      "at a bound: the prior holds v_forward at 1800",
    );
  });

  it("name switches: all for fast rates, but not under it", async () => {
    const tracks = incrementsOf(twoStates({ rate: 16 }, { rate: 8 }, 50), 400);
    const model = twoStates({ rate: "fit" }, { rate: "fit" }, 50);
    expect(await warningsOf(tracks, model)).toMatch(/fast rates: .*switches: all/);
    expect(await warningsOf(tracks, model, { switches: "all" })).not.toMatch(/fast rates/);
  });

  it("flag a fit with no maximum off σ's floor", async () => {
    expect(await warningsOf([[...new Array(30).fill(100), ...new Array(30).fill(-70)]], TWO.two)).toMatch(
      /^degenerate:/,
    );
  });

  it("say when there are too few increments", async () => {
    expect(await warningsOf([[610, 580, 90, -430, -470, -400]], TWO.two)).toMatch(
      /few increments: 6 increments are too few for 5/,
    );
  });
});
