import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { studentTwoSided } from "../../src/common/student.js";
import { messagesOf } from "../../src/findings/finding.js";
import { checkTests } from "../../src/findings/study.js";
import { bootstrapP } from "../../src/inference/ratio-test.js";
import { disk } from "../../src/node/input/disk.js";
import { missingShards } from "../../src/node/slurm/submit.js";
import { testTables } from "../../src/report/tables/test-tables.js";
import { parseSpec } from "../../src/spec/load.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { prepare } from "../../src/study/prepare.js";
import { folderWith, table } from "../support/command.js";
import { fitInFolder, onThisThread, reportStudy } from "../support/folders.js";

/** Tracks of one increment each are independent and normal, so the test of a drift is Student's. */
const DRIFT = {
  dt: 1,
  data: { truth: { states: { only: { velocity: 0.6 } }, sigma: 1 }, increments: 1, tracks: 10, datasets: 2 },
  models: {
    drift: { states: { only: { velocity: [-9, 9] } }, sigma: [0, 9] },
    "00": { extends: "drift", fix: { v_only: 0 } },
  },
  method: "optimize",
  optimize: { starts: 1 },
  tests: [{ simpler: "00", richer: "drift", replicates: 7 }],
};

const studyOf = (set = [], folder = undefined) => prepare(parseSpec(JSON.stringify(DRIFT), { set, folder }), disk);
const run = (study, out, shard) => fitInFolder(study, { out, shard }, onThisThread);
const report = (out) => reportStudy(out, { page: false });

it("gives the p-value of the t-test where that is exact", async () => {
  const out = folderWith();
  await run(await studyOf(["tests.0.replicates=199"]), out);
  await report(out);
  const [tests, fits] = [await table(out, "tests"), await table(out, "fits")];
  expect(Object.keys(tests[0])).toEqual(["dataset", "simpler", "richer", "statistic", "replicates", "p_value"]);
  expect(tests).toHaveLength(2);
  for (const [i, { statistic, replicates, p_value }] of tests.entries()) {
    expect(Number(statistic)).toBeCloseTo(2 * (fits[2 * i].log_likelihood - fits[2 * i + 1].log_likelihood), 9);
    const exact = studentTwoSided(Math.sqrt(9 * Math.expm1(statistic / 10)), 9);
    expect(replicates).toBe("199");
    expect(Math.abs(p_value - exact)).toBeLessThan(1 / 200 + 3.5 * Math.sqrt((exact * (1 - exact)) / 199));
  }
});

it("counts a statistic that is 0 but for rounding as a tie", () => {
  expect([bootstrapP(1e-5, [0, 0, 3]), bootstrapP(2, [0, 0, 3]), bootstrapP(2, [])]).toEqual([1, 0.5, Number.NaN]);
});

it("gives one table on any number of shards, all of which get work, and reuses replicates", async () => {
  const [study, whole] = [await studyOf(), folderWith()];
  expect(await run(study, whole)).toMatchObject({ done: 32, total: 32, reused: 0 });
  await report(whole);
  for (const count of [2, 5]) {
    const out = folderWith();
    expect(await missingShards(study.study, new MemoryStore(), count)).toHaveLength(count);
    for (let index = count; index > 0; index--) {
      if (index === 1 && count === 5)
        expect(messagesOf(checkTests((await report(out)).tests))[0]).toMatch("3 of 14 replicates are missing");
      const { done, total } = await run(study, out, { index, count });
      expect(done).toBe(total);
    }
    await report(out);
    expect(await table(out, "tests")).toEqual(await table(whole, "tests"));
  }
  expect(await run(await studyOf(["tests.0.replicates=9"]), whole)).toMatchObject({ done: 40, reused: 32 });
  const { study: stored, tests } = await reportStudy(whole);
  expect(testTables(stored, tests)[0].header).toEqual(["simpler", "richer", "at 0.1", "datasets"]);
  expect(readFileSync(join(whole, "report.html"), "utf8")).toContain('id="tests"');
  expect(await run(await studyOf(["tests=[]"]), whole)).toMatchObject({ done: 4, reused: 4 });
  await report(whole);
  expect(existsSync(join(whole, "tests.csv"))).toBe(false);
});

it("leaves out the replicates that cannot be fitted, and a dataset that cannot be", async () => {
  // Drift's prior on sigma ends below its floor wherever an increment is longer than 2.2.
  const out = folderWith({ "a.csv": "dx\n2\n-0.5\n", "b.csv": "dx\n-1\n-0.5\n-3\n" });
  const set = [
    "data={files: [a.csv, b.csv]}",
    "models.drift.sigma=[0, 2.2e-4]",
    "models.00.sigma=[0, 9]",
    "tests.0.replicates=49",
  ];
  expect(await run(await studyOf(set, out), out)).toMatchObject({ failed: 1 });
  const { tests } = await report(out);
  const [a, b] = await table(out, "tests");
  expect(tests[0].failed).toBeGreaterThan(0);
  expect(Number(a.replicates)).toBe(49 - tests[0].failed);
  expect(b).toMatchObject({ statistic: "", replicates: "0", p_value: "" });
  expect(messagesOf(checkTests(tests))).toEqual([
    expect.stringMatching(/^A fit failed on \d+ .* a\.csv: sigma's prior ends/),
  ]);
});

it("keeps its columns' names from sweep variables, but only in a study that has it", async () => {
  const sweep = "sweep={replicates: [3]}";
  expect(() => studyOf([sweep])).toThrow('"replicates" is a column');
  expect((await studyOf([sweep, "tests=[]"])).study.variables).toEqual(["replicates"]);
});
