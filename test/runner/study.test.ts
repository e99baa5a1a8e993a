import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { DeviceError } from "../../kernels/backend.js";
import { GpuBackend } from "../../kernels/gpu/index.js";
import { runStudy, simulate } from "../../src/index.js";
import { writeReport } from "../../src/report/write-report.js";
import { isWorthUsing } from "../../src/runner/choose.js";
import { gpuExecutor, threadExecutor } from "../../src/runner/executors.js";
import { prepare } from "../../src/runner/prepare.js";
import { runPending } from "../../src/runner/run-study.js";
import { parseSpec } from "../../src/spec/load.js";
import { runsOf } from "../../src/store/study.js";
import { BACKENDS, gpu } from "../support/backends.js";
import { folderWith, ROOT, table, tablesOf } from "../support/command.js";
import { plainFile, STUDY, TWO_STATE_TRUTH } from "../support/specs.js";

const prepared = (...set) => prepare(parseSpec(STUDY, { set }));
const manifestOf = (out) => JSON.parse(readFileSync(join(out, "manifest.json"), "utf8"));

async function complete(study, options, choose) {
  const warnings = [];
  const progress = await runPending(study, { ...options, onWarning: (text) => warnings.push(text) }, choose);
  return { ...progress, warnings, report: await writeReport(options.out) };
}

const first = folderWith();
beforeAll(async () => complete(await prepared(), { out: first, workers: 1 }));

function copyOfFirst() {
  const out = folderWith();
  cpSync(first, out, { recursive: true });
  return out;
}

describe("a study's tables", () => {
  it("have the columns of the manual", () => {
    expect(tablesOf(first).map((text) => text.slice(0, text.indexOf("\n")))).toEqual([
      "p,dataset,model,status,k,n,log_likelihood,best_draw_log_likelihood,starts,starts_at_best,AIC,BIC,warnings",
      "p,dataset,model,parameter,truth,mle,mean,sd,q2.5,q50,q97.5,rhat,ess_bulk,ess_tail",
      "p,criterion,model,selected,datasets,excluded,frequency,low,high",
      "p,model,parameter,truth,datasets,mean,median,sd,bias,rmse,coverage,bias_mcse,coverage_mcse",
    ]);
    expect(manifestOf(first)).toMatchObject({
      format: 1,
      backend: "simd",
      spec: { seed: 1, mcmc: { chains: 4 } },
      runs: { stored: 6 },
    });
  });

  it("agree with each other", async () => {
    const [fits, estimates, selection, recovery] = await Promise.all(
      ["fits", "estimates", "selection", "recovery"].map((name) => table(first, name)),
    );
    for (const { p, criterion, model, selected } of selection) {
      const own = fits.filter((fit) => fit.p === p && fit.model === model);
      const rivals = fits.filter((fit) => fit.p === p && fit.model !== model);
      expect(own.filter((fit, i) => Number(fit[criterion]) < Number(rivals[i][criterion])).length).toBe(
        Number(selected),
      );
    }

    const wanted = (row) => row.p === "0.2" && row.model === "EE" && row.parameter === "p_forward_backward";
    const [rows, row] = [estimates.filter(wanted), recovery.find(wanted)];
    const errors = rows.map(({ mle }) => mle - 0.2);
    const bias = errors.reduce((a, b) => a + b) / 3;
    const coverage = rows.filter((one) => one["q2.5"] <= 0.2 && one["q97.5"] >= 0.2).length / 3;
    const figures = [
      0.2,
      bias,
      Math.hypot(...errors) / Math.sqrt(3),
      Math.hypot(...errors.map((error) => error - bias)) / Math.sqrt(6),
      coverage,
    ];
    expect([row.truth, row.bias, row.rmse, row.bias_mcse, row.coverage].map(Number)).toEqual(
      figures.map((value) => expect.closeTo(value, 12)),
    );
    expect(recovery.find((one) => one.p === "0" && one.parameter === "p_forward_backward").coverage).toBe("");
  });

  it("are the same bytes on three workers", async () => {
    const out = folderWith();
    await complete(await prepared(), { out, workers: 3 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });
});

describe("stored runs", () => {
  it("are reused by more datasets, more conditions and other criteria", async () => {
    const out = copyOfFirst();
    const grown = await prepared("data.datasets=4", "sweep.p=[0.1, 0, 0.2]", "criteria=[AICc]");
    expect(await complete(grown, { out })).toMatchObject({ reused: 12, done: 24, warnings: [] });
  });

  it("are neither reused nor lost when a setting changes", async () => {
    const out = copyOfFirst();
    const changed = await complete(await prepared("seed=2", "data.datasets=1"), { out });
    expect(changed).toMatchObject({ reused: 0, warnings: [expect.stringContaining("6 stored runs cannot be reused")] });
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
    expect(seen).toEqual([expect.stringContaining("1 stored run cannot be reused"), 1, 1]);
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
    expect(await complete(await prepared(), { out })).toMatchObject({ reused: 8, done: 12 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });

  it("of format 1 open whole, and are found by their spec", async () => {
    const stored = join(ROOT, "test", "fixtures", "format-1");
    const out = folderWith();
    cpSync(join(stored, "results"), out, { recursive: true });
    await writeReport(out);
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

describe("failures", () => {
  it("of a worker exclude one dataset, which the next run fits", async () => {
    const worker = `import work from ${JSON.stringify(join(ROOT, "dist", "src", "runner", "worker.js"))};
      export default (task) => (task.job.items[0].index === 1 ? process.exit(9) : work(task));`;
    const out = folderWith({ "dying.mjs": worker });
    const { failed } = await complete(await prepared(), { out }, () =>
      threadExecutor("simd", 2, join(out, "dying.mjs")),
    );
    expect(failed).toBe(4);
    expect((await table(out, "fits"))[2]).toMatchObject({
      dataset: "2",
      status: "failed",
      log_likelihood: "",
      warnings: expect.stringContaining("its worker stopped"),
    });
    expect((await table(out, "selection"))[0]).toMatchObject({ datasets: "2", excluded: "1" });
    expect(await complete(await prepared(), { out })).toMatchObject({ reused: 8, failed: 0 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });
});

describe("auto", () => {
  it("resumes on the back end that the study began with, and a mixture is reported", async () => {
    const [out, small] = [folderWith(), ["method=optimize", "sweep.p=[0]", "data.increments=30", "optimize.starts=1"]];
    await runPending(await prepared(...small, "data.datasets=1"), { out, backend: "reference" });
    expect(await runPending(await prepared(...small, "data.datasets=2"), { out })).toMatchObject({
      backend: "reference",
    });
    await complete(await prepared(...small), { out, backend: "simd" });
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("This study mixes back ends (reference, simd)");
  });

  it("passes over a GPU that disagrees with the reference, or is slower", async () => {
    const study = await prepared();
    const work = { prepared: study, first: runsOf(study.study).next().value, runs: 6, workers: 1 };
    const wrong = { ...BACKENDS.reference, load: () => ({ evaluate: (_, out) => out.fill(-1), release() {} }) };
    const warnings = [];
    expect(await isWorthUsing(wrong, work, (text) => warnings.push(text))).toBe(false);
    expect(await isWorthUsing(BACKENDS.reference, work, (text) => warnings.push(text))).toBe(false);
    expect(warnings).toEqual([expect.stringContaining("gave -1 for a log-likelihood of")]);
  });
});

describe.skipIf(!gpu)("on the GPU", () => {
  const SHORT = ["mcmc={ burnin: 60, samples: 60, extend: 0 }"];

  it.each(["optimize", "mcmc"])("a study by %s finds the same maxima, and the same bytes in shards", async (method) => {
    const study = await prepared(...SHORT, `method=${method}`, "sweep.p=[0.2]");
    const [whole, parts] = [folderWith(), folderWith()];
    await complete(study, { out: whole, backend: "gpu" });
    const wanted = (await table(first, "fits"))
      .slice(6)
      .map(({ log_likelihood }) => expect.closeTo(Number(log_likelihood), 2));
    expect((await table(whole, "fits")).map(({ log_likelihood }) => Number(log_likelihood))).toEqual(wanted);
    expect(manifestOf(whole).backend).toBe("gpu");
    for (const index of [2, 1]) await runPending(study, { out: parts, backend: "gpu", shard: { index, count: 2 } });
    await writeReport(parts);
    expect(tablesOf(parts)).toEqual(tablesOf(whole));
  });

  /** Fits one run, and then really loses its device. */
  async function doomed() {
    const backend = await GpuBackend.open(BACKENDS.simd);
    const executor = gpuExecutor(backend);
    return {
      ...executor,
      jobSize: () => 1,
      run: (job) => executor.run(job).finally(() => backend.adapter.device.destroy()),
    };
  }

  it("a lost device gives way to simd under auto", async () => {
    const { done, warnings, report } = await complete(await prepared("method=optimize"), { out: folderWith() }, doomed);
    expect([done, report.fits.failed, report.provenance.backend]).toEqual([12, 0, "gpu, simd"]);
    expect(warnings).toEqual([expect.stringMatching(/GPU was lost.*goes on with simd/s)]);
  });

  it("a lost device is an error under gpu, and what finished is kept", async () => {
    const out = folderWith();
    await expect(runPending(await prepared("method=optimize"), { out, backend: "gpu" }, doomed)).rejects.toThrow(
      DeviceError,
    );
    expect((await writeReport(out)).fits).toEqual({ total: 12, stored: 2, failed: 0 });
  });
});
