// The likelihood of positions where the noise is large.

import { join } from "node:path";
import { motionOf } from "../dist/kernels/motion.js";
import { filterFor } from "../dist/kernels/reference/likelihood.js";
import { quantile } from "../dist/src/common/statistics.js";
import { decode } from "../dist/src/inference/checks/decode.js";
import { Random } from "../dist/src/model/random.js";
import { simulateTracks } from "../dist/src/model/simulate.js";
import { run, worst } from "./tools.js";

const NOISY_SPEC = join(import.meta.dirname, "noisy.yaml");

function noisyMotion(reversals) {
  const transitions = [
    [0, reversals, 1 - reversals],
    [reversals, 0, 1 - reversals],
    [0.7, 0.3, 0],
  ];
  return motionOf({ velocities: [2000, -1500, 0], rates: [1, 0.5, 0.3], transitions, sigma: 200, dt: 0.3 });
}

export async function* largeNoise() {
  const [positions, track] = [await medianErrors("positions"), await medianErrors("track")];
  const worstError = worst([...positions].flatMap(([name, error]) => (name.startsWith("p_") ? [] : error)));
  yield {
    what: "σ 200, positions: worst median error of a velocity, a rate or σ",
    value: worstError,
    unit: "%",
    most: 10,
  };
  yield { what: "σ 200, track: median error of the pause rate", value: track.get("rate_pause"), unit: "%" };

  // The share depends on the network: a direct reversal is harder to place than a pause. Its Monte Carlo error is 0.1.
  for (const reversals of [0, 0.1, 0.3]) {
    const [right, paper] = ["positions", "track"].map((likelihood) => wronglyDecoded(likelihood, reversals));
    const what = `σ 200, reversals ${reversals}: frames decoded wrongly under`;
    yield { what: `${what} track`, value: paper, unit: "%" };
    yield { what: `${what} positions`, value: right, unit: "%", most: 5 };
  }
}

/** By parameter, in percent of the truth. */
async function medianErrors(likelihood) {
  const estimates = await run(NOISY_SPEC, `likelihood=${likelihood}`)("estimates");
  const errorOf = (name) => {
    const ratios = estimates.filter(({ parameter }) => parameter === name).map(({ mle, truth }) => mle / truth);
    return 100 * (quantile(Float64Array.from(ratios).sort(), 0.5) - 1);
  };
  return new Map([...new Set(estimates.map(({ parameter }) => parameter))].map((name) => [name, errorOf(name)]));
}

/** The percentage of frames whose likeliest state, at the true parameters, is not the true one. */
function wronglyDecoded(likelihood, reversals) {
  const motion = noisyMotion(reversals);
  let [wrong, frames] = [0, 0];
  for (const { positions, states } of simulateTracks(
    motion,
    { tracks: 60, increments: 1600 },
    new Random("decoding"),
  )) {
    const data = { increments: positions.subarray(1).map((x, i) => x - positions[i]), lengths: Int32Array.of(1600) };
    const [decoded] = decode(filterFor(motion, data, { likelihood, switches: 1 }, "exact"), data);
    for (const [frame, state] of states.entries()) {
      const chances = decoded.states.subarray(3 * frame, 3 * frame + 3);
      wrong += Number(chances[state] < Math.max(...chances));
      frames++;
    }
  }
  return (100 * wrong) / frames;
}
