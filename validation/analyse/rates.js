// How often `vjump analyse` finds a difference where there is none, and how often its intervals hold the truth.
//
// Thousands of fresh experiments would take days. So one pool of cells is fitted, and the groups of each comparison are
// drawn from it. Comparisons that share cells are not independent, so a rate's error is not binomial: it is taken from
// how the rate differs between parts of the pool that share none.

import { compareGroups, differs, LEVEL } from "../../dist/src/analysis/compare.js";
import { estimatesOf } from "../../dist/src/analysis/estimates.js";
import { CAMERA, posteriorSpec } from "../../dist/src/analysis/specs.js";
import { mean, variance } from "../../dist/src/common/statistics.js";
import { runStudy } from "../../dist/src/index.js";
import { withStore } from "../../dist/src/node/store/disk-store.js";
import { readDraws } from "../../dist/src/study/draws.js";
import { fittedMotion, Results, successesOf } from "../../dist/src/study/results.js";
import { AXON, randomFrom, trueMeasures } from "../../scripts/simulate-cells.js";
import { newFolder } from "../tools.js";
import { writeCell } from "./experiments.js";

const [PARTS, CELLS_IN_PART, COMPARISONS_IN_PART, GROUP_SIZE] = [5, 24, 1000, 5];

/** A rough start, as the search would give. The search itself is the subject of the other parts. */
const START = {
  ...{ v_forward: 1.3, v_backward: -1.3, cv_forward: 0.3, cv_backward: 0.3 },
  ...{ rate_forward: 0.4, rate_backward: 0.4, rate_pause: 0.4, p_forward_backward: 0.1, p_backward_forward: 0.1 },
  ...{ p_pause_forward: 0.5, diffusion_pause: 0.003, share_stuck: 0.15, sigma: 0.05, outliers: 0.005 },
  sigma_scatter: 0.2,
};
const MODEL = { model: "two-way+stuck", with: ["diffusion", "outliers", "sigma_scatter"] };

export async function* analyseRates() {
  const pool = await fittedPool();
  yield* intervals(pool);
  yield* accuracy(pool);

  const parts = Array.from({ length: PARTS }, (_, p) =>
    nullComparisons(
      pool.filter((_, i) => i % PARTS === p),
      p,
    ),
  );
  function* rate(what, happens, limits) {
    const shares = parts.map((tables) => 100 * mean(tables.map(happens)));
    yield { what, value: mean(shares), unit: "%", ...limits };
    yield { what: "  its Monte Carlo standard error, in points", value: Math.sqrt(variance(shares) / PARTS) };
  }
  const shareOf = (rows, holds) => rows.filter(holds).length / rows.length;
  // Welch's test is a little cautious with five a side: it rejects 4.4% of normal samples.
  yield* rate(
    "analyse, five cells against five alike: p < 0.05",
    (rows) => shareOf(rows, (row) => row.pValue < LEVEL),
    { least: 3, most: 6 },
  );
  yield* rate("any measure is said to differ, after adjustment", (rows) => Number(rows.some(differs)), { most: 6 });
  const holdsOne = (rows) =>
    shareOf(
      rows.filter(({ low }) => low !== null),
      ({ low, high }) => low <= 1 && high >= 1,
    );
  yield* rate("the interval of a ratio holds 1", holdsOne, { least: 94, most: 97 });
}

/** Each cell's measures by the spec that `analyse` writes, beside its truth. */
async function fittedPool() {
  const [folder, out] = [newFolder(), newFolder()];
  const cells = Array.from({ length: PARTS * CELLS_IN_PART }, (_, i) => writeCell(folder, `pool-${i + 1}`));
  const replicates = cells.map(({ name, file, origin }) => ({
    name,
    dt: AXON.dt,
    files: [{ file, origin, dataset: name }],
  }));
  await runStudy(
    posteriorSpec({ name: "pool", replicates, reading: { axis: "path" } }, MODEL, { isPlanar: false }, [START]),
    {
      out,
      backend: "simd",
    },
  );

  const pool = [];
  await withStore(out, async (store) => {
    const results = new Results(store);
    for await (const outcome of results.outcomes()) {
      const [success] = successesOf(outcome);
      const [draws, data] = [await readDraws(store, success.fit.drawsFile), await results.datasetOf(outcome.task)];
      const posterior = {
        model: success.model,
        motion: fittedMotion(success, outcome.task),
        draws,
        data,
        transports: true,
      };
      const { measures } = estimatesOf(posterior, CAMERA, true);
      pool.push({ measures, truth: trueMeasures(cells.find(({ name }) => name === outcome.task.dataset).cargo) });
    }
  });
  return pool;
}

function* intervals(pool) {
  const coverages = [];
  for (const name of Object.keys(pool[0].measures)) {
    const pairs = pool.map(({ measures, truth }) => ({ ...measures[name], truth: truth[name] }));
    const coverage = 100 * mean(pairs.map(({ low, high, truth }) => Number(low <= truth && truth <= high)));
    const bias = 100 * (mean(pairs.map(({ estimate }) => estimate)) / mean(pairs.map(({ truth }) => truth)) - 1);
    yield {
      what: `analyse, ${pool.length} cells: coverage of ${name} (bias ${bias.toFixed(1)}%)`,
      value: coverage,
      unit: "%",
    };
    if (name !== "sigma") coverages.push(coverage);
  }
  yield { what: "mean coverage of the measures of motion", value: mean(coverages), least: 90, most: 98, unit: "%" };
  yield { what: "least coverage of a measure of motion", value: Math.min(...coverages), least: 88, unit: "%" };
}

function* accuracy(pool) {
  const errorOf = ({ measures, truth }, name) => Math.abs(measures[name].estimate - truth[name]);
  const within = (share, ...names) =>
    pool.filter((cell) => names.every((name) => errorOf(cell, name) <= share * cell.truth[name])).length;
  const least = 0.95 * pool.length;
  yield { what: "cells with both speeds within 10%", value: within(0.1, "speed_forward", "speed_backward"), least };
  const durations = within(0.25, "run_time_forward", "run_time_backward", "pause_time");
  yield { what: "cells with all three durations within a quarter", value: durations, least };
  const stuck = pool.filter((cell) => errorOf(cell, "stuck") <= 0.13).length;
  yield { what: "cells with the stuck share within 0.13", value: stuck, least };
}

function nullComparisons(cells, seed) {
  const { uniform } = randomFrom(`groups ${seed}`);
  return Array.from({ length: COMPARISONS_IN_PART }, () => {
    const shuffled = cells.map((one) => ({ ...one, place: uniform() })).sort((a, b) => a.place - b.place);
    const drawn = shuffled.slice(0, 2 * GROUP_SIZE).map((one, i) => ({ ...one, group: i < GROUP_SIZE ? "a" : "b" }));
    return compareGroups(drawn, ["a", "b"]);
  });
}
