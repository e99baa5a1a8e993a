import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runStudy } from "../../../src/index.js";
import { claiming } from "../../../src/node/store/claim.js";
import { folderWith, launch, MAIN, tablesOf, until, vjump } from "../../support/command.js";

const SPEC = {
  dt: 1,
  data: { truth: { states: { only: { velocity: 1 } }, sigma: 1 }, increments: 5 },
  models: { drift: { states: { only: { velocity: [-9, 9] } }, sigma: 1 } },
  method: "optimize",
};
const IN_USE = /another vjump command \(process \d+ on .*\) is using this folder.*--out/;
const RUN = ["run", "study.yaml", "--out", "out", "--workers", "1"];
const claimsIn = (out) => (existsSync(join(out, "store", "claims")) ? readdirSync(join(out, "store", "claims")) : []);
const nothing = async () => {};

describe.concurrent("a folder", () => {
  it("is shared by commands with one study, and refused to any other until they end", async () => {
    const out = folderWith();
    await claiming(out, "a", async () => {
      await claiming(out, "a", nothing);
      for (const other of ["b", undefined]) await expect(claiming(out, other, nothing)).rejects.toThrow(IN_USE);
    });
    await claiming(out, undefined, () => expect(claiming(out, undefined, nothing)).rejects.toThrow(IN_USE));
    expect(claimsIn(out)).toEqual([]);
  });

  it("goes to one of two commands that start together", async () => {
    const out = folderWith();
    // Whichever has the folder keeps it until the other has been refused.
    const refusals = [];
    const hold = () => until(() => refusals.length > 0, "a refusal").then(() => "held");
    const ends = await Promise.all(
      ["a", "b"].map((study) => claiming(out, study, hold).catch(({ message }) => void refusals.push(message))),
    );
    expect(ends.filter(Boolean)).toEqual(["held"]);
    expect(refusals).toEqual([expect.stringMatching(IN_USE)]);
  });

  it("gives neither of two studies that start together the other's results", async () => {
    const out = folderWith();
    const sizes = [2, 3];
    const ends = await Promise.allSettled(
      sizes.map((size) => runStudy(SPEC, { out, workers: 1, set: [`data.datasets=${size}`] })),
    );
    // One waits a moment for the other to give way, and has its turn if the other ends within that.
    expect(ends.map(({ status }) => status)).toContain("fulfilled");
    for (const [i, { value, reason }] of ends.entries()) {
      if (value) expect(value.selection[0].datasets).toBe(sizes[i]);
      else expect(reason.message).toMatch(IN_USE);
    }
  });

  it("is refused while a command runs, and free once that is killed", async () => {
    const cwd = folderWith({ "study.yaml": JSON.stringify(SPEC) });
    const out = join(cwd, "out");
    const { child, done } = launch(process.execPath, [MAIN, ...RUN, "--set", "data.datasets=900000"], { cwd });
    try {
      await until(() => claimsIn(out).length > 0, "the claim");
      const refused = await vjump(cwd, ...RUN);
      expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(IN_USE) });
    } finally {
      child.kill("SIGKILL");
    }
    await done;
    expect(claimsIn(out)).toHaveLength(1);
    await claiming(out, "next", nothing);
    expect(claimsIn(out)).toEqual([]);
  });

  it("is refused while another host gives signs of life", async () => {
    const out = folderWith({ "store/claims/0.alone": "elsewhere\n7\n\n" });
    setTimeout(() => appendFileSync(join(out, "store", "claims", "0.alone"), "."), 50);
    await expect(claiming(out, "a", nothing)).rejects.toThrow("process 7 on elsewhere");
  });

  it("gives no result to a command that was taken for dead", async () => {
    const out = folderWith();
    const usurp = async () => rmSync(join(out, "store", "claims"), { recursive: true });
    await expect(claiming(out, "a", usurp)).rejects.toThrow("another command took this folder");
  });

  it("loses no table that Excel holds open, as it does on Windows", async () => {
    const excel = `const fs = require("node:fs"), { renameSync } = fs;
      fs.renameSync = (...paths) => {
        if (paths.some((path) => path.endsWith("estimates.csv"))) throw Object.assign(new Error(), { code: "EBUSY" });
        renameSync(...paths);
      };`;
    const cwd = folderWith({ "study.yaml": JSON.stringify(SPEC), "excel.cjs": excel });
    const [spec, out] = [join(cwd, "study.yaml"), join(cwd, "out")];
    await runStudy(spec, { out, workers: 1 });
    const before = tablesOf(out);
    const held = await launch(process.execPath, ["-r", "./excel.cjs", MAIN, ...RUN, "--set", "seed=2"], { cwd }).done;
    expect(held).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/estimates\.csv: .* open in Excel.* resumes/),
    });
    expect(readFileSync(join(out, "estimates.csv"), "utf8")).toBe(before[1]);
    await runStudy(spec, { out, workers: 1, set: ["seed=2"] });
    const earlier = join(out, "store", "earlier");
    expect(tablesOf(join(earlier, readdirSync(earlier)[0]))).toEqual(before);
  });
});
