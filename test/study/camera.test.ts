// The camera likelihood as a user meets it. Its values are held to the oracle's in test/kernels.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fit, logLikelihood, readTracks, simulate } from "../../src/index.js";
import { disk } from "../../src/node/input/disk.js";
import { loadSpec } from "../../src/node/input/spec-file.js";
import { prepare } from "../../src/study/prepare.js";
import { tasksOf } from "../../src/study/study.js";
import { folderWith, parseCsv, ROOT, succeed, table } from "../support/command.js";

const dt = 0.1;
const TRUTH = {
  states: { run: { velocity: 2, cv: 0.2, rate: 1 }, pause: { velocity: 0, diffusion: 0.005, rate: 1 } },
  sigma: 0.03,
};
const SHAPE = { tracks: 6, increments: 40, missed: 0.15 };
const PLANAR = { dt, data: { truth: TRUTH, ...SHAPE, dimensions: 2 } };

describe.concurrent("tracks in the plane with missed frames", async () => {
  const { stdout: printed } = await succeed(folderWith({ "a.json": JSON.stringify(PLANAR) }), "simulate", "a.json");

  it("have one likelihood, whether simulated, printed and read, or given as positions", async () => {
    const folder = folderWith({ "a.json": JSON.stringify({ ...PLANAR, models: { TRUTH }, likelihood: "camera" }) });
    const own = await succeed(folder, "loglik", "a.json");
    const wanted = Number((await parseCsv(own.stdout))[0].log_likelihood);
    const tracks = simulate(TRUTH, { dt, ...SHAPE, dimensions: 2 });
    const { datasets } = await readTracks(join(folderWith({ "a.csv": printed }), "a.csv"), { axis: "plane" });
    const turned = tracks.map(({ positions, positionsY }) => ({ x: positionsY, y: positions.map((x) => -x) }));
    for (const given of [tracks, datasets[0], turned])
      expect(await logLikelihood(TRUTH, given, { dt, likelihood: "camera" })).toBeCloseTo(wanted, 7);
    await expect(logLikelihood(TRUTH, tracks, { dt, likelihood: "positions" })).rejects.toThrow(
      "Set likelihood: camera",
    );
  });

  it("are fitted, and decoded at the frames that were seen", async () => {
    const [folder, rows] = [folderWith({ "a.csv": printed }), await parseCsv(printed)];
    const flags = "--dt 0.1 --likelihood camera --axis auto --method optimize --set optimize.starts=3 --workers 1";
    const fitted = await succeed(folder, "fit", "a.csv", "--out", "out", ...flags.split(" "));
    expect(fitted.stdout).toContain("run-and-pause");
    const states = (await table(join(folder, "out"), "states")).filter(({ state }) => state === "run");
    expect(states.map(({ track, frame }) => [track, frame])).toEqual(rows.map(({ track, frame }) => [track, frame]));
    const right = states.filter(({ probability }, i) => probability > 0.5 === (rows[i].state === "run"));
    expect(right.length / rows.length).toBeGreaterThan(0.9);
  });

  it("refuse a negative speed once axis: auto has chosen the plane", async () => {
    const spec =
      "dt: 0.1\ndata: { files: a.csv, axis: auto }\nlikelihood: camera\nmodels:\n  two: { extends: two-state }";
    const path = join(folderWith({ "a.csv": printed, "a.yaml": spec }), "a.yaml");
    await expect(prepare(loadSpec(path), disk)).rejects.toThrow(
      /a\.yaml:5: .*do not lie along one curve.*cannot be negative/,
    );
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

  it.each([
    ["spread", false],
    ["positions", true],
  ])("that release 0.1.0 stored as %s finds its old fits: %s", async (name, isFound) => {
    const folder = join(ROOT, "test", "fixtures", "release-0.1", name);
    const runs = join(folder, "results", "store", "runs");
    const journal = readdirSync(runs).map((file) => readFileSync(join(runs, file), "utf8"));
    const [{ key }] = tasksOf((await prepare(loadSpec(join(folder, "study.yaml")), disk)).study);
    expect(journal.join().includes(key)).toBe(isFound);
  });
});
