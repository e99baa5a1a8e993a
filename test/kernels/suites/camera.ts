import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ALLOWANCES, tolerance } from "../../../kernels/backend.js";
import { motionOf } from "../../../kernels/motion.js";
import { reference } from "../../../kernels/reference/index.js";
import { Random } from "../../../src/model/random.js";
import { simulateDataset } from "../../../src/model/simulate.js";
import { answers, CAMERA, filmed, randomCameraProblem } from "../../support/camera.js";
import { gaussianIncrements } from "../../support/gaussian.js";
import { evaluate } from "../../support/motions.js";

// Values from a plain second implementation, which lists every path through a frame.
const CASES = JSON.parse(readFileSync(new URL("../../fixtures/camera-cases.json", import.meta.url), "utf8"));

export function limitFor(value, data) {
  return ALLOWANCES.camera * tolerance(value, data.increments.length);
}

/** One state's steps are jointly Gaussian. Blur takes a third of an exposure's diffusion from each position. */
function gaussianLogLikelihood(
  { increments, incrementsY, spans },
  { velocities, spread, diffusion, exposure, sigma, dt },
) {
  const [step, blur] = [2 * diffusion[0] * dt, (2 * diffusion[0] * dt * exposure) / 6];
  const covariance = (i, j) =>
    (spread[0] * dt) ** 2 * spans[i] * spans[j] + (i === j ? step * spans[i] - 2 * blur : i - j === 1 ? blur : 0);
  const means = Array.from(spans, (span) => velocities[0] * dt * span);
  // In units of σ, so that the product of the densities stays within range.
  const along = (steps) =>
    gaussianIncrements(
      steps.map((dx) => dx / sigma),
      means.map((mean) => mean / sigma),
      1,
      (i, j) => covariance(i, j) / sigma ** 2,
    ).density;
  const axes = incrementsY ? [increments, incrementsY] : [increments];
  return axes.reduce((sum, steps) => sum + Math.log(along(steps)) - steps.length * Math.log(sigma), 0);
}

export function describeCamera(name, backend) {
  describe.skipIf(!backend)(`the camera likelihood on ${name}`, () => {
    it.each(CASES)("gives the oracle's value for $name", async ({ model, tracks, expected }) => {
      const [data, before] = [filmed(tracks), backend.handedOver];
      const scatters = { sigmaScatter: model.sigma_scatter, diffusionScatter: model.diffusion_scatter };
      const [value] = await evaluate(backend, data, CAMERA, motionOf({ ...model, ...scatters }));
      expect(Math.abs(value - expected)).toBeLessThan(name === "reference" ? 1e-7 : limitFor(expected, data));
      // Only the two with next to no noise may need double precision.
      if (model.sigma > (model.velocities[0] * model.dt) / 100) expect(backend.handedOver).toBe(before);
    });

    it.each([
      { dimensions: 1, velocities: [3e-7], spread: [2e-7], diffusion: [4e-15], exposure: 0.6, sigma: 2e-8, dt: 0.05 },
      { dimensions: 2, velocities: [0], spread: [400], diffusion: [900], exposure: 1, sigma: 30, dt: 2 },
    ])("is the exact Gaussian for one state in $dimensions dimensions, with blur and gaps", async (state) => {
      const values = { ...state, rates: [0], transitions: [[0]] };
      const recording = { tracks: 1, increments: 100, dimensions: state.dimensions, missed: 0.2, acrossGaps: true };
      const data = simulateDataset(motionOf(values), recording, new Random("gaussian"));
      const exact = gaussianLogLikelihood(data, values);
      const [value] = await evaluate(backend, data, CAMERA, motionOf(values));
      expect(Math.abs(value - exact)).toBeLessThan(name === "reference" ? 1e-8 : limitFor(exact, data));
    });
  });
}

/** @param problems how many to try of each [states, dimensions] */
export function describeCameraAgreement(name, backend, sizes, problems) {
  describe.skipIf(!backend)(`the camera likelihood on ${name}, against the reference`, () => {
    it.each(sizes)("agrees on random models in any units: %d states, %d dimensions", async (states, dimensions) => {
      const before = backend.handedOver;
      for (let seed = 0; seed < problems; seed++) {
        const problem = randomCameraProblem(seed, { states, dimensions, increments: [12, 80, 400][seed % 3] });
        const wanted = await answers(reference, problem);
        for (const [i, value] of (await answers(backend, problem)).entries()) {
          expect(Math.abs(value - wanted[i]), `seed ${seed}, ${i}`).toBeLessThan(limitFor(wanted[i], problem.data));
        }
      }
      // The agreement must be the fast path's own.
      expect(backend.handedOver - before).toBeLessThan(0.25 * 4 * problems);
    });
  });
}
