import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BROWNIAN, cell, movie } from "../../../scripts/simulate-cells.js";
import { analyse } from "../../../src/index.js";
import { runAnalysis } from "../../../src/node/analyse.js";
import { folderWith, succeed, table, vjump } from "../../support/command.js";

describe("short tracks that diffuse, scattered over a cell", () => {
  const tracks = (seed, count = 150) =>
    movie({ ...BROWNIAN, tracks: count, frames: [6, 10], sigmaScatter: 0 }, cell(), seed);
  const [header, ...rows] = tracks(2, 4).trim().split("\n");
  const pooled = [`condition,cell,${header}`, ...rows.map((row) => `${row < "3" ? "wt" : "mutant"},1,${row}`)];
  const cwd = folderWith({ "one/tracks.csv": tracks(1), "two/tracks.csv": pooled.join("\n") });
  const runsIn = (out) => readdirSync(join(out, "store", "runs")).length;

  it("show no transport, resume, and can be reported again", async () => {
    const { stdout } = await succeed(cwd, "analyse", "one/tracks.csv", "--workers", "1");
    expect(stdout).toMatch(/^No directed transport: the cargo diffuses/);
    const out = join(cwd, "results", readdirSync(join(cwd, "results"))[0]);
    const stored = runsIn(out);

    await runAnalysis({ files: ["one/tracks.csv"], folder: cwd, place: "test" }, { out });
    expect(runsIn(out)).toBe(stored);
    const { moving, diffusion } = Object.fromEntries((await table(out, "motion")).map((row) => [row.measure, row]));
    expect(moving).toMatchObject({ model: "diffusing", estimate: "0", low: "0", high: "0" });
    // Within three standard errors. Along each track's own axis it would come out too large.
    expect(Math.abs(diffusion.estimate - 0.05)).toBeLessThan(0.75 * (diffusion.high - diffusion.low));

    rmSync(join(out, "motion.csv"));
    expect((await succeed(cwd, "report", out)).stdout).toBe(stdout);
    expect(existsSync(join(out, "motion.csv"))).toBe(true);
  });

  it("take their groups from a pooled table, and are kept apart from others of their name", async () => {
    const before = existsSync(join(cwd, "results")) ? readdirSync(join(cwd, "results")) : [];
    const { stdout } = await succeed(cwd, "analyse", "two/tracks.csv", "--workers", "1");
    expect(stdout).toContain(
      "mutant against wt: There is no interval or test, since wt and mutant have one replicate each",
    );
    const added = readdirSync(join(cwd, "results")).filter((name) => !before.includes(name));
    expect(added).toEqual([expect.stringMatching(/^tracks-/)]);
    const comparison = await table(join(cwd, "results", added[0]), "comparison");
    expect(comparison.at(-1)).toMatchObject({
      measure: "sigma",
      group: "mutant",
      reference: "wt",
      low: "",
      p_value: "",
    });
  });
});

it("says what is missing", async () => {
  const cwd = folderWith({ "tracks.csv": "track,frame,x\n1,0,0\n1,1,1\n1,2,3\n" });
  const { status, stderr } = await vjump(cwd, "analyse", "tracks.csv");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tracks.csv: this file does not state.*--dt/)]);
  await expect(analyse([])).rejects.toThrow("give files of tracks, or else a sample sheet");
  expect(existsSync(join(cwd, "results"))).toBe(false);
});
