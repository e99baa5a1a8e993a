import { expect, it } from "vitest";
import { formatWithin, percent } from "../../src/report/format.js";

it.each([
  [1.86, 2, "1.86 to 2.00"],
  [1.4991, 1.5012, "1.499 to 1.501"],
  [-1.5004e-6, -1.4996e-6, "-1.5004e-6 to -1.4996e-6"],
  [1961.2, 2040.7, "1961 to 2041"],
  [0, 0.365, "0 to 0.365"],
  [412, 999.7, "412 to 1000"],
])("an interval from %f to %f keeps its ends apart", (low, high, text) => {
  expect([low, high].map(formatWithin({ low, high })).join(" to ")).toBe(text);
});

it("a percentage is 0 or 100 only when it is exactly so", () => {
  expect([0, 0.001, 0.999, 1].map(percent)).toEqual(["0%", "<1%", ">99%", "100%"]);
});
