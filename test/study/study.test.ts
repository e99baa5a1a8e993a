import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runStudy, simulate } from "../../src/index.js";
import { folderWith, ROOT, table, tablesOf } from "../support/command.js";
import { reportStudy } from "../support/folders.js";
import { plainFile, TWO_STATE_TRUTH } from "../support/specs.js";
import { complete, copyOfFirst, first, prepared } from "../support/studies.js";

describe("stored runs", () => {
  it("are reused by more datasets, more conditions and other criteria", async () => {
    const out = copyOfFirst();
    const grown = await prepared("data.datasets=4", "sweep.p=[0.1, 0, 0.2]", "criteria=[AICc]");
    expect(await complete(grown, { out, workers: 1 })).toMatchObject({ reused: 12, done: 24, warnings: [] });
  });

  it("are neither reused nor lost when a setting changes", async () => {
    const out = copyOfFirst();
    const changed = await complete(await prepared("seed=2", "data.datasets=1"), { out, workers: 1 });
    expect(changed).toMatchObject({
      reused: 0,
      warnings: [expect.stringContaining("fits of 6 datasets cannot be reused")],
    });
    expect(tablesOf(changed.warnings[0].match(/now in (.*)\.$/)[1])).toEqual(tablesOf(first));
    expect(await complete(await prepared(), { out })).toMatchObject({ reused: 12, done: 12 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });

  it("are not reused when a data file changes, though its name and size do not", async () => {
    const [a, b] = simulate(TWO_STATE_TRUTH, { dt: 0.3, increments: 60, tracks: 2 }).map(({ positions }) =>
      positions.map(Math.round),
    );
    const folder = folderWith({ "a.csv": plainFile(a), "b.csv": plainFile(b) });
    const spec = { dt: 0.3, data: { files: [join(folder, "*.csv")] }, models: { known: TWO_STATE_TRUTH } };
    const out = join(folder, "out");
    await runStudy(spec, { out });
    const before = await table(out, "fits");
    writeFileSync(join(folder, "b.csv"), plainFile(b.with(5, b[5] + 1)));
    const seen = [];
    await runStudy(spec, { out, onProgress: ({ reused }) => seen.push(reused), onWarning: (text) => seen.push(text) });
    const after = await table(out, "fits");
    expect(seen).toEqual([expect.stringContaining("fits of 1 dataset cannot be reused"), 1, 1]);
    expect(after[0]).toEqual(before[0]);
    expect(after[1].log_likelihood).not.toBe(before[1].log_likelihood);
  });

  it("are done again where a record is cut short or damaged", async () => {
    const out = copyOfFirst();
    const path = join(out, "store", "runs", readdirSync(join(out, "store", "runs"))[0]);
    writeFileSync(
      path,
      readFileSync(path, "utf8")
        .replace(/"logLikelihood":-\d/, '"logLikelihood":-0')
        .slice(0, -40),
    );
    writeFileSync(join(out, "manifest.json"), '{ "format": 1, "prod');
    expect(await complete(await prepared(), { out, workers: 1 })).toMatchObject({ reused: 8, done: 12 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });

  it("of format 1 open whole, and are found by their spec", async () => {
    const stored = join(ROOT, "test", "fixtures", "format-1");
    const out = folderWith();
    cpSync(join(stored, "results"), out, { recursive: true });
    await reportStudy(out);
    for (const name of ["fits", "estimates", "selection", "recovery", "draws/index"]) {
      expect(await table(out, name)).toMatchObject(await table(join(stored, "results"), name));
    }
    const numbers = async (folder) =>
      (await table(folder, "states")).map(({ probability }) => Number(probability).toFixed(9));
    expect(await numbers(out)).toEqual(await numbers(join(stored, "results")));
    const fitted = [];
    await runStudy(join(stored, "study.yaml"), { out, onProgress: (progress) => fitted.push(progress) });
    expect(fitted).toEqual([]);
  });
});
