import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { axon, movie, ONE_WAY, withStates } from "../../../scripts/simulate-cells.js";
import { loadSpec } from "../../../src/node/input/spec-file.js";
import { folderWith, succeed, table } from "../../support/command.js";

const DRUG = "<b>drug";
/** Small, and with one precision, since each costs a table of its own. */
const CARGO = { ...ONE_WAY, tracks: 12, frames: [50, 50], sigmaScatter: 0 };

describe("two groups of axons that lie in opposite directions, at two frame intervals", () => {
  const slowed = withStates(CARGO, { forward: { velocity: 0.6 } });
  const cwd = folderWith({
    "$a.csv": movie(CARGO, axon({ angle: 30 }), "a"),
    "b.csv": movie(CARGO, axon({ angle: 200 }), "b"),
    "c.csv": movie(slowed, axon({ angle: 100 }), "c"),
    "d.csv": movie({ ...slowed, dt: 0.25 }, axon({ angle: 290 }), "d"),
    "plate.csv": `file,group,dt,origin_x,origin_y\n$a.csv,control,0.2,100,100\nb.csv,control,0.2,100,100\nc.csv,${DRUG},0.2,100,100\nd.csv,${DRUG},0.25,100,100\n`,
  });
  let [stdout, out] = ["", ""];
  beforeAll(async () => {
    ({ stdout } = await succeed(cwd, "analyze", "--samples", "plate.csv", "--workers", "1"));
    out = join(cwd, "results", readdirSync(join(cwd, "results"))[0]);
  });

  it("opens with the answer, in the files' units", () => {
    expect(stdout).toMatch(/^The cargo runs forward only, and pauses between runs \(model one-way-forward\)/);
    expect(stdout).toMatch(/control, over 2 replicates: Runs go at 1\.\d\d µm\/s, last \d\.\d s/);
    expect(stdout).toContain("imaged at different frame intervals");
  });

  it("finds each file's speed, and their ratio", async () => {
    const speeds = (await table(out, "motion")).filter(({ measure }) => measure === "speed_forward");
    expect(speeds.map(({ dataset, group, unit }) => [dataset, group, unit].join())).toEqual([
      ...["$a.csv,control,µm/s", "b.csv,control,µm/s"],
      ...[`c.csv,${DRUG},µm/s`, `d.csv,${DRUG},µm/s`],
    ]);
    // Some 25 runs with a cv of 0.25, weighted by their durations, give a speed within 7%.
    for (const [i, { estimate }] of speeds.entries())
      expect(Math.abs(estimate / (i < 2 ? 1.5 : 0.6) - 1)).toBeLessThan(0.21);
    const row = (await table(out, "comparison")).find(({ measure }) => measure === "speed_forward");
    const [a, b, c, d] = speeds.map(({ estimate }) => Number(estimate));
    expect(row).toMatchObject({ group: DRUG, reference: "control", replicates: "2", reference_replicates: "2" });
    expect(Number(row.ratio)).toBeCloseTo(Math.sqrt((c * d) / (a * b)), 10);
  });

  it("cuts each track into runs and pauses that cover it", async () => {
    const rows = (await table(out, "runs")).filter(({ dataset }) => dataset === "b.csv");
    for (const [i, row] of rows.entries()) {
      const [isFirst, isLast] = [rows[i - 1]?.track !== row.track, rows[i + 1]?.track !== row.track];
      expect(row.first_frame).toBe(isFirst ? "0" : rows[i - 1].last_frame);
      expect([row.last_frame === "49", row.complete]).toEqual([isLast, String(!isFirst && !isLast)]);
      expect(Number(row.duration)).toBeCloseTo(0.2 * (row.last_frame - row.first_frame), 10);
    }
    const sum = (state, column) =>
      rows.reduce((total, row) => total + (row.state === state ? Number(row[column]) : 0), 0);
    expect(Math.abs(sum("forward", "distance") / sum("forward", "duration") / 1.5 - 1)).toBeLessThan(0.21);
    expect(Math.abs(sum("pause", "distance") / sum("pause", "duration"))).toBeLessThan(0.05);
  });

  it("draws its figures, gives its methods, and keeps a group's name as text", () => {
    const page = readFileSync(join(out, "report.html"), "utf8");
    for (const plot of ["measures", "kymographs", "runs", "plane", "residuals"])
      expect(page).toContain(`data-plot="${plot}"`);
    expect(page).toContain("doi:10.1098/rsif.2025.0866");
    expect(page).not.toContain(DRUG);
    expect(page).not.toMatch(/NaN|undefined/);
  });

  it("sums up each track", async () => {
    const rows = (await table(out, "track-summary")).filter(({ dataset }) => dataset === "b.csv");
    expect(rows.map(({ frames, duration }) => `${frames} ${duration}`)).toEqual(Array(12).fill("50 9.8"));
    // Cargo that only runs forward gets as far as its time in runs allows.
    const total = (column) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
    expect(Math.abs(total("net_displacement") / (total("moving") * 9.8 * 1.5) - 1)).toBeLessThan(0.21);
  });

  it("writes a spec that reads the same files, and no absolute path", () => {
    for (const name of ["spec.yaml", "manifest.json", "analysis.json", "report.html", "fits.csv"])
      expect(readFileSync(join(out, name), "utf8")).not.toContain(cwd);
    const { conditions } = loadSpec(join(out, "spec.yaml"));
    const datasets = conditions.map(({ source, fitting }) => [
      fitting.dt,
      ...source.files.map(({ dataset }) => dataset),
    ]);
    expect(datasets).toEqual([
      [0.2, "$a.csv", "b.csv", "c.csv"],
      [0.25, "d.csv"],
    ]);
  });
});
