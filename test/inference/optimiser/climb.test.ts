import { describe, expect, it } from "vitest";
import { together } from "../../../src/inference/fitter.js";
import { climb } from "../../../src/inference/optimiser/climb.js";
import { Random } from "../../../src/model/random.js";
import { driveOn } from "../../support/fits.js";

describe("the optimiser", () => {
  const settings = { noise: 1e-10, tolerance: 1e-8 };
  const valley = ([x, y]) => -100 * (100 * (2 * y - 4 * x * x) ** 2 + (1 - 2 * x) ** 2);

  it("follows a curved valley to its end", async () => {
    const { point } = await driveOn(valley, climb(Float64Array.of(0.05, 0.9), settings));
    expect([...point]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)]);
  });

  it("ends exactly on a bound that holds it, with scales far apart and noise", async () => {
    const random = new Random(1);
    const target = ([x, y, z]) =>
      -(((x - 0.3) / 1e-5) ** 2) - 30 * y - ((z - 0.6 - y) / 0.1) ** 2 + 1e-4 * random.between(-1, 1);
    const { point, ending } = await driveOn(
      target,
      climb(Float64Array.of(0.9, 0.5, 0.1), { noise: 1e-4, tolerance: 1e-5 }),
    );
    expect([...point]).toEqual([expect.closeTo(0.3, 6), 0, expect.closeTo(0.6, 2)]);
    expect(ending).toBe("converged");
  });

  it("tries one length alone once a step has gained what was foreseen", async () => {
    const sizes = [];
    const fitter = climb(Float64Array.of(0.1, 0.9, 0.8), { noise: 1e-6, tolerance: 1e-4 });
    const bowl = (point) => point.reduce((sum, x, i) => sum - 100 * (i + 1) * (x - 0.5) ** 2, 0);
    let step = fitter.next();
    for (; !step.done; step = fitter.next(Float64Array.from(step.value, bowl))) sizes.push(step.value.length);
    // The start, and then differences and lengths in turn. The first move is cut short, so its double does better.
    expect(sizes.slice(0, 7)).toEqual([1, 6, 4, 6, 4, 6, 1]);
    expect(step.value.value).toBeCloseTo(0, 6);
  });

  it.each([1e-6, 1e-5, 1e-4, 3e-4])("ends at the top from a face where one event has a chance of %f", async (least) => {
    // Near the face the curvature is a hundred times that at the top.
    const target = ([p, x]) => Math.log(p + least) - p / 0.045 - 5e4 * (x - 0.5) ** 2;
    const quick = { noise: 1.8e-4, tolerance: 1e-3, isQuick: true };
    const { value } = await driveOn(target, climb(Float64Array.of(0, 0.5), quick));
    expect(target([0.045 - least, 0.5]) - value).toBeLessThan(0.003);
  });

  it("climbs the same way alone and in company", async () => {
    const starts = [Float64Array.of(0.1, 0.2), Float64Array.of(0.9, 0.7)];
    const alone = await Promise.all(starts.map((start) => driveOn(valley, climb(start, settings))));
    expect(await driveOn(valley, together(starts.map((start) => climb(start, settings))))).toEqual(alone);
  });
});
