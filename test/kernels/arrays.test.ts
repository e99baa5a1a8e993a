import { expect, it } from "vitest";
import { ascending } from "../../kernels/arrays.js";
import { Random } from "../../src/model/random.js";

const random = new Random("ascending");

it.each([
  ["smooth values", () => random.normal()],
  ["whole pixels", () => 1 + Math.floor(400 * random.uniform())],
  ["one far outlier", (i) => (i === 1 ? 1e9 : random.normal())],
  ["equal values", () => 3],
  ["a range that overflows", (i) => (i % 2 ? 1.7e308 : -1.7e308) * random.uniform()],
  ["subnormal values", () => 1e-320 * random.uniform()],
  ["an infinity", (i) => (i === 1 ? -Infinity : random.normal())],
  ["a NaN", (i) => (i === 1 ? Number.NaN : random.normal())],
])("sorts %s as the built-in sort does, and leaves them as they were", (_, valueAt) => {
  for (const length of [0, 1, 2, 3, 50, 1000]) {
    const values = Float64Array.from({ length }, (_, i) => valueAt(i));
    const before = values.slice();
    expect([ascending(values), values]).toEqual([before.toSorted(), before]);
  }
});
