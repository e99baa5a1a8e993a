import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ALLOWANCES, tolerance } from "../../../kernels/backend.js";
import { motionOf } from "../../../kernels/motion.js";
import { gappedTracks, POSITIONS } from "../../support/measured.js";
import { evaluate, simulated } from "../../support/motions.js";

const CASES = JSON.parse(readFileSync(new URL("../../fixtures/positions-cases.json", import.meta.url), "utf8"));

export function limitFor(value, data) {
  return ALLOWANCES.positions * tolerance(value, data.increments.length);
}

/** The density of all increments at once, by the Cholesky factor of their covariance. */
function gaussianLogLikelihood(increments, { velocities, spread, diffusion, sigma, dt }) {
  const covariance = (i, j) =>
    (spread[0] * dt) ** 2 + (i === j ? 2 * sigma ** 2 + 2 * diffusion[0] * dt : i === j + 1 ? -(sigma ** 2) : 0);
  const [factor, whitened] = [[], []];
  let total = 0;
  for (const [i, dy] of increments.entries()) {
    const row = [];
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      const rest = row.reduce((sum, value, k) => sum - value * factor[j][k], covariance(i, j));
      row.push(j === i ? Math.sqrt(rest) : rest / factor[j][j]);
    }
    whitened.push(whitened.reduce((rest, value, k) => rest - row[k] * value, dy - velocities[0] * dt) / row[i]);
    total -= whitened[i] ** 2 / 2 + Math.log(Math.sqrt(2 * Math.PI) * row[i]);
  }
  return total;
}

export function describePositions(name, backend) {
  describe.skipIf(!backend)(`the likelihood of positions on ${name}`, () => {
    it.each(CASES)("gives the oracle's value for $name", async ({ model, precision, tracks, expected }) => {
      const data = gappedTracks(tracks);
      const [value] = await evaluate(backend, data, { ...POSITIONS, precision }, motionOf(model));
      expect(Math.abs(value - expected)).toBeLessThan(name === "reference" ? 1e-5 : limitFor(expected, data));
    });

    it.each([
      { velocities: [0], spread: [0], diffusion: [0], sigma: 0.05, dt: 0.2 },
      { velocities: [3e-7], spread: [0], diffusion: [4e-15], sigma: 2e-8, dt: 0.05 },
      { velocities: [3e-7], spread: [2e-7], diffusion: [4e-15], sigma: 2e-8, dt: 0.05 },
      { velocities: [-900], spread: [400], diffusion: [0], sigma: 30, dt: 2 },
    ])("is the exact Gaussian for one state, with σ = $sigma and a spread of $spread", async (state) => {
      const values = { ...state, rates: [0], transitions: [[0]] };
      const data = simulated(values, 120);
      const exact = gaussianLogLikelihood(data.increments, values);
      const [value] = await evaluate(backend, data, POSITIONS, motionOf(values));
      expect(Math.abs(value - exact)).toBeLessThan(name === "reference" ? 1e-8 : limitFor(exact, data));
    });
  });

  describe.skipIf(!backend).each(["track", "marginal"])(
    `one state under the %s likelihood on ${name}`,
    (likelihood) => {
      it.each([1, 2, "all"])("is a product of Gaussians, with switches: %s", async (switches) => {
        const values = { velocities: [700], rates: [0], transitions: [[0]], sigma: 50, dt: 0.3 };
        const data = simulated(values, 500);
        const exact = data.increments.reduce(
          (sum, dy) => sum - ((dy - 210) / 100) ** 2 - Math.log(100 * Math.sqrt(Math.PI)),
          0,
        );
        const [value] = await evaluate(backend, data, { likelihood, switches }, motionOf(values));
        expect(Math.abs(value - exact)).toBeLessThan(tolerance(exact, 500));
      });
    },
  );
}
