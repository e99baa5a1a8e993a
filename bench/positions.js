// The likelihood of positions: in a sampler, on many short tracks, and on the data that slow `switches: all`.

import { motionOf } from "../dist/kernels/motion.js";
import { fit } from "../dist/src/index.js";
import { Random } from "../dist/src/model/random.js";
import { simulateDataset } from "../dist/src/model/simulate.js";
import { beside, MODEL } from "./baselines.js";
import { timeKernel, timeStudy } from "./measure.js";
import { MCMC, perIncrement } from "./studies.js";

const POSITIONS = { likelihood: "positions" };
/** About what lysosomes do, in µm and s, but with one speed. */
const RUN_AND_PAUSE = {
  velocities: [0.34, 0],
  diffusion: [0, 7e-4],
  rates: [1.2, 0.27],
  transitions: [
    [0, 1],
    [1, 0],
  ],
  sigma: 0.09,
  outliers: 1e-4,
  dt: 0.05,
};

export async function* positions() {
  const study = await beside(() => timeStudy(MCMC, "likelihood=positions", "data.datasets=4"));
  yield {
    what: "4 MCMC fits under positions: whole process / scalar baseline",
    value: perIncrement(study, 4, 1600) / study.scalar,
    most: 1.2,
  };

  const recording = { tracks: 250, increments: 450 };
  const tracks = simulateDataset(motionOf({ ...RUN_AND_PAUSE, sigmaScatter: 0.3 }), recording, new Random("bench"));
  const { ns, scalar } = await beside(() => timeKernel(RUN_AND_PAUSE, tracks, { ...POSITIONS, precision: "track" }));
  yield { what: "250 tracks of 450, precision: track: kernel / scalar baseline", value: ns / scalar, most: 1.2 };
}

function onPixels(increments, pixel) {
  let position = 0;
  return increments.map((dy) => {
    const before = Math.round(position / pixel);
    position += dy;
    return pixel * (Math.round(position / pixel) - before);
  });
}

function datasetsWith(sigma, pixel) {
  return [1, 2, 3, 4].map((seed) => {
    const data = simulateDataset(
      motionOf({ ...MODEL, sigma }),
      { tracks: 1, increments: 1600 },
      new Random("bench", seed),
    );
    return pixel ? { ...data, increments: onPixels(data.increments, pixel) } : data;
  });
}

async function secondsToFit(datasets, settings) {
  const before = process.cpuUsage();
  const models = { three: { extends: "three-state" } };
  for (const data of datasets) await fit(data, { dt: MODEL.dt, models, ...POSITIONS, ...settings });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export async function* smallSigma() {
  const methods = { optimize: {}, importance: {}, mcmc: { mcmc: { burnin: 1000, samples: 1000, extend: 0 } } };
  for (const [method, extra] of Object.entries(methods)) {
    const time = (sigma, pixel) => secondsToFit(datasetsWith(sigma, pixel), { method, ...extra });
    // The first fits pay for compiling.
    await time(50);
    const usual = await time(50);
    for (const [name, sigma, pixel] of [
      ["σ = 1", 1],
      ["σ = 0.001", 0.001],
      ["σ = 20 on pixels of 100", 20, 100],
      ["σ = 0.001 on pixels of 160", 0.001, 160],
    ]) {
      yield {
        what: `${method} under positions, ${name} / the usual fit`,
        value: (await time(sigma, pixel)) / usual,
        most: 3,
      };
    }
  }
}
