import { expect, it } from "vitest";
import { normalCdf, normalQuantile, quickNormalCdf } from "../../src/common/normal.js";

it("the normal quantile and distribution function match their tables", () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 13);
  for (const p of [1e-12, 0.01, 0.3, 0.5, 0.77]) expect(normalCdf(normalQuantile(p)) / p).toBeCloseTo(1, 12);
});

it("the quick distribution function has six digits in both tails", () => {
  const errors = Array.from({ length: 2000 }, (_, j) => {
    const z = j / 301;
    return [quickNormalCdf(-z), 1 - quickNormalCdf(z)].map(
      (tail) => Math.abs(tail - normalCdf(-z)) / (normalCdf(-z) + 1e-9),
    );
  });
  expect(Math.max(...errors.flat())).toBeLessThan(1e-6);
});
