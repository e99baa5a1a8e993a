import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import { BACKENDS } from "../support/backends.js";
import { POSITIONS, randomMeasuredProblem } from "../support/measured.js";
import { evaluate, simulated, THREE_STATES } from "../support/motions.js";
import { describePositions, limitFor } from "./suites/positions.js";

const { reference, simd } = BACKENDS;

for (const [name, backend] of Object.entries(BACKENDS)) describePositions(name, backend);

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

  it.each([true, false])("hands a motion with a spread to the reference, where rough is %s", (rough) => {
    const data = simulated(THREE_STATES, 100);
    const motions = [[], [0, 300, 0]].map((spread) => motionOf({ ...THREE_STATES, spread }));
    const [out, before] = [new Float64Array(2), simd.handedOver];
    simd.load([data], POSITIONS).evaluate(
      motions.map((motion) => ({ dataset: 0, motion, rough })),
      out,
    );
    expect(simd.handedOver - before).toBe(1);
    expect(out[1]).toBe(logLikelihood(motions[1], data, POSITIONS));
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
