import { expect, it } from "vitest";
import { wilson } from "../../src/common/statistics.js";

it("Wilson intervals match their tables", () => {
  expect(wilson(81, 263)).toEqual([expect.closeTo(0.2553, 4), expect.closeTo(0.3662, 4)]);
  expect(wilson(0, 20)).toEqual([0, expect.closeTo(0.1611, 4)]);
});
