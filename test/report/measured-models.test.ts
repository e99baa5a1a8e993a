// Each model has its parameters fixed, so that every figure in the report is known beforehand.

import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { simulate } from "../../src/index.js";
import { folderWith, table } from "../support/command.js";
import { reported } from "../support/reports.js";

const STATES = {
  forward: { velocity: 1.5, cv: 0.25, rate: 0.5 },
  pause: { velocity: 0, diffusion: 0.002, rate: 0.25 },
  stuck: { velocity: 0, share: 0.25 },
};

function fileOf(tracks) {
  const rows = tracks.flatMap((positions, t) => Array.from(positions, (x, i) => `t${t},${10 + i},${x}\n`));
  return join(folderWith({ "cell.csv": `track,frame,x (µm)\n${rows.join("")}` }), "cell.csv");
}

const tracks = [0.02, 0.02, 0.08, 0.08].map(
  (sigma, i) => simulate({ states: STATES, sigma }, { dt: 0.2, increments: 30, seed: i + 1 })[0].positions,
);
tracks[2][7] += 6;
const measured = (models, more) => ({
  dt: 0.2,
  data: { files: [fileOf(tracks)] },
  models,
  likelihood: "positions",
  method: "optimize",
  ...more,
});

describe("the report of a model with a cv, a share, outliers and precision by track", async () => {
  const axon = { states: STATES, sigma: 0.04, outliers: 0.01 };
  const { out, stdout, texts, tableOf } = await reported(measured({ axon }, { precision: "track", save: ["states"] }));

  it("describes each state, and the range of sigma", () => {
    expect(stdout).toMatch(/forward moves at 1.5 µm\/.* \(sd 0.38 between runs\) and lasts 2 /);
    expect(stdout).toContain("stuck stays put for good, in 25% of tracks");
    const [, least, greatest] = /0.04 µm in a typical track, and from ([\d.]+) to ([\d.]+) among/.exec(stdout);
    expect(greatest / least).toBeGreaterThan(2);
    expect(tableOf("The states").rows.map(Object.values)).toEqual([
      ["forward", "1.5", "2", "3", "25%"],
      ["pause", "0", "4", "–", "50%"],
      ["stuck", "0", "never left", "–", "25%"],
    ]);
  });

  it("names the mislinked position's two increments, in the terminal, the page and a table", async () => {
    expect(stdout).toContain("2 of 120 increments are taken for outliers");
    expect(stdout).toContain("track t2, frames 16 to 18.");
    expect(tableOf("Increments taken").rows.map(({ track, frames }) => `${track}: ${frames}`)).toEqual([
      "t2: 16 to 17",
      "t2: 17 to 18",
    ]);
    expect(texts('[data-plot="tracks"] [aria-label="dot"] > *')).toHaveLength(1);
    expect((await table(out, "outliers")).map((row) => ({ ...row, probability: Number(row.probability) }))).toEqual(
      ["16", "17"].map((frame) => ({
        dataset: "cell.csv",
        model: "axon",
        track: "t2",
        frame,
        probability: expect.closeTo(1, 6),
      })),
    );
  });

  it("gives a track one chance of being stuck, at all its frames", async () => {
    const stuck = (await table(out, "states")).filter(({ state }) => state === "stuck");
    expect(stuck).toHaveLength(4 * 31);
    for (const [i, { probability }] of stuck.entries())
      expect(Number(probability)).toBeCloseTo(Number(stuck[i - (i % 31)].probability), 9);
  });
});

it("a run with no preferred direction has a mean speed and a length, and one state has no network", async () => {
  const states = { run: { velocity: 0, spread: 2, rate: 0.5 }, pause: { velocity: 0, rate: 0.5 } };
  const still = { states: { rest: { velocity: 0 } }, sigma: 0.05, outliers: 0.01 };
  const { stdout, texts, tableOf } = await reported(
    measured({ undirected: { states, sigma: 0.05, outliers: 0.01 }, still }),
  );
  // The mean of |N(0, 2²)| is 2√(2/π).
  expect(stdout).toContain("run moves either way at 1.6 µm/");
  expect(Object.values(tableOf("The states of undirected").rows[0])).toEqual(["run", "0", "1.6", "2", "3.19", "50%"]);
  expect(tableOf("The states of still").rows.map(Object.values)).toEqual([["rest", "0", "never left", "100%"]]);
  expect(texts('[data-plot="network"] b')).toEqual(["The network of undirected"]);
});
