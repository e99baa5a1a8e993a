import { motionOf } from "../../kernels/motion.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";
import { logBetween, randomValues } from "./motions.js";

export const POSITIONS = { likelihood: "positions", switches: "all" };

/** Tracks as lists of increments, in which null is a gap. */
export function gappedTracks(tracks) {
  const stretches = tracks.flatMap((track, name) => {
    const parts = [[]];
    for (const dy of track) dy === null ? parts.push([]) : parts.at(-1).push(dy);
    return parts.filter((part) => part.length > 0).map((part) => ({ part, name: String(name) }));
  });
  return {
    increments: Float64Array.from(stretches.flatMap(({ part }) => part)),
    lengths: Int32Array.from(stretches, ({ part }) => part.length),
    tracks: stretches.map(({ name }) => name),
  };
}

/** A random network in any units, perhaps with spreads, diffusion, outliers and a state that is never left. */
export function randomMeasuredValues(random, states) {
  const stuck = states > 1 && random.uniform() < 0.3 ? 1 : 0;
  const moving = states - stuck;
  const network = randomValues(random, Math.max(moving, 2), random.uniform() < 0.6);
  const { sigma, dt } = network;
  const all = [...Array(states).keys()];
  const switches = (s) => moving > 1 && s < moving;
  const spreads = random.uniform() < 0.6;
  return {
    velocities: all.map((s) => (s < moving ? network.velocities[s] : 0)),
    rates: all.map((s) => (switches(s) ? network.rates[s] : 0)),
    transitions: all.map((s) => all.map((u) => (switches(s) && u < moving ? network.transitions[s][u] : 0))),
    diffusion: all.map((s) => (s < moving ? network.diffusion[s] : 0)),
    spread: all.map((s) =>
      spreads && s < moving && random.uniform() < 0.7 ? (sigma / dt) * logBetween(random, 0.05, 20) : 0,
    ),
    share: all.map((s) => (s < moving ? 0 : random.between(0, 0.6))),
    outliers: random.uniform() < 0.6 ? logBetween(random, 1e-4, 0.05) : 0,
    sigma,
    dt,
  };
}

/** Data from such a motion with no spread, perhaps on a pixel grid, and motions to try that are right and wrong. */
export function randomMeasuredProblem(seed, { states, increments }) {
  const random = new Random("measured problem", seed);
  const truth = { ...randomMeasuredValues(random, states), spread: [] };
  const tracks = random.uniform() < 0.5 ? Math.ceil(logBetween(random, 1, increments / 3)) : 1;
  const precision = random.uniform() < 0.4 ? "track" : "common";
  const recording = {
    tracks,
    increments: Math.ceil(increments / tracks),
  };
  const data = simulateDataset(
    motionOf({ ...truth, sigmaScatter: precision === "track" ? 0.3 : 0 }),
    recording,
    random.branch("data"),
  );
  if (random.uniform() < 0.2) {
    const pixel = truth.sigma * logBetween(random, 0.5, 2);
    data.increments.set(data.increments.map((dy) => pixel * Math.round(dy / pixel)));
  }
  const tried = [
    truth,
    { ...truth, sigma: truth.sigma * logBetween(random, 0.5, 3) },
    { ...truth, velocities: truth.velocities.map((v) => v * random.between(0.7, 1.3)), outliers: 0.01 },
    { ...truth, rates: truth.rates.map((rate) => rate * logBetween(random, 0.1, 10)) },
  ];
  return { data, kind: { ...POSITIONS, precision }, motions: tried.map(motionOf) };
}
