// The likelihood of positions, on measured tracks and where the noise is large.

import { join } from "node:path";
import { motionOf } from "../dist/kernels/motion.js";
import { filterFor } from "../dist/kernels/reference/likelihood.js";
import { quantile } from "../dist/src/common/statistics.js";
import { decode } from "../dist/src/inference/checks/decode.js";
import { Random } from "../dist/src/model/random.js";
import { simulateTracks } from "../dist/src/model/simulate.js";
import { only, run, sharedCsv, sharedSpec, worst } from "./tools.js";

const NOISY_SPEC = join(import.meta.dirname, "noisy.yaml");
/** The truth of that spec. */
const NOISY = motionOf({
  velocities: [2000, -1500, 0],
  rates: [1, 0.5, 0.3],
  transitions: [
    [0, 0.2, 0.8],
    [0.3, 0, 0.7],
    [0.7, 0.3, 0],
  ],
  sigma: 200,
  dt: 0.3,
});

export async function* lysosomes() {
  const fits = await run(sharedSpec("lysosomes"))("fits");
  for (const { file, log_likelihood } of await sharedCsv("lysosomes/expected.csv")) {
    const gap = Math.abs(only(fits, { dataset: file }).log_likelihood - log_likelihood);
    yield { what: `lysosomes, ${file}: gap to the best known maximum`, value: gap, most: 2 };
  }
}

export async function* largeNoise() {
  for (const likelihood of ["positions", "track"]) {
    const estimates = await run(NOISY_SPEC, `likelihood=${likelihood}`)("estimates");
    const biasOf = (name) => {
      const ratios = estimates.filter(({ parameter }) => parameter === name).map(({ mle, truth }) => mle / truth);
      return 100 * (quantile(Float64Array.from(ratios).sort(), 0.5) - 1);
    };
    const names = [...new Set(estimates.map(({ parameter }) => parameter))].filter((name) => !name.startsWith("p_"));
    const limit = likelihood === "positions" ? { most: 10 } : {};
    yield {
      what: `σ 200, ${likelihood}: worst median error of a velocity, a rate or σ`,
      value: worst(names.map(biasOf)),
      unit: "%",
      ...limit,
    };
    yield { what: `σ 200, ${likelihood}: median error of the pause rate`, value: biasOf("rate_pause"), unit: "%" };
    // About 4.1% are expected to be wrong. Over 96,000 frames, in clusters, a count of errors varies by about 0.1 points.
    yield {
      what: `σ 200, ${likelihood}: frames decoded wrongly`,
      value: wronglyDecoded(likelihood),
      unit: "%",
      ...(limit.most && { most: 4.5 }),
    };
  }
}

/** The percentage of frames whose likeliest state, at the true parameters, is not the true one. */
function wronglyDecoded(likelihood) {
  let [wrong, frames] = [0, 0];
  for (const { positions, states } of simulateTracks(NOISY, { tracks: 60, increments: 1600 }, new Random("decoding"))) {
    const data = { increments: positions.subarray(1).map((x, i) => x - positions[i]), lengths: Int32Array.of(1600) };
    const [decoded] = decode(filterFor(NOISY, data, { likelihood, switches: 1 }, "exact"), data);
    for (const [frame, state] of states.entries()) {
      const chances = decoded.states.subarray(3 * frame, 3 * frame + 3);
      wrong += Number(chances[state] < Math.max(...chances));
      frames++;
    }
  }
  return (100 * wrong) / frames;
}
