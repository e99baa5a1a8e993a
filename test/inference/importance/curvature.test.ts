import { describe, expect, it } from "vitest";
import { byCurvature } from "../../../src/inference/importance/curvature.js";
import { driveOn } from "../../support/fits.js";

/** θ is z itself, under a standard normal prior. */
const map = {
  size: 2,
  fromNormal(z, at, theta) {
    theta.set(z.subarray(at, at + 2));
    return -(theta[0] ** 2 + theta[1] ** 2) / 2;
  },
};
const proposalFor = (target) => driveOn(target, byCurvature(map, Float64Array.of(0, 0), Float64Array.of(0.1, 0.1)));
const distances = (student) =>
  [
    [1, 0],
    [1, 1],
    [1, -1],
  ].map((point) => student.squaredDistance(Float64Array.from(point), 0));

describe("the first proposal", () => {
  it("has the curvature of a ridge, with the prior's", async () => {
    const student = await proposalFor(([x, y]) => -50 * (x - y) ** 2 - 2 * (x + y) ** 2);
    expect(distances(student)).toEqual([105, 18, 402].map((value) => expect.closeTo(value, 8)));
  });

  it("keeps the widths along the axes at a saddle", async () => {
    const student = await proposalFor(([x, y]) => -50 * (x * x + y * y) + 400 * x * y);
    expect(distances(student)).toEqual([100, 200, 200].map((value) => expect.closeTo(value, 8)));
  });
});
