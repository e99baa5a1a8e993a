import { motionOf } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";

export const TWO_STATES = {
  velocities: [2000, -1500],
  rates: [1, 0.5],
  transitions: [
    [0, 1],
    [1, 0],
  ],
  sigma: 50,
  dt: 0.3,
};

export const THREE_STATES = {
  velocities: [2000, -1500, 0],
  rates: [1, 0.5, 0.3],
  transitions: [
    [0, 0.2, 0.8],
    [0.3, 0, 0.7],
    [0.7, 0.3, 0],
  ],
  sigma: 50,
  dt: 0.3,
};

export function tracksOf(...tracks) {
  return { increments: Float64Array.from(tracks.flat()), lengths: Int32Array.from(tracks, (track) => track.length) };
}

export function simulated(values, increments, seed = 1, tracks = 1) {
  return simulateDataset(motionOf(values), { tracks, increments }, new Random("test", seed));
}

export async function evaluate(backend, data, kind, ...motions) {
  const likelihood = backend.load([data], kind);
  const out = new Float64Array(motions.length);
  await likelihood.evaluate(
    motions.map((motion) => ({ dataset: 0, motion })),
    out,
  );
  likelihood.release();
  return [...out];
}

export function logBetween(random, low, high) {
  return low * (high / low) ** random.uniform();
}

/** Any network, dense or sparse, with velocities of any sign that may be equal or close, in any units. */
export function randomValues(random, n, diffusive = false) {
  const [length, dt] = [logBetween(random, 1e-9, 1e9), logBetween(random, 1e-4, 1e4)];
  const sigma = length * logBetween(random, 0.01, 0.6);
  const density = random.uniform();
  for (;;) {
    const steps = [];
    for (let s = 0; s < n; s++) {
      const near = s > 0 && random.uniform() < 0.25;
      const gap = random.uniform() < 0.3 ? 0 : sigma * logBetween(random, 1e-5, 1);
      steps.push(near ? steps[s - 1] + gap : length * random.between(-1, 1));
    }
    const transitions = steps.map((_, s) => {
      const sure = (s + 1 + (random.uniform() < 0.8 ? 0 : Math.floor(random.uniform() * (n - 1)))) % n;
      const row = steps.map((_, u) =>
        u === sure || (u !== s && random.uniform() < density) ? logBetween(random, 0.01, 1) : 0,
      );
      return row.map((weight) => weight / row.reduce((a, b) => a + b));
    });
    const values = {
      velocities: steps.map((step) => step / dt),
      rates: steps.map(() => logBetween(random, 0.005, random.uniform() < 0.7 ? 1.5 : 30) / dt),
      diffusion: steps.map(() =>
        diffusive && random.uniform() < 0.5 ? (sigma ** 2 / dt) * logBetween(random, 0.1, 30) : 0,
      ),
      transitions,
      sigma,
      dt,
    };
    if (stationary(motionOf(values))) return values;
  }
}

/** Data from a random motion, perhaps with mislinks or on a pixel grid, and motions to try that are right and wrong. */
export function randomProblem(seed, { states, increments, diffusive = false }) {
  const random = new Random("problem", seed);
  const truth = randomValues(random, states, diffusive);
  const tracks = random.uniform() < 0.3 ? Math.ceil(logBetween(random, 1, increments)) : 1;
  const data = simulated(truth, Math.ceil(increments / tracks), seed, tracks);
  const reach = Math.max(...data.increments.map(Math.abs));
  if (random.uniform() < 0.3) {
    const i = Math.floor(random.uniform() * (data.increments.length - 1));
    const jump = reach * logBetween(random, 0.5, 20);
    data.increments[i] += jump;
    data.increments[i + 1] -= jump;
  }
  if (random.uniform() < 0.2)
    data.increments.set(data.increments.map((dy) => 2 * truth.sigma * Math.round(dy / (2 * truth.sigma))));

  const other = randomValues(random, states);
  const tried = [
    truth,
    { ...truth, sigma: truth.sigma * logBetween(random, 0.15, 3) },
    { ...truth, velocities: truth.velocities.map((v) => v * random.between(0.3, 1.5)) },
    { ...truth, transitions: other.transitions, rates: other.rates.map((rate) => (rate * other.dt) / truth.dt) },
  ];
  return { data, motions: tried.map(motionOf) };
}
