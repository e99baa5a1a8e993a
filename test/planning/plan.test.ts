import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { normalCdf } from "../../src/common/normal.js";
import { plan } from "../../src/index.js";
import { specOf } from "../../src/library/arguments.js";
import { inFolder, writeReport } from "../../src/node/folder.js";
import { DiskStore } from "../../src/node/store/disk-store.js";
import { checkStore, planFiles } from "../../src/planning/output/files.js";
import { makePlan } from "../../src/planning/plan.js";
import { readQuestion } from "../../src/planning/question.js";
import { conditionOf } from "../../src/planning/source.js";
import { variableOf } from "../../src/planning/variables.js";
import { folderWith, ROOT, succeed, table } from "../support/command.js";
import { onThisThread } from "../support/folders.js";

/** Tracks of one increment each are independent and normal, with mean 1 and variance 2. So the answers are known. */
const DRIFT = {
  dt: 1,
  data: { truth: { states: { only: { velocity: 1 } }, sigma: 1 }, increments: 1, tracks: 10 },
  models: {
    drift: { states: { only: { velocity: [-9, 9] } }, sigma: 1, start: [{ v_only: 0 }] },
    still: { extends: "drift", fix: { v_only: 0 }, start: [{}] },
  },
  optimize: { starts: 0 },
};

const DATASETS = 200;
/** Three and a half standard errors of a search with that budget. */
const TOLERANCE = 3.5 * 1.25 * Math.sqrt(0.16 / DATASETS);

async function planned(asked, out = folderWith(), set = []) {
  const question = readQuestion({ vary: "data.tracks", datasets: DATASETS, ...asked }, (key) => `--${key}`);
  const source = { load: (changes) => specOf("drift", DRIFT, [...set, ...changes]) };
  await inFolder({ out }, (workspace) => makePlan(source, question, workspace), onThisThread);
  return writeReport(out, planFiles);
}

it("finds the tracks that estimate within a margin, and finds them again without a fit", async () => {
  const out = folderWith();
  const { answer, conclusion, fits } = await planned({ within: { v_only: 0.3 } }, out);
  expect(Math.abs(2 * normalCdf(0.3 * Math.sqrt(answer.value / 2)) - 1 - 0.8)).toBeLessThan(TOLERANCE);
  expect(conclusion.headline).toMatch(
    /^About \d+ tracks \(\d+ to \d+\) estimate v_only within 30% in 80% of experiments\.$/,
  );
  const rows = await table(out, "plan");
  expect(Object.keys(rows[0]).join()).toBe("value,datasets,successes,frequency,low,high,chosen");
  expect(rows.filter(({ chosen }) => chosen === "true").map(({ value }) => Number(value))).toEqual([answer.value]);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain('data-plot="plan"');

  expect((await planned({ within: { v_only: 0.3 } }, out)).fits).toEqual({ total: fits.total, reused: fits.total });
  expect(await table(out, "plan")).toEqual(rows);

  const page = readFileSync(join(out, "report.html"), "utf8");
  for (const name of ["plan.csv", "report.html"]) rmSync(join(out, name));
  expect((await succeed(out, "report", ".")).stdout).toContain(conclusion.headline);
  expect([await table(out, "plan"), readFileSync(join(out, "report.html"), "utf8")]).toEqual([rows, page]);

  // The fits behind the plan give its count, when they are written out as any study's are.
  const there = (await table(out, "estimates")).filter(({ value }) => Number(value) === answer.value);
  expect([there.length, there.filter(({ mle }) => Math.abs(mle - 1) <= 0.3).length]).toEqual([
    answer.datasets,
    answer.successes,
  ]);
});

it("finds the tracks with which a criterion selects a model", async () => {
  const { answer } = await planned({ select: "drift", criterion: "AIC" }, folderWith(), [
    "data.truth.states.only.velocity=0.5",
  ]);
  // AIC selects the drift where |z| > √2.
  const z = 0.5 * Math.sqrt(answer.value / 2);
  expect(Math.abs(normalCdf(z - Math.SQRT2) + normalCdf(-z - Math.SQRT2) - 0.8)).toBeLessThan(TOLERANCE);
});

it("finds the replicates that the tables of the t-test give", async () => {
  // The fit's error is 0.1 in one group and 0.122 in the other. With the scatter, the effect is one sd: 17 a group.
  const asked = { vary: "replicates", detect: { speed: Math.exp(-0.2) }, scatter: 0.166, datasets: 1000 };
  const { answer, fits } = await planned(asked, folderWith(), ["data.tracks=200"]);
  expect(Math.abs(answer.value - 17)).toBeLessThanOrEqual(2);
  expect(fits.total).toBeLessThan(1000);
});

it("says what holds back a goal that nothing meets, and exits 0", async () => {
  const biased = { ...DRIFT, models: { capped: { ...DRIFT.models.drift, states: { only: { velocity: [0, 0.5] } } } } };
  const cwd = folderWith({ "biased.yaml": JSON.stringify(biased) });
  const flags = ["--within", "v_only=20%", "--vary", "tracks", "--range", "100,200", "--workers", "1"];
  const { stdout } = await succeed(cwd, "plan", "biased.yaml", ...flags);
  expect(stdout).toMatch(/^Nothing from 100 to 200 tracks in a dataset will estimate v_only within 20% in 80%/);
  expect(stdout).toContain("They are biased, with a median 50% too small.");
  expect((await table(join(cwd, "results", "biased-plan"), "plan")).map(({ chosen }) => chosen)).toEqual([
    "false",
    "false",
  ]);
});

it("counts a fit that fails as a miss", async () => {
  const set = ["data.truth.states.only.velocity=-9", "models.drift.sigma=[0, 1e-4]"];
  const { points, conclusion } = await planned({ within: { v_only: 1 }, range: [5, 5] }, folderWith(), set);
  expect(points).toEqual([{ value: 5, datasets: 20, successes: 0 }]);
  expect(conclusion.doubts.join()).toMatch("A fit failed on 20 of 20 simulated datasets");
});

it("names the rival of a model that cannot be selected", async () => {
  const { conclusion } = await planned({ select: "still", range: [100, 100] });
  expect(conclusion.findings[0]).toMatch(/BIC selects drift in 100% of experiments\. still cannot describe the truth/);
});

it("leaves the folder of a study alone", () => {
  const out = join(ROOT, "test", "fixtures", "format-1", "results");
  expect(() => checkStore(new DiskStore(out))).toThrow("this folder holds other results");
});

it("keeps a track's duration while it varies the frame interval", () => {
  const { source } = conditionOf(specOf("drift", DRIFT, ["data.increments=[40, 80]", "dt=0.5"]));
  const { settings, extent } = variableOf({ vary: "dt" }, source);
  expect(settings(0.2)).toEqual(["dt=0.2", "data.increments=[100,200]"]);
  expect(extent).toMatchObject({ low: 0.005, high: 30, descends: true });
});

it.each([
  [{}, "give one goal"],
  [{ select: "drift", within: { v_only: 0.1 } }, "give one goal"],
  [{ select: "drif" }, 'select: no model is named "drif". Did you mean "drift"?'],
  [{ within: { v_onl: 0.1 } }, 'Did you mean "v_only"?'],
  [{ within: { v_only: 10 } }, "within: expected a margin"],
  [{ within: { v_only: 0.1 }, scatter: 0.1 }, "scatter: this has a use only with"],
  [{ within: { v_only: 0.1 }, pwer: 0.9 }, 'Did you mean "power"?'],
  [{ within: { v_only: 0.1 }, range: [0.2, 0.7] }, "range: this holds none of the whole numbers"],
  [{ within: { v_only: 0.1 }, set: ["data.truth.states.only.velocity=0"] }, "v_only is 0 in the truth"],
  [{ within: { v_only: 0.1 }, set: ["sweep.a=[1, 2]"] }, "--set 'sweep=[{ a: 1 }]'"],
  [{ within: { v_only: 0.1 }, set: ["data={files: [a.csv]}"] }, "a plan needs a truth"],
  [{ detect: { speed: 0.8 } }, /^scatter: .* 0 would promise too much/],
  [{ detect: { moving: 2 }, scatter: 0 }, "cannot be made to give 2"],
])("refuses %j", async (options, message) => {
  await expect(plan(DRIFT, { out: folderWith(), ...options })).rejects.toThrow(message);
});

it.each([[[1e-9, 1]], [[1e-6, 1e-5]], [[0.5, 1e300]]])(
  "refuses %j as a range of dt, and leaves no folder",
  async (range) => {
    const out = join(folderWith(), "results", "plan");
    const asked = { within: { v_only: 0.3 }, vary: "dt", range, out };
    await expect(plan(DRIFT, asked)).rejects.toThrow(
      "range: beside the source's dt of 1, a frame interval must lie from 0.001 to 1000.",
    );
    expect(readdirSync(join(out, "..", ".."))).toEqual([]);
  },
);
