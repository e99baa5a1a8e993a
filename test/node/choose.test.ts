import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { chooseExecutor, isWorthUsing } from "../../src/node/choose.js";
import { tasksOf } from "../../src/study/study.js";
import { BACKENDS } from "../support/backends.js";
import { folderWith } from "../support/command.js";
import { fitInFolder } from "../support/folders.js";
import { gpu } from "../support/gpu.js";
import { complete, prepared } from "../support/studies.js";

describe("auto", () => {
  it("resumes on the back end that the study began with, and a mixture is reported", async () => {
    const [out, small] = [folderWith(), ["method=optimize", "sweep.p=[0]", "data.increments=30", "optimize.starts=1"]];
    await fitInFolder(await prepared(...small, "data.datasets=1"), { out, backend: "reference" });
    expect(await fitInFolder(await prepared(...small, "data.datasets=2"), { out })).toMatchObject({
      backend: "reference",
    });
    await complete(await prepared(...small), { out, backend: "simd" });
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("This study mixes back ends (reference, simd)");
  });

  it.skipIf(gpu?.gpu.adapter.hardware)("does not resume on a software adapter a study that began on gpu", async () => {
    const study = await prepared();
    const work = { prepared: study, first: tasksOf(study.study).next().value, tasks: 6, workers: 1, began: "gpu" };
    const warnings = [];
    const executor = await chooseExecutor("auto", work, (text) => warnings.push(text));
    await executor.close();
    expect(executor.backend).toBe("simd");
    expect(warnings).toEqual([expect.stringMatching(/began on gpu, and goes on with simd: .*(software|no) adapter/)]);
  });

  it("passes over a GPU that disagrees with the reference, or is slower", async () => {
    const study = await prepared();
    const work = { prepared: study, first: tasksOf(study.study).next().value, tasks: 6, workers: 1 };
    const wrong = { ...BACKENDS.reference, load: () => ({ evaluate: (_, out) => out.fill(-1), release() {} }) };
    const warnings = [];
    expect(await isWorthUsing(wrong, work, (text) => warnings.push(text))).toBe(false);
    expect(await isWorthUsing(BACKENDS.reference, work, (text) => warnings.push(text))).toBe(false);
    expect(warnings).toEqual([expect.stringContaining("gave -1 for a log-likelihood of")]);
  });
});
