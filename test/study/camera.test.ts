// The camera likelihood as a user meets it. Its values are held to the oracle's in test/kernels.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fit, logLikelihood, readTracks, runStudy, simulate } from "../../src/index.js";
import { folderWith, parseCsv, ROOT, succeed, table, vjump } from "../support/command.js";

const dt = 0.1;
const TRUTH = {
  states: { run: { velocity: 2, cv: 0.2, rate: 1 }, pause: { velocity: 0, diffusion: 0.005, rate: 1 } },
  sigma: 0.03,
};
const SHAPE = { tracks: 6, increments: 40, missed: 0.15 };
const PLANAR = { dt, data: { truth: TRUTH, ...SHAPE, dimensions: 2 } };

describe.concurrent("tracks in the plane with missed frames", () => {
  it("have one likelihood, whether simulated, printed and read, or given as positions", async () => {
    const folder = folderWith({ "a.json": JSON.stringify({ ...PLANAR, models: { TRUTH }, likelihood: "camera" }) });
    const [printed, own] = await Promise.all(
      ["simulate", "loglik"].map((command) => succeed(folder, command, "a.json")),
    );
    const wanted = Number((await parseCsv(own.stdout))[0].log_likelihood);
    const tracks = simulate(TRUTH, { dt, ...SHAPE, dimensions: 2 });
    const { datasets } = await readTracks(join(folderWith({ "a.csv": printed.stdout }), "a.csv"), { axis: "plane" });
    const turned = tracks.map(({ positions, positionsY }) => ({ x: positionsY, y: positions.map((x) => -x) }));
    for (const given of [tracks, datasets[0], turned])
      expect(await logLikelihood(TRUTH, given, { dt, likelihood: "camera" })).toBeCloseTo(wanted, 7);
    await expect(logLikelihood(TRUTH, tracks, { dt, likelihood: "positions" })).rejects.toThrow(
      "Set likelihood: camera",
    );
  });

  it("are fitted, decoded at the frames that were seen, and reported from the stored copy", async () => {
    const { stdout } = await succeed(folderWith({ "a.json": JSON.stringify(PLANAR) }), "simulate", "a.json");
    const [folder, rows] = [folderWith({ "a.csv": stdout }), await parseCsv(stdout)];
    const flags = "--dt 0.1 --likelihood camera --axis auto --method optimize --set optimize.starts=3 --workers 1";
    const fitted = await succeed(folder, "fit", "a.csv", "--out", "out", ...flags.split(" "));
    expect(fitted.stdout).toContain("run-and-pause");
    const states = (await table(join(folder, "out"), "states")).filter(({ state }) => state === "run");
    expect(states.map(({ track, frame }) => [track, frame])).toEqual(rows.map(({ track, frame }) => [track, frame]));
    const right = states.filter(({ probability }, i) => probability > 0.5 === (rows[i].state === "run"));
    expect(right.length / rows.length).toBeGreaterThan(0.9);
  });

  it("refuse a negative speed once axis: auto has chosen the plane", async () => {
    const { stdout } = await succeed(folderWith({ "a.json": JSON.stringify(PLANAR) }), "simulate", "a.json");
    const spec =
      "dt: 0.1\ndata: { files: a.csv, axis: auto }\nlikelihood: camera\nmodels:\n  two: { extends: two-state }";
    const { status, stderr } = await vjump(folderWith({ "a.csv": stdout, "a.yaml": spec }), "run", "a.yaml");
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/a\.yaml:5: .*do not lie along one curve.*cannot be negative/),
    ]);
  });
});

describe.concurrent("a study under positions", () => {
  const tracks = simulate(TRUTH, { dt, ...SHAPE });

  it("is fitted with camera where a model has a cv, across gaps, and says so", async () => {
    const warnings = [];
    const options = { dt, likelihood: "positions", onWarning: (warning) => warnings.push(warning) };
    const wanted = await logLikelihood(TRUTH, tracks, { ...options, likelihood: "camera" });
    expect(await logLikelihood(TRUTH, tracks, options)).toBe(wanted);
    expect(await fit(tracks, { ...options, models: { TRUTH }, method: "optimize" })).toMatchObject({
      likelihood: "camera",
    });
    expect(warnings).toEqual(new Array(2).fill(expect.stringContaining("likelihood: camera is used")));

    const spec = { dt, data: { truth: TRUTH, ...SHAPE }, models: { TRUTH }, likelihood: "positions" };
    const { stdout, stderr } = await succeed(folderWith({ "a.json": JSON.stringify(spec) }), "loglik", "a.json");
    expect(Number((await parseCsv(stdout))[0].log_likelihood)).toBeCloseTo(wanted, 8);
    expect(stderr).toContain(warnings[0]);
  });

  it("with one velocity a state stays as it is, and is cut at gaps", async () => {
    const model = { ...TRUTH, states: { ...TRUTH.states, run: { velocity: 2, rate: 1 } } };
    const cut = tracks.map(({ increments, spans }) => Array.from(increments, (dy, i) => (spans[i] > 1 ? null : dy)));
    const options = { dt, likelihood: "positions", onWarning: () => expect.unreachable() };
    expect(await logLikelihood(model, tracks, options)).toBe(await logLikelihood(model, cut, options));
  });

  it("that release 0.1.0 stored with a spread is fitted anew", async () => {
    const [folder, stored] = [folderWith(), join(ROOT, "test", "fixtures", "release-0.1", "spread")];
    cpSync(stored, folder, { recursive: true });
    const out = join(folder, "results");
    await runStudy(join(folder, "study.yaml"), { out, workers: 1 });
    const [now, then] = await Promise.all([out, join(stored, "results")].map((one) => table(one, "fits")));
    for (const [i, row] of now.entries()) expect(row.log_likelihood).not.toBe(then[i].log_likelihood);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("likelihood: camera is used");
  });
});
