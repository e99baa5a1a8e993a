import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { measurementOf } from "../../../kernels/positions/measurement.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import { normalCdf } from "../../../src/common/normal.js";
import { chancesBelow, incrementDensity } from "../../../src/inference/checks/predictive.js";
import { Random } from "../../../src/model/random.js";
import { simulateDataset } from "../../../src/model/simulate.js";
import { gaussianIncrements } from "../../support/gaussian.js";
import { tracksOf } from "../../support/motions.js";

const POSITIONS = { likelihood: "positions", switches: "all" };
const ONE_STATE = {
  velocities: [2],
  rates: [0],
  transitions: [[0]],
  spread: [0.5],
  diffusion: [0.1],
  sigma: 0.4,
  dt: 0.5,
};

describe("under the likelihood of positions", () => {
  it("one state's residuals are the Gaussian's own", () => {
    const track = [1.3, 0.2, 1.9, 0.7, 1.4, 2.2];
    const data = tracksOf(track);
    const filter = filterFor(motionOf(ONE_STATE), data, POSITIONS, "rough");
    const { scores } = gaussianIncrements(track, new Array(6).fill(1), 0.4, (i, j) => 0.0625 + (i === j ? 0.1 : 0));
    expect([...chancesBelow(filter, [{ stretch: 0, increments: data.increments }])]).toEqual(
      scores.map((score) => expect.closeTo(normalCdf(score), 9)),
    );
  });

  it("a residual is the integral of the density that the likelihood uses, with every feature at once", () => {
    const motion = motionOf({
      velocities: [1.5, 0, 0],
      rates: [2, 1, 0],
      transitions: [
        [0, 1, 0],
        [1, 0, 0],
        [0, 0, 0],
      ],
      spread: [0.4, 0, 0],
      diffusion: [0, 0.01, 0],
      share: [0, 0, 0.3],
      sigma: 0.05,
      outliers: 0.02,
      dt: 0.2,
    });
    const filter = filterFor(motion, tracksOf([0.05, 0.1, 2]), POSITIONS, "rough");
    filter.restart(0);
    for (const dy of [0.05, 0.1]) filter.advance(dy);
    const carried = filter.carried.slice();
    const step = 0.002;
    let chance = filter.below(-0.5);
    for (let i = 1; i <= 600; i++) {
      chance += step * Math.exp(filter.advance(-0.5 + (i - 0.5) * step));
      filter.carried.set(carried);
      expect(filter.below(-0.5 + i * step)).toBeCloseTo(chance, 3);
    }
  });

  it("the density of an increment has the moments of all tracks' noise together", () => {
    const motion = motionOf(ONE_STATE);
    const data = simulateDataset({ ...motion, sigmaScatter: 0.7 }, { tracks: 20, increments: 30 }, new Random(1));
    const kind = { ...POSITIONS, precision: "track" };
    const { factors } = measurementOf(data, kind);
    const curve = incrementDensity(motion, filterFor(motion, data, kind, "rough"), data.lengths, factors);
    const moment = (power) =>
      curve.slice(1).reduce((sum, [x, y], i) => {
        const [x0, y0] = curve[i];
        return sum + ((x - x0) * (y * (x - 1) ** power + y0 * (x0 - 1) ** power)) / 2;
      }, 0);
    const noise = factors.reduce((sum, factor) => sum + 2 * (0.4 * factor) ** 2, 0) / 20;
    expect([moment(0), moment(1), moment(2) / (noise + 0.1625)]).toEqual([1, 0, 1].map((x) => expect.closeTo(x, 2)));
  });
});
