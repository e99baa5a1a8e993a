// Each check yields its figures as { what, value } with `most` or `least`, the limit.

import { join } from "node:path";
import { motionCases, otherPeoplesTracks, turnedTracks } from "./analyse/cases.js";
import { analyseAxons, analyseGroups, analyseKinds, analyseLysosomes } from "./analyse/checks.js";
import { analyseRates } from "./analyse/rates.js";
import { faintTransport, falseTransport } from "./analyse/transport.js";
import { axisChoice } from "./axis.js";
import { blurredDiffusion, curvedRuns, lysosomes, realisticTracks, undirectedRuns } from "./camera.js";
import { forecasts } from "./forecasts.js";
import { agreement, coverage, evidence, importance, slowImportance } from "./importance/checks.js";
import { maxima } from "./maxima.js";
import { bootstrapTest, planDetect, planSelect, planWithin } from "./planning.js";
import { largeNoise } from "./positions.js";
import { only, parseCsv, run, SHARED, sharedCsv, sharedSpec, vjump, worst } from "./tools.js";
import { trackerChecks } from "./tracker.js";

async function* paperStudies() {
  const best = await sharedCsv("paper-studies/maxima.csv");
  const [fits, selection] = [[], []];
  for (const name of ["networks", "states-A", "states-B", "states-C"]) {
    const table = run(sharedSpec(name));
    fits.push(...(await table("fits")).map((row) => ({ study: name, ...row, track: row.dataset.split("#").at(-1) })));
    selection.push(...(await table("selection")).map((row) => ({ study: name, ...row })));
  }

  for (const [kind, least] of [
    ["network", 1592],
    ["states", 570],
  ]) {
    const known = best.filter(({ study }) => study.startsWith(kind));
    const shortfalls = known.map(
      ({ study, track, model, log_likelihood }) => log_likelihood - only(fits, { study, track, model }).log_likelihood,
    );
    yield {
      what: `${kind} maxima reached within 0.02, of ${known.length}`,
      value: shortfalls.filter((gap) => gap <= 0.02).length,
      least,
    };
  }

  const gaps = (await sharedCsv("paper-studies/selection.csv")).flatMap(({ study, model, ...published }) =>
    ["AIC", "BIC"].map(
      (name) => only(selection, { study, model, criterion: `${name}2` }).selected - published[`published_${name}`],
    ),
  );
  yield { what: `largest gap to the ${gaps.length} published cells`, value: worst(gaps), most: 4 };
}

async function* measuredTracks() {
  const expected = await sharedCsv("mrna/expected.csv");
  for (const [method, seeds] of [
    ["optimize", [1, 2, 3, 4, 5, 6, 7, 8]],
    ["mcmc", [1, 2, 3]],
  ]) {
    const fits = await run(
      sharedSpec("mrna"),
      `method=${method}`,
      `sweep.seed=[${seeds.join(", ")}]`,
      "seed=$seed",
    )("fits");
    const gaps = fits.map(
      ({ dataset, model, log_likelihood }) => log_likelihood - only(expected, { file: dataset, model }).log_likelihood,
    );
    yield { what: `mRNA maxima by ${method}: largest gap in ${gaps.length} fits`, value: worst(gaps), most: 0.02 };
  }
}

async function* posteriors() {
  for (const method of ["mcmc", "importance"]) {
    const estimates = [];
    for (const name of ["posterior-two-state", "posterior-three-state"]) {
      const rows = await run(sharedSpec(name), `method=${method}`)("estimates");
      estimates.push(...rows.map((row) => ({ likelihood: "track", ...row })));
    }
    const pairs = (await sharedCsv("posteriors/expected.csv")).map((theirs) => {
      const { file: dataset, likelihood, parameter } = theirs;
      return { theirs, ours: only(estimates, { dataset, likelihood, parameter }) };
    });
    yield* agreement(`the authors' posteriors, by ${method}`, pairs);
  }
}

async function* allSwitches() {
  const file = "../data/paper-studies/network-p0.csv.gz";
  const selection = await run(sharedSpec("networks"), `sweep=[{ file: ${file} }]`, "switches=all")("selection");
  for (const [criterion, count] of [
    ["AIC", 87],
    ["BIC", 99],
  ]) {
    const value = Number(only(selection, { criterion, model: "00" }).selected);
    yield { what: `switches: all: ${criterion} finds the true network`, value, least: count - 4, most: count + 4 };
  }

  const recovery = await run("switching-rates", "sweep=[{ rate: 16, half: 8, switches: all }]")("recovery");
  const errors = recovery.map(({ median, truth }) => median / truth - 1);
  yield { what: "switches: all at rates 16 and 8: largest error of a median", value: worst(errors), most: 0.15 };
}

async function* trackerExports() {
  const expected = await sharedCsv("tracker-exports/expected.csv");
  let right = 0;
  for (const { file, ...wanted } of expected) {
    const points = await parseCsv(vjump("inspect", "--csv", join(SHARED, "data", "tracker-exports", file)));
    const positions = new Map(points.map(({ track, frame, x }) => [`${track} ${frame}`, x]));
    const sizes = points
      .map(({ track, frame, x }) => Math.abs(positions.get(`${track} ${Number(frame) + 1}`) - x))
      .filter(Number.isFinite);
    const sum = sizes.reduce((a, b) => a + b);
    const found = {
      tracks: new Set(points.map(({ track }) => track)).size,
      points: points.length,
      increments: sizes.length,
      sum_abs_dx: sum,
    };
    // The expected sums have four decimals.
    if (Object.entries(found).every(([key, value]) => Math.abs(value - wanted[key]) <= 1e-4)) right++;
    else console.error(`${file}: read ${JSON.stringify(found)}`);
  }
  yield { what: "tracker exports with the right counts and sums", value: right, least: expected.length };
}

export const CHECKS = {
  paperStudies,
  measuredTracks,
  maxima,
  posteriors,
  allSwitches,
  trackerExports,
  blurredDiffusion,
  axisChoice,
  largeNoise,
  importance,
  evidence,
  coverage,
  analyseAxons,
  analyseKinds,
  analyseGroups,
};

/** Too long to run each time. */
export const LONG_CHECKS = {
  lysosomes,
  undirectedRuns,
  realisticTracks,
  curvedRuns,
  slowImportance,
  planWithin,
  planSelect,
  planDetect,
  bootstrapTest,
  forecasts,
  analyseLysosomes,
  analyseRates,
  motionCases,
  otherPeoplesTracks,
  turnedTracks,
  falseTransport,
  faintTransport,
  trackerChecks,
};
