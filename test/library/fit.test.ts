import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { OPTIMISE } from "../support/fits.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

it("a fit that cannot start fails alone, with its cause", async () => {
  const { fits, selected } = await fit([[500, 620, 580]], {
    ...OPTIMISE,
    models: { wrong: { ...TWO_STATE_TRUTH, sigma: [0, 0.001] }, known: TWO_STATE_TRUTH },
  });
  expect(fits.map(({ status }) => status)).toEqual(["failed", "ok"]);
  expect(fits[0].cause).toMatch(/sigma's prior ends at 0.001/);
  expect(selected).toEqual({});
});
