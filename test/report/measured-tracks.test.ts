import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { isGrave, warningOf } from "../../src/findings/finding.js";
import { simulate } from "../../src/index.js";
import { folderWith, table } from "../support/command.js";
import { changeFits, reported, reportOn } from "../support/reports.js";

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

// The parameters are fixed, so that every figure in the report is known beforehand.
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

describe("a doubt about the model comes first, and no weight follows", () => {
  const models = { two: { extends: "two-state" }, three: { extends: "three-state" } };
  const fitted = (positions, per) =>
    reported({
      dt: 0.2,
      data: { files: [fileOf(positions)], per },
      models,
      method: "optimize",
      optimize: { starts: 2 },
    });
  const brownian = (count) =>
    simulate(
      { states: { rest: { velocity: 0, diffusion: 0.05 } }, sigma: 0.03 },
      { dt: 0.2, increments: 60, tracks: count },
    ).map(({ positions }) => positions);

  it("for tracks that only diffuse, even where the stored fits are older than the checks", async () => {
    const fresh = await fitted(brownian(2));
    await changeFits(fresh.out, ({ assumptionsChecked, findings, ...fit }) => ({
      ...fit,
      warnings: findings.filter((one) => !isGrave(one)).map(warningOf),
    }));
    const old = await reportOn(fresh.out);
    expect((await table(fresh.out, "fits"))[0].warnings).not.toContain("no transport");
    expect(old.stdout).toBe(fresh.stdout);
    expect(old.stdout).toMatch(/^cell.csv: read this first.\n {2}Doubt: No transport: /);
    expect(old.texts("#conclusion > div")[0]).toMatch(/^Read this firstNo transport: /);
    expect(old.texts(".headline")).toEqual(["No directed transport was found in these tracks."]);
    expect(old.stdout + old.texts("#conclusion, .table")).not.toMatch(/weight|preferred/);
  });

  it("for a mislinked point, which does not pass for a lack of transport", async () => {
    const { stdout, texts } = await fitted(tracks);
    expect(stdout).toMatch(/^cell.csv: read this first.\n( {2}Doubt: .*\n)* {2}Doubt: Stray increments: /);
    expect(texts(".headline")[0]).toMatch(/may not suit these data|no model tried suits/);
    expect(stdout + texts("#conclusion, .table")).not.toContain("weight");
  });

  it("for a study of too many datasets to take one by one", async () => {
    const { stdout, texts } = await fitted(brownian(13), "track");
    expect(stdout).toMatch(/^Doubt: No transport, in 1[23] of 13 datasets/);
    expect(texts("#conclusion > div")[0]).toMatch(/^Read this firstNo transport, in /);
  });
});

it("motion that lies off the axis is said before the conclusion", async () => {
  const [{ positions }] = simulate({ states: { run: { velocity: 1 } }, sigma: 0.01 }, { dt: 0.2, increments: 150 });
  const rows = Array.from(positions, (s, i) => `1,${i},${0.5 * s},${0.87 * s}\n`);
  const file = join(folderWith({ "tilted.csv": `track,frame,x,y\n${rows.join("")}` }), "tilted.csv");
  const steady = { states: { run: { velocity: 0.5 } }, sigma: 0.005 };
  const { stdout, texts } = await reported(measured({ steady }, { data: { files: [file] } }));
  expect(stdout).toMatch(/^Doubt: tilted.csv: 75% of the motion lies off the axis/);
  expect(texts("#conclusion > div")[0]).toMatch(/^Read this firsttilted.csv: 75% of the motion/);
});
