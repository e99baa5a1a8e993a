import { describe, expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { pixelOf } from "../../src/model/pixels.js";
import { estimatesOf, OPTIMISE } from "../support/fits.js";
import { simulated, THREE_STATES } from "../support/motions.js";

function onPixels(increments, pixel, digits = 15) {
  let position = 0;
  const written = () => Number((pixel * Math.round(position / pixel)).toFixed(digits));
  return increments.map((dy) => {
    const before = written();
    position += dy;
    return written() - before;
  });
}

describe("positions that are rounded to pixels", () => {
  const { increments } = simulated(THREE_STATES, 400);

  it.each([160, 108.3333, 65])("are found with a pixel of %d, when a file rounds them again", (pixel) => {
    expect(pixelOf(onPixels(increments, pixel, 0)) / pixel).toBeCloseTo(1, 2);
    expect(pixelOf(onPixels(increments, pixel).map((dy) => dy * 1e-9)) / pixel / 1e-9).toBeCloseTo(1, 6);
  });

  it("are not seen in steady or noise-free motion", () => {
    const steady = { velocities: [1000], rates: [0], transitions: [[0]], dt: 0.3 };
    for (const values of [
      THREE_STATES,
      { ...THREE_STATES, sigma: 0 },
      { ...steady, sigma: 1 },
      { ...steady, sigma: 0 },
    ]) {
      expect(pixelOf(simulated(values, 400).increments)).toBe(0);
    }
  });
});

describe("a fit under positions", () => {
  const options = { ...OPTIMISE, likelihood: "positions", models: { three: { extends: "three-state" } } };
  const { increments } = simulated({ ...THREE_STATES, sigma: 0 }, 800);

  it("does not put a velocity on a whole number of pixels", async () => {
    const [found] = (await fit([onPixels(increments, 160)], options)).fits;
    // Four pixels a frame would be 2133, and three −1600.
    expect(estimatesOf(found).v_forward / 2000).toBeCloseTo(1, 1.5);
    expect(estimatesOf(found).v_backward / -1500).toBeCloseTo(1, 1.5);
    expect(found.warnings).toEqual([expect.stringMatching(/holds sigma at 46.2\. .* whole pixels/)]);
  });

  it("gives the true velocities of tracks with no noise, and calls the fit degenerate", async () => {
    const [found] = (await fit([increments], options)).fits;
    expect(estimatesOf(found).v_forward).toBeCloseTo(2000, 0);
    expect(estimatesOf(found).v_backward).toBeCloseTo(-1500, 0);
    expect(found.warnings).toEqual([expect.stringMatching(/^degenerate/)]);
  });
});
