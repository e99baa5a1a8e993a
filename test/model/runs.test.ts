import { expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { meanSpeed } from "../../src/model/runs.js";

it.each([0, 0.5, 3, 19.9, 20.1, 60])("the mean speed in the plane is a sum over a grid, at %d spreads", (velocity) => {
  let sum = 0;
  for (let x = -7.975; x < 8; x += 0.05) {
    for (let y = -7.975; y < 8; y += 0.05) sum += Math.hypot(velocity + x, y) * Math.exp(-(x * x + y * y) / 2);
  }
  const motion = motionOf({ velocities: [2 * velocity], spread: [2], rates: [0], transitions: [[0]], sigma: 1, dt: 1 });
  expect(meanSpeed(motion, 0, true)).toBeCloseTo((2 * sum * 0.05 ** 2) / (2 * Math.PI), 4);
});
