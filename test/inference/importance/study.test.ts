// `method: importance` in a study: its tables, draws, page and keys.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runStudy } from "../../../src/index.js";
import { specOf } from "../../../src/library/arguments.js";
import { DiskStore } from "../../../src/node/store/disk-store.js";
import { readDraws } from "../../../src/study/draws.js";
import { prepare } from "../../../src/study/prepare.js";
import { tasksOf } from "../../../src/study/study.js";
import { folderWith, table, tablesOf } from "../../support/command.js";
import { twoStates } from "../../support/fits.js";
import { TWO_STATE_TRUTH } from "../../support/specs.js";

const PLAIN = {
  dt: 0.3,
  data: { truth: TWO_STATE_TRUTH, increments: 60 },
  models: {
    rates: twoStates({ rate: [0.02, 4] }, { rate: [0.02, 4] }, 50),
    wrong: twoStates({ rate: [0.02, 4] }, {}, 200),
  },
};

/** In its second condition the limit is too low for any weights to be trusted. */
const SPEC = {
  ...PLAIN,
  sweep: { most: [50_000, 100] },
  method: "importance",
  importance: { limit: "$most" },
  mcmc: { burnin: 300, samples: 300, extend: 0 },
  criteria: ["BIC", "evidence"],
  save: ["draws"],
};

const out = folderWith();
await runStudy(SPEC, { out, workers: 1 });
const page = readFileSync(join(out, "report.html"), "utf8");

describe("a study by importance sampling", () => {
  it("ends fits.csv with the evidence, which a fit that fell back lacks", async () => {
    const [weighted, , chained] = await table(out, "fits");
    expect(Object.keys(weighted).slice(-4)).toEqual(["warnings", "log_evidence", "pareto_k", "evaluations"]);
    expect(Number(weighted.evidence)).toBe(-2 * weighted.log_evidence);
    expect(Number(weighted.pareto_k)).toBeLessThan(0.7);
    expect(chained).toMatchObject({
      evidence: "",
      log_evidence: "",
      warnings: expect.stringMatching(/^fell back to MCMC/),
    });
  });

  it("has an R-hat only where there are chains", async () => {
    const rows = await table(out, "estimates");
    expect(rows.map(({ rhat }) => rhat !== "")).toEqual([false, false, false, true, true, true]);
    expect(Number(rows[0].ess_bulk)).toBeGreaterThanOrEqual(1000);
  });

  it("excludes under evidence, with a warning, the dataset on which a model fell back", async () => {
    const rows = (await table(out, "selection")).filter(({ model }) => model === "rates");
    expect(rows.map(({ criterion, selected, excluded }) => [criterion, selected, excluded].join())).toEqual([
      "BIC,1,0",
      "evidence,1,0",
      "BIC,1,0",
      "evidence,0,1",
    ]);
    expect(page).toContain("evidence excludes 1 dataset");
  });

  it("says when files of draws are missing, as after a merge that left them behind", async () => {
    const copy = folderWith();
    cpSync(out, copy, { recursive: true });
    const missing = async () =>
      (await runStudy(SPEC, { out: copy, workers: 1 })).findings.filter(({ kind }) => kind === "missing draws");
    expect(await missing()).toEqual([]);
    rmSync(join(copy, "draws", (await table(copy, "draws/index"))[0].draws_file));
    expect(await missing()).toMatchObject([{ facts: { fits: 1 } }]);
  });

  it("saves draws whose plain mean is the posterior's", async () => {
    const [[{ draws_file }], [{ mean, sd }]] = [await table(out, "draws/index"), await table(out, "estimates")];
    const [draws] = await readDraws(new DiskStore(out), draws_file);
    expect(draws).toHaveLength(4000);
    expect(Math.abs(draws.reduce((a, b) => a + b) / 4000 - mean)).toBeLessThan((4 * sd) / Math.sqrt(4000));
  });

  it("plots the posterior, and says what the evidence depends on", () => {
    expect(page).toContain('data-plot="posterior"');
    expect(page).toContain("depends on the widths of the priors");
  });

  it("resumes to the same tables", async () => {
    const [again, reused] = [folderWith(), []];
    cpSync(out, again, { recursive: true });
    const journal = join(again, "store", "runs", readdirSync(join(again, "store", "runs"))[0]);
    const lines = readFileSync(journal, "utf8").split("\n");
    writeFileSync(journal, lines.filter((line) => !line.includes("logEvidence")).join("\n"));
    await runStudy(SPEC, { out: again, workers: 1, onProgress: (progress) => reused.push(progress.reused) });
    expect(reused[0]).toBe(2);
    expect(tablesOf(again)).toEqual(tablesOf(out));
  });
});

describe("the spec's importance", () => {
  const keyOf = async (changes) => [...tasksOf((await prepare(specOf("spec", { ...PLAIN, ...changes }))).study)][0].key;

  it("is part of a key only under its method", async () => {
    // The key that version 0.1.0 gives this spec.
    for (const importance of [undefined, { ess: 5 }])
      expect(await keyOf({ importance })).toBe("f82817609d3479b9e571961422e08670");
    const changes = [{}, { importance: { ess: 5 } }, { importance: { limit: 5 } }, { mcmc: { samples: 5 } }];
    const keys = await Promise.all(changes.map((change) => keyOf({ method: "importance", ...change })));
    expect(new Set([...keys, await keyOf({})]).size).toBe(5);
    expect(await keyOf({ method: "importance", importance: { ess: 1000, limit: 50_000 } })).toBe(keys[0]);
  });

  it.each([
    [{ criteria: ["evidence"] }, /criteria: method: mcmc gives no evidence\. Set method: importance/],
    [{ method: "importance", importance: { ess: 0 } }, /importance\.ess: expected a whole number, 1 or more/],
    [{ method: "importance", sweep: { evaluations: [1] } }, /"evaluations" is a column of the results/],
  ])("refuses %j", (changes, message) => {
    expect(() => specOf("spec", { ...PLAIN, ...changes })).toThrow(message);
  });

  it("leaves its columns' names free in other studies", () => {
    expect(specOf("spec", { ...PLAIN, sweep: { evidence: [1] } }).variables).toEqual(["evidence"]);
  });
});
