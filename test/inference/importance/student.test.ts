import { describe, expect, it } from "vitest";
import { Student } from "../../../src/inference/importance/student.js";
import { Random } from "../../../src/model/random.js";

const densityAt = (student, points, at, weight) =>
  Math.exp(student.logPeak) * student.relativeDensity(points, at, weight);

describe("the t distribution", () => {
  const random = new Random("student");
  const points = Float64Array.from({ length: 3 * 12 }, (_, i) => (1 + (i % 3)) * random.normal());
  const sizes = Float64Array.from({ length: 12 }, () => random.exponential());
  const shares = (values) => values.map((value) => value / values.reduce((a, b) => a + b));

  it("has the tabulated density in one dimension", () => {
    // Γ(4) / (√(7π) Γ(3.5)) · (1 + 4/7)^−4, over the scale.
    const student = Student.alongAxes(Float64Array.of(1), Float64Array.of(3));
    expect(densityAt(student, Float64Array.of(7), 0)).toBeCloseTo(0.0631353 / 3, 7);
    // Γ(8) / (√(15π) Γ(7.5)) · (1 + 4/15)^−8
    expect(densityAt(student.withFreedom(15), Float64Array.of(7), 0)).toBeCloseTo(0.0592077 / 3, 7);
  });

  it.each([7, 15])(
    "draws from its own density with %i degrees of freedom, so that a normal's weights average 1",
    (freedom) => {
      const [student, z] = [Student.matching(points, shares(sizes), 1).withFreedom(freedom), new Float64Array(3)];
      const weights = Array.from({ length: 20_000 }, () => {
        student.draw(random, z, 0);
        return Math.exp(-0.5 * Math.hypot(...z) ** 2) / (2 * Math.PI) ** 1.5 / densityAt(student, z, 0);
      });
      const mean = weights.reduce((a, b) => a + b) / weights.length;
      const error = Math.sqrt(weights.reduce((sum, weight) => sum + (weight - mean) ** 2, 0)) / weights.length;
      expect(error).toBeLessThan(0.03);
      expect(Math.abs(mean - 1)).toBeLessThan(4 * error);
    },
  );

  it("leaves a point out as matching again without it would", () => {
    const weights = shares(sizes);
    const student = Student.matching(points, weights, 0.9);
    for (const [i, weight] of weights.entries()) {
      const without = Student.matching(points, shares(sizes.with(i, 0)), 0.9);
      expect(densityAt(student, points, 3 * i, weight) / densityAt(without, points, 3 * i)).toBeCloseTo(1, 9);
    }
  });
});
