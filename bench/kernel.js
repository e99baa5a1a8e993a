import { tolerance } from "../dist/kernels/backend.js";
import { motionOf } from "../dist/kernels/motion.js";
import { Random } from "../dist/src/model/random.js";
import { simulateDataset } from "../dist/src/model/simulate.js";
import { beside, MODEL, TRACK } from "./baselines.js";
import { timeKernel } from "./measure.js";

function simulated(values, increments, tracks = 1) {
  return simulateDataset(motionOf(values), { increments, tracks }, new Random("bench"));
}

export async function* kernel() {
  const data = { increments: TRACK, lengths: Int32Array.of(TRACK.length) };
  const { ns, value, scalar, vector, expected } = await beside(() => timeKernel(MODEL, data));
  yield { what: "scalar baseline, per increment per parameter set", value: scalar, unit: " ns" };
  yield { what: "vector baseline", value: vector, unit: " ns" };
  yield { what: "kernel", value: ns, unit: " ns" };
  yield {
    what: "kernel's gap to the baseline's value / tolerance",
    value: Math.abs(value - expected) / tolerance(expected, 1600),
    most: 1,
  };
  yield { what: "scalar baseline / kernel", value: scalar / ns, least: 6 };
  yield { what: "kernel / vector baseline", value: ns / vector, most: 1.5 };

  const [short, long] = [1600, 16_000].map(
    (n) => n * timeKernel(MODEL, simulated(MODEL, n), { likelihood: "marginal" }).ns,
  );
  yield { what: "marginal kernel, 16,000 increments / 1,600", value: long / short, most: 2 };
}

/** Every state leads to every other, which is the most work that n states can be. */
function fullyConnected(n) {
  const states = [...Array(n).keys()];
  return {
    ...MODEL,
    velocities: states.map((s) => 2000 - (3500 * s) / (n - 1)),
    rates: states.map((s) => 1 / (1 + s / 2)),
    transitions: states.map((s) => states.map((u) => (s === u ? 0 : 1 / (n - 1)))),
  };
}

/** Looks for cliffs. The limit of 5 on a shape is the cost of evaluating every increment directly, with room to spare. */
export async function* shapes() {
  const base = timeKernel(MODEL, simulated(MODEL, 1600)).ns;
  for (let n = 2; n <= 8; n++) {
    const { ns } = timeKernel(fullyConnected(n), simulated(fullyConnected(n), 1600));
    yield {
      what: `${n} states (${ns.toFixed(1)} ns), per entry of G / three states`,
      value: ns / (n * n) / (base / 9),
      most: 2,
    };
  }

  const mislinked = simulated(MODEL, 1600);
  mislinked.increments.set([3600, -3400], 800);
  const sparse = {
    ...MODEL,
    transitions: [
      [0, 0, 1],
      [0, 0, 1],
      [0.7, 0.3, 0],
    ],
  };
  const cases = [
    ["5,000 tracks of 10 increments", MODEL, simulated(MODEL, 10, 5000)],
    ["one track of a million", MODEL, simulated(MODEL, 1e6)],
    ["one track of 200", MODEL, simulated(MODEL, 200)],
    ["two mislinked points", MODEL, mislinked],
    ["no direct reversal", sparse, simulated(sparse, 1600)],
    ...[5, 0.1, 0.001].map((sigma) => [`σ = ${sigma}`, { ...MODEL, sigma }, simulated({ ...MODEL, sigma }, 1600)]),
  ];
  for (const [name, values, data] of cases) {
    const { ns } = timeKernel(values, data);
    yield { what: `${name} (${ns.toFixed(1)} ns) / the usual shape`, value: ns / base, most: 5 };
  }
}
