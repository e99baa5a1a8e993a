import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tolerance } from "../../kernels/backend.js";
import { motionOf } from "../../kernels/motion.js";
import { POSITIONS_TOLERANCE } from "../../kernels/positions/network.js";
import { BACKENDS } from "../support/backends.js";
import { gappedTracks, POSITIONS, randomMeasuredProblem } from "../support/measured.js";
import { evaluate, simulated, THREE_STATES } from "../support/motions.js";

const CASES = JSON.parse(readFileSync(new URL("../fixtures/positions-cases.json", import.meta.url), "utf8"));
const { reference, simd } = BACKENDS;

function limitFor(value, data) {
  return POSITIONS_TOLERANCE * tolerance(value, data.increments.length);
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

for (const [name, backend] of Object.entries(BACKENDS)) {
  describe.skipIf(!backend)(`the likelihood of positions on ${name}`, () => {
    it.each(CASES)("gives the oracle's value for $name", async ({ model, precision, tracks, expected }) => {
      const data = gappedTracks(tracks);
      const [value] = await evaluate(backend, data, { ...POSITIONS, precision }, motionOf(model));
      expect(Math.abs(value - expected)).toBeLessThan(name === "reference" ? 1e-5 : limitFor(expected, data));
    });

    it.each([
      { velocities: [0], spread: [0], diffusion: [0], sigma: 0.05, dt: 0.2 },
      { velocities: [3e-7], spread: [2e-7], diffusion: [4e-15], sigma: 2e-8, dt: 0.05 },
      { velocities: [-900], spread: [400], diffusion: [0], sigma: 30, dt: 2 },
    ])("is the exact Gaussian for one state, with σ = $sigma", async (state) => {
      const values = { ...state, rates: [0], transitions: [[0]] };
      const data = simulated(values, 120);
      const exact = gaussianLogLikelihood(data.increments, values);
      const [value] = await evaluate(backend, data, POSITIONS, motionOf(values));
      expect(Math.abs(value - exact)).toBeLessThan(name === "reference" ? 1e-8 : limitFor(exact, data));
    });
  });
}

describe("the likelihood of positions, on simd against the reference", () => {
  async function expectAgreement(data, kind, motions, label) {
    const wanted = await evaluate(reference, data, kind, ...motions);
    const found = await evaluate(simd, data, kind, ...motions);
    for (const [i, value] of wanted.entries()) {
      expect(Math.abs(found[i] - value), `${label}, motion ${i}`).toBeLessThan(limitFor(value, data));
    }
  }

  it("agrees on random models, units, mislinks and pixels", async () => {
    const [problems, before] = [64, simd.handedOver];
    for (let seed = 0; seed < problems; seed++) {
      const shape = { states: 1 + (seed % 8), increments: [10, 60, 200, 600][(seed >> 3) % 4] };
      const { data, kind, motions } = randomMeasuredProblem(seed, shape);
      await expectAgreement(data, kind, motions, `seed ${seed}`);
    }
    // The agreement must be the fast path's own.
    expect(simd.handedOver - before).toBeLessThan(0.1 * 4 * problems);
  });

  it.each([1, 1e-2, 1e-5, 1e-10])("agrees with σ = %d", async (sigma) => {
    const values = { ...THREE_STATES, sigma };
    await expectAgreement(simulated(values, 400), POSITIONS, [motionOf(values)], "small σ");
  });

  it("agrees on one track of 70,000 increments, and on 3,000 tracks of 3", async () => {
    for (const data of [simulated(THREE_STATES, 70_000), simulated(THREE_STATES, 3, 1, 3000)]) {
      await expectAgreement(data, POSITIONS, [motionOf(THREE_STATES)], "large");
    }
  });

  it("gives each query the same bits in any company", async () => {
    for (let seed = 0; seed < 12; seed++) {
      const { data, kind, motions } = randomMeasuredProblem(seed, { states: 3, increments: 200 });
      const crowd = [...motions, ...motions.map((motion) => ({ ...motion, sigma: 0.1 * motion.sigma }))];
      const alone = [];
      for (const motion of crowd) alone.push(...(await evaluate(simd, data, kind, motion)));
      expect(await evaluate(simd, data, kind, ...crowd.toReversed())).toEqual(alone.toReversed());
    }
  });

  it("answers a rough query itself, however badly the motion explains the data", () => {
    const data = simulated(THREE_STATES, 400);
    const motion = motionOf({ ...THREE_STATES, velocities: [200, -150, 0], sigma: 20 });
    const [likelihood, out, before] = [simd.load([data], POSITIONS), new Float64Array(2), simd.handedOver];
    likelihood.evaluate(
      [true, false].map((rough) => ({ dataset: 0, motion, rough })),
      out,
    );
    expect(simd.handedOver - before).toBe(1);
    expect(out[0] / out[1]).toBeCloseTo(1, 0);
  });
});

describe.each(["track", "marginal"])("one state under the %s likelihood", (likelihood) => {
  it.each([1, 2, "all"])("is a product of Gaussians on every back end, with switches: %s", async (switches) => {
    const values = { velocities: [700], rates: [0], transitions: [[0]], sigma: 50, dt: 0.3 };
    const data = simulated(values, 500);
    const exact = data.increments.reduce(
      (sum, dy) => sum - ((dy - 210) / 100) ** 2 - Math.log(100 * Math.sqrt(Math.PI)),
      0,
    );
    for (const backend of Object.values(BACKENDS).filter(Boolean)) {
      const [value] = await evaluate(backend, data, { likelihood, switches }, motionOf(values));
      expect(Math.abs(value - exact), backend.name).toBeLessThan(tolerance(exact, 500));
    }
  });
});
