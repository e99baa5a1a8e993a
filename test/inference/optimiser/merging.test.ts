import { expect, it } from "vitest";
import { Merging } from "../../../src/inference/optimiser/merging.js";

/** Standard deviations of 0.01 along the first axis, and none to be seen along the second. */
const CURVATURE = Float64Array.of(1e4, 0);
const at = (x, y) => Float64Array.of(x, y);

it.each([
  ["lower and near", at(0.52, 0.58), -1, true],
  ["higher", at(0.52, 0.58), 1, false],
  ["four standard deviations off", at(0.54, 0.5), -1, false],
  ["far along a flat axis", at(0.5, 0.65), -1, false],
])("tells whether a climb that is %s has met another", (_, point, value, isMerged) => {
  const merging = new Merging();
  const [first, second] = [merging.add(), merging.add()];
  expect(first(at(0.5, 0.5), 0, CURVATURE)).toBe(false);
  expect(second(point, value, CURVATURE)).toBe(isMerged);
  expect(merging.finisherOf(1)).toBe(isMerged ? 0 : 1);
});

it("hands a climb on to the last of those that met in turn, which goes on", () => {
  const merging = new Merging();
  const climbs = [merging.add(), merging.add(), merging.add()];
  climbs[1](at(0.2, 0.2), 0, CURVATURE);
  climbs[2](at(0.8, 0.8), 5, CURVATURE);
  climbs[0](at(0.2, 0.2), 0, CURVATURE);
  climbs[1](at(0.8, 0.8), 5, CURVATURE);
  expect(climbs[2](at(0.8, 0.8), 5, CURVATURE)).toBe(false);
  expect([0, 1, 2].map((climb) => merging.finisherOf(climb))).toEqual([2, 2, 2]);
});
