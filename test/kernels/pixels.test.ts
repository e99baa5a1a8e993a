import { describe, expect, it } from "vitest";
import { measurementOf } from "../../kernels/positions/measurement.js";
import { pixelOf } from "../../kernels/positions/pixels.js";
import { AXON, axon, BROWNIAN, movie } from "../../scripts/simulate-cells.js";
import { fit } from "../../src/index.js";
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

/** Cargo on a line at an angle to the pixels, measured along that line. */
function askew(cargo, degrees, pixel) {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const rounded = (value) => pixel * Math.round(value / pixel);
  const [, ...rows] = movie(cargo, axon({ angle: degrees }), "askew")
    .trim()
    .split("\n");
  const tracks = [];
  for (const [track, , , x, y] of rows.map((row) => row.split(",").map(Number))) {
    tracks[track - 1] ??= [];
    tracks[track - 1].push(cos * rounded(x) + sin * rounded(y));
  }
  return dataOf(tracks.map((along) => along.slice(1).map((position, i) => position - along[i])));
}

const dataOf = (tracks) => ({
  increments: Float64Array.from(tracks.flat()),
  lengths: Int32Array.from(tracks, ({ length }) => length),
});
const factorsOf = (data) => measurementOf(data, { precision: "track" }).factors;

describe("positions that are rounded to pixels", () => {
  const { increments } = simulated(THREE_STATES, 400);

  it.each([160, 108.3333, 65])("are found with a pixel of %d, when a file rounds them again", (pixel) => {
    expect(pixelOf(onPixels(increments, pixel, 0)) / pixel).toBeCloseTo(1, 2);
    expect(pixelOf(onPixels(increments, pixel).map((dy) => dy * 1e-9)) / pixel / 1e-9).toBeCloseTo(1, 6);
  });

  it.each([0, 0.2, 5, 12, 45])("are found along an axis at %d° to them, and make no track seem precise", (degrees) => {
    const data = askew(AXON, degrees, 0.25);
    expect(pixelOf(data.increments) / 0.25).toBeGreaterThan(0.7);
    expect(pixelOf(data.increments) / 0.25).toBeLessThan(1.01);
    // Rounding alone gives each track an error of 0.07, and the typical track has 0.09.
    expect(Math.min(...factorsOf(data))).toBeGreaterThan(0.6);
  });

  it("are not overrated where they are fine beside the diffusion", () => {
    const cargo = { ...BROWNIAN, sigma: 0.002 };
    expect(pixelOf(askew(cargo, 0, 0.01).increments)).toBeCloseTo(0.01, 6);
    expect(pixelOf(askew(cargo, 30, 0.04).increments)).toBeLessThan(0.04);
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

it("a track that is mostly interpolated is not taken for a precise one", () => {
  const tracks = [1, 2, 3, 4].map((seed) => [...simulated(THREE_STATES, 100, seed).increments]);
  const interpolated = tracks[0].map((dy, i) => (i < 70 ? 30 + (i % 3 === 0 ? 0.001 : 0) : dy));
  expect([...factorsOf(dataOf([interpolated, ...tracks]))]).toEqual([1, ...factorsOf(dataOf(tracks))]);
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
