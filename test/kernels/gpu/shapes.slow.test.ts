import { expect, it } from "vitest";
import { ALLOWANCES, tolerance } from "../../../kernels/backend.js";
import { logLikelihood } from "../../../kernels/reference/likelihood.js";
import { gpu } from "../../support/gpu.js";
import { randomMeasuredProblem } from "../../support/measured.js";
import { evaluate } from "../../support/motions.js";
import { describeAgreement } from "../suites/agreement.js";
import { describeCases } from "../suites/cases.js";
import { describePositions } from "../suites/positions.js";

describeCases("gpu", gpu);
describePositions("gpu", gpu);
describeAgreement("gpu", gpu);

it.skipIf(!gpu)(
  "gpu agrees with the reference under positions, on random models, units, mislinks and pixels",
  async () => {
    const [before, problems] = [gpu.handedOver, 45];
    for (let seed = 0; seed < problems; seed++) {
      const shape = { states: 1 + (seed % 3), increments: [10, 60, 300][Math.floor(seed / 3) % 3] };
      const { data, kind, motions } = randomMeasuredProblem(seed, shape);
      for (const [i, value] of (await evaluate(gpu, data, kind, ...motions)).entries()) {
        const wanted = logLikelihood(motions[i], data, kind);
        const limit = ALLOWANCES.positions * tolerance(wanted, data.increments.length);
        expect(Math.abs(value - wanted), `seed ${seed}`).toBeLessThan(limit);
      }
    }
    // The agreement must be the device's own.
    expect(gpu.handedOver - before).toBeLessThan(0.05 * 4 * problems);
  },
);
