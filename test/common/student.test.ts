import { expect, it } from "vitest";
import { studentCritical, studentTwoSided } from "../../src/common/student.js";

// From scipy.stats.t.
it.each([
  [0.3, 1, 0.8144528418445154, 12.706204736174694],
  [2.5, 3.7, 0.07182202291182678, 2.8675207071911895],
  [-12, 8, 2.143866747688769e-6, 2.306004135204166],
  [1.96, 500, 0.05055078981976597, 1.9647198374673676],
  [40, 2.2, 0.00034231547656460564, 3.948720749712723],
])("t = %f on %f degrees of freedom has SciPy's tail and critical value", (t, freedom, p, critical) => {
  expect(studentTwoSided(t, freedom) / p).toBeCloseTo(1, 9);
  expect(studentCritical(freedom)).toBeCloseTo(critical, 8);
});

it("the tail is whole at 0, and empty at infinity", () => {
  expect([0, Infinity].map((t) => studentTwoSided(t, 4))).toEqual([1, 0]);
});
