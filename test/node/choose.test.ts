import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../support/command.js";
import { fitInFolder, reportStudy } from "../support/folders.js";
import { prepared } from "../support/studies.js";

describe("auto", () => {
  it("resumes on the back end that the study began with, and a mixture is reported", async () => {
    const [out, small] = [folderWith(), ["method=optimize", "sweep.p=[0]", "data.increments=30", "optimize.starts=1"]];
    await fitInFolder(await prepared(...small, "data.datasets=1"), { out, backend: "reference" });
    expect(await fitInFolder(await prepared(...small, "data.datasets=2"), { out })).toMatchObject({
      backend: "reference",
    });
    await fitInFolder(await prepared(...small), { out, backend: "simd" });
    await reportStudy(out);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("This study mixes back ends (reference, simd)");
  });
});
