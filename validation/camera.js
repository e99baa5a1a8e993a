// The camera likelihood, on measured tracks and on simulated ones whose truth is known.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { quantile } from "../dist/src/common/statistics.js";
import { meanSpeed } from "../dist/src/model/runs.js";
import { newFolder, only, parseCsv, run, SHARED, sharedCsv, sharedSpec, vjump } from "./tools.js";

/** A higher maximum is welcome. So that a wrong likelihood cannot pass for one, the known maximum must have its known value. */
export async function* lysosomes() {
  const [spec, expected] = [sharedSpec("lysosomes-plane"), await sharedCsv("lysosomes/expected-plane.csv")];
  const reading = (rows) =>
    `data.files=${JSON.stringify(rows.map(({ file }) => join(SHARED, "data", "lysosomes", file)))}`;
  for (const row of expected) {
    const { file, steps, log_likelihood, cplass_moving, cplass_speed, ...values } = row;
    const fix = Object.entries(values).map(([name, value]) => `${name}: ${Number(value)}`);
    const settings = [reading([row]), `models.undirected.fix={ ${fix.join(", ")} }`];
    const [there] = await parseCsv(vjump("loglik", spec, ...settings.flatMap((one) => ["--set", one])));
    const gap = Math.abs(there.log_likelihood - log_likelihood);
    yield { what: `lysosomes, ${file}: error at the best known maximum`, value: gap, most: 0.1 };
  }
  const fits = await run(spec, reading(expected))("fits");
  for (const { file, log_likelihood, steps } of expected) {
    const gain = only(fits, { dataset: file.split("/").at(-1), n: steps }).log_likelihood - log_likelihood;
    yield { what: `lysosomes, ${file}: maximum above the best known`, value: gain, least: -2 };
  }
}

export async function* undirectedRuns() {
  const states = {
    run: { velocity: 0, spread: 0.8, rate: 0.5 },
    pause: { velocity: 0, diffusion: 0.005, rate: 1 / 3 },
  };
  const table = study({ states, sigma: 0.04 }, { datasets: 30 }, { method: "importance" });
  for (const { parameter, median, truth, coverage } of await table("recovery")) {
    yield error(`undirected runs: median ${parameter}`, median / truth, 8);
    yield { what: `undirected runs: coverage of ${parameter}`, value: 100 * coverage, unit: "%", least: 80 };
  }
}

/** With blur, a tenth of the frames missed, stuck cargo and mislinks. */
export async function* realisticTracks() {
  const stuck = { velocity: 0, share: 0.3 };
  const pause = { velocity: 0, diffusion: 0.005, rate: 1 / 3 };
  const axon = {
    forward: { velocity: 1.5, cv: 0.25, rate: 0.5, to: { backward: 0.2, pause: "rest" } },
    backward: { velocity: -1, cv: 0.25, rate: 0.5, to: { forward: 0.2, pause: "rest" } },
    pause: { ...pause, to: { forward: 0.5, backward: "rest" } },
    stuck,
  };
  const cell = { run: { velocity: 1, cv: 0.25, rate: 0.5 }, pause, stuck };
  for (const [name, states, dimensions, margin] of [
    ["on a line", axon, 1, 3],
    ["in the plane", cell, 2, 6],
  ]) {
    const truth = { states, sigma: 0.04, outliers: 0.006, exposure: 1 };
    const estimates = await study(truth, { datasets: 16, dimensions, missed: 0.1 })("estimates");
    const values = (parameter) => estimates.filter((row) => row.parameter === parameter).map(({ mle }) => Number(mle));
    const speed = (v, cv) => meanSpeed({ velocities: [v], spread: [cv * Math.abs(v)] }, 0, dimensions === 2);
    for (const [state, { velocity, cv, rate }] of Object.entries(states)) {
      const speeds = values(`v_${state}`).map((v, i) => speed(v, values(`cv_${state}`)[i]));
      if (velocity) yield error(`${name}: median speed of ${state}`, medianOf(speeds) / speed(velocity, cv), margin);
      if (rate) yield error(`${name}: median duration of ${state}`, rate / medianOf(values(`rate_${state}`)), 12);
    }
  }
}

/** The filter lets a wandering run's speed change with its direction, so these are shown and not held to a limit. */
export async function* curvedRuns() {
  const run = { velocity: 1, cv: 0.25, wander: 0.3, rate: 0.5 };
  const truth = { states: { run, pause: { velocity: 0, diffusion: 0.005, rate: 1 / 3 } }, sigma: 0.04, exposure: 1 };
  for (const { parameter, median, truth: wanted } of await study(truth, { datasets: 8, dimensions: 2 })("recovery"))
    yield { what: `curved runs: median ${parameter}, error`, value: 100 * (median / wanted - 1), unit: "%" };
}

export async function* blurredDiffusion() {
  for (const dimensions of [1, 2]) {
    const truth = { states: { free: { velocity: 0, diffusion: 0.3 } }, sigma: 0.04, exposure: 1 };
    const rows = await study(truth, { datasets: 10, dimensions, missed: 0.1 })("recovery");
    const { median } = only(rows, { parameter: "diffusion_free" });
    yield error(`blurred diffusion, ${dimensions === 1 ? "on a line" : "in the plane"}: median`, median / 0.3, 5);
  }
}

/** Datasets of 100 tracks of 100 frames, fitted by the truth's own model from the default priors and starts. */
function study(truth, data, settings = { method: "optimize" }) {
  const estimated = (key, value) => {
    if (typeof value !== "number" || value === 0 || key === "exposure") return value;
    return key === "velocity" ? (value > 0 ? "positive" : "negative") : "fit";
  };
  const models = { own: JSON.parse(JSON.stringify(truth, estimated)) };
  const spec = { dt: 0.1, data: { truth, tracks: 100, increments: 100, ...data }, models, likelihood: "camera" };
  const path = join(newFolder(), "study.json");
  writeFileSync(path, JSON.stringify({ ...spec, ...settings }));
  return run(path);
}

function medianOf(values) {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

function error(what, ratio, margin) {
  return { what: `${what}, error`, value: 100 * (ratio - 1), unit: "%", least: -margin, most: margin };
}
