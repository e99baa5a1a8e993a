import { expect, it } from "vitest";
import { normalCdf, normalQuantile } from "../../src/common/normal.js";

it("the normal quantile and distribution function match their tables", () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 13);
  for (const p of [1e-12, 0.01, 0.3, 0.5, 0.77]) expect(normalCdf(normalQuantile(p)) / p).toBeCloseTo(1, 12);
});
