import { describe, expect, it } from "vitest";
import { tolerance } from "../../../kernels/backend.js";
import { motionOf } from "../../../kernels/motion.js";
import { BACKENDS } from "../../support/backends.js";
import { evaluate, randomProblem, simulated, THREE_STATES, tracksOf } from "../../support/motions.js";

const { reference } = BACKENDS;
const TRACK = { likelihood: "track", switches: 1 };

async function expectAgreement(backend, data, kind, motions, label) {
  const wanted = await evaluate(reference, data, kind, ...motions);
  const found = await evaluate(backend, data, kind, ...motions);
  for (const [i, value] of wanted.entries()) {
    const limit = tolerance(value, data.increments.length);
    expect(Math.abs(found[i] - value), `${label}, ${kind.likelihood}, motion ${i}`).toBeLessThan(limit);
  }
}

export function describeAgreement(name, backend) {
  describe.skipIf(!backend)(`${name} against the reference`, () => {
    // Each number of states is a shader for the software adapter to compile.
    const sizes = name === "gpu" ? [2, 3, 8] : [2, 3, 4, 5, 6, 7, 8];

    it.each([
      { switches: 1, problems: 84, lengths: [30, 200, 1500, 2500], states: sizes },
      { switches: 2, problems: 12, lengths: [30, 200, 1100], states: [2, 3] },
      { switches: "all", problems: 24, lengths: [30, 200, 1100], states: [2, 3, name === "gpu" ? 4 : 5] },
    ])(
      "on random models, units and outliers, with switches: $switches",
      async ({ switches, problems, lengths, states }) => {
        const before = backend.handedOver;
        for (let seed = 0; seed < problems; seed++) {
          const shape = {
            states: states[seed % states.length],
            increments: lengths[Math.floor(seed / states.length) % lengths.length],
            diffusive: switches === "all" && seed % 2 === 0,
          };
          const { data, motions } = randomProblem(seed, shape);
          for (const likelihood of ["track", "marginal"]) {
            await expectAgreement(backend, data, { likelihood, switches }, motions, `seed ${seed}`);
          }
        }
        // The agreement must be the fast path's own.
        expect(backend.handedOver - before).toBeLessThan(0.2 * 8 * problems);
      },
    );

    it("keeps a path that underflows and then gains on the rest for many frames", async () => {
      // In this sparse network the likeliest path lies 2⁻¹³⁹ below the rest at one frame, and wins 16 nats.
      const { data, motions } = randomProblem(510, { states: 8, increments: 5000 });
      await expectAgreement(backend, data, TRACK, motions, "sparse");
    });

    it.each([1, 1e-3, 1e-6, 1e-10])("with σ = %d", async (sigma) => {
      const values = { ...THREE_STATES, sigma };
      await expectAgreement(backend, simulated(values, 400), TRACK, [motionOf(values)], "small σ");
    });

    it("on one track of 70,000 increments, and on 3,000 tracks of 3", async () => {
      for (const data of [simulated(THREE_STATES, 70_000), simulated(THREE_STATES, 3, 1, 3000)]) {
        await expectAgreement(backend, data, TRACK, [motionOf(THREE_STATES)], "large");
      }
    });

    it("gives each query the same bits in any company", async () => {
      const { data, motions } = randomProblem(7, { states: 3, increments: 1500 });
      const crowd = [...motions, ...motions.map((motion) => ({ ...motion, sigma: 1.01 * motion.sigma }))];
      for (const likelihood of ["track", "marginal"]) {
        const kind = { likelihood, switches: 1 };
        const alone = [];
        for (const motion of crowd) alone.push(...(await evaluate(backend, data, kind, motion)));
        expect(await evaluate(backend, data, kind, ...crowd)).toEqual(alone);
      }
    });

    it("gives −∞ where there is no single stationary distribution", async () => {
      const transitions = [
        [0, 1, 0, 0],
        [1, 0, 0, 0],
        [0, 0, 0, 1],
        [0, 0, 1, 0],
      ];
      const motion = motionOf({ velocities: [1, 2, 3, 4], rates: [1, 1, 1, 1], transitions, sigma: 1, dt: 1 });
      expect(await evaluate(backend, tracksOf([1, 2]), TRACK, motion)).toEqual([-Infinity]);
    });
  });
}
