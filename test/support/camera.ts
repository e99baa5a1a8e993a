import { motionOf } from "../../kernels/motion.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";
import { randomMeasuredValues } from "./measured.js";
import { logBetween } from "./motions.js";

export const CAMERA = { likelihood: "camera", switches: "all" };

/** Tracks as lists of positions, each [x] or [x, y], in which null is a missed frame. */
export function filmed(tracks) {
  const steps = tracks.map((track) => {
    const seen = [...track.keys()].filter((frame) => track[frame]);
    return seen.slice(1).map((frame, i) => [frame - seen[i], ...track[frame].map((x, k) => x - track[seen[i]][k])]);
  });
  const column = (k, Kind) => Kind.from(steps.flat(), (step) => step[k]);
  return {
    spans: column(0, Int32Array),
    increments: column(1, Float64Array),
    incrementsY: steps[0][0].length > 2 ? column(2, Float64Array) : undefined,
    lengths: Int32Array.from(steps, ({ length }) => length),
  };
}

/**
 * A random motion in any units with all that a camera adds, tracks of it, and motions to try that are right and wrong.
 * Their `family` has every feature, so that problems of one size share few programs.
 */
export function randomCameraProblem(seed, { states, dimensions, increments }) {
  const random = new Random("camera problem", seed);
  const base = randomMeasuredValues(random, states);
  const sometimes = (value) => (random.uniform() < 0.5 ? value : 0);
  const { dt } = base;
  const truth = {
    ...base,
    sigma: base.sigma * (random.uniform() < 0.2 ? logBetween(random, 1e-3, 1) : 1),
    velocities: base.velocities.map((v) => (dimensions === 2 ? Math.abs(v) : v)),
    wander: base.velocities.map(() => sometimes(logBetween(random, 1e-3, 1) / dt)),
    exposure: sometimes(random.uniform() < 0.3 ? 1 : random.uniform()),
    sigmaScatter: sometimes(random.between(0, 0.6)),
    diffusionScatter: sometimes(random.between(0, 1.2)),
  };
  const tracks = random.uniform() < 0.5 ? Math.ceil(logBetween(random, 1, increments / 3)) : 1;
  const recording = { tracks, increments: Math.ceil(increments / tracks), dimensions, missed: sometimes(0.2) };
  const data = simulateDataset(motionOf(truth), { ...recording, acrossGaps: true }, random.branch("data"));
  const tried = [
    truth,
    { ...truth, sigma: truth.sigma * logBetween(random, 0.3, 3), exposure: random.uniform() },
    { ...truth, velocities: truth.velocities.map((v) => v * random.between(0.7, 1.3)), outliers: 0.01 },
    { ...truth, rates: truth.rates.map((rate) => rate * logBetween(random, 0.1, 10)), outliers: 0 },
  ];
  const some = truth.rates.map(() => 0.3);
  const everything = { velocities: some, diffusion: some, wander: some, exposure: 0.3, outliers: 0.3 };
  const family = motionOf({ ...truth, ...everything, spread: some, sigmaScatter: 0.3, diffusionScatter: 0.3 });
  const kind = { ...CAMERA, precision: random.uniform() < 0.2 ? "track" : "common" };
  return { data, kind, queries: tried.map((values) => ({ dataset: 0, motion: motionOf(values), family })) };
}

export async function answers(backend, { data, kind, queries }) {
  const [likelihood, out] = [backend.load([data], kind), new Float64Array(queries.length)];
  await likelihood.evaluate(queries, out);
  likelihood.release();
  return [...out];
}
