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

  it("climbs the same way alone and in company", async () => {
    const starts = [Float64Array.of(0.1, 0.2), Float64Array.of(0.9, 0.7)];
    const alone = await Promise.all(starts.map((start) => driveOn(valley, climb(start, settings))));
    expect(await driveOn(valley, together(starts.map((start) => climb(start, settings))))).toEqual(alone);
  });
});
