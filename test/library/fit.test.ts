import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { OPTIMISE, TWO } from "../support/fits.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

it("a fit that cannot start fails alone, with its cause", async () => {
  const { fits, selected } = await fit([[500, 620, 580]], { ...OPTIMISE, models: { ...TWO, known: TWO_STATE_TRUTH } });
  expect(fits.map(({ status }) => status)).toEqual(["failed", "ok"]);
  expect(fits[0].cause).toMatch(/v_backward must be negative, but no increment is/);
  expect(selected).toEqual({});
});
