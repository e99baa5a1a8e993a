import { describe, expect, it } from "vitest";
import { AXON, axon, BROWNIAN, cell, movie, randomFrom, STILL } from "../../scripts/simulate-cells.js";
import { corrected, drifting, filledIn, rounded } from "../../scripts/simulate-trackers.js";
import { readExperiment } from "../../src/data/experiment/read-experiment.js";
import { FOR_CAMERA } from "../../src/data/options.js";
import { disk } from "../../src/node/input/disk.js";
import { parseSpec } from "../../src/spec/load.js";
import { folderWith, read } from "./helpers.js";

const STEADY = { ...STILL, states: { forward: { velocity: 1 } } };
const film = (cargo, layout = cell()) => movie({ ...cargo, tracks: 20 }, layout, "trim");
const withoutY = (text) => text.replace(/,[^,\n]*$/gm, "");
const DROP = { ...FOR_CAMERA, axis: "auto", filled: "drop" } as const;

describe("positions that a tracker made up", () => {
  const measured = film(BROWNIAN);
  it.each([
    ["interpolated", false],
    ["held", true],
  ])("become missed frames where they are %s, in any unit", async (kind, isHeld) => {
    const text = filledIn(measured, randomFrom("gaps"), isHeld);
    const own = new Set(measured.split("\n"));
    const made = text.split("\n").filter((line) => !own.has(line)).length;
    const inPixels = text.replace(/-?\d+\.\d{3}\b/g, (value) => (value / 0.107).toFixed(5));
    for (const form of [text, inPixels]) {
      const { summary, warnings, lengths } = await read(form, DROP);
      expect(summary.trimmed).toEqual({ [kind]: made });
      expect(lengths).toHaveLength(20);
      expect(warnings[0]).toContain(`left out ${made} positions that the tracker`);
    }
    expect((await read(text)).summary.trimmed).toBeUndefined();
  });

  it.each([0.005, 0.03, 0.107, 0.4])("are not seen in positions that are rounded to %d µm", async (pixel) => {
    for (const cargo of [AXON, STEADY, STILL]) {
      const text = rounded(film(cargo), pixel);
      for (const form of [text, withoutY(text)])
        expect((await read(form, { ...DROP, axis: "x" })).summary.trimmed).toBeUndefined();
    }
  });
});

describe("frames and min_frames", () => {
  const text = "track,frame,x\na,0,1\na,1,2\na,2,4\na,3,8\nb,2,0\nb,3,5\nb,4,7\nc,7,0\nc,8,1\n";
  it("keep both ends of the range, and then count the frames that are left", async () => {
    expect((await read(text, { frames: "1:3" })).increments).toEqual([2, 4, 5]);
    expect((await read(text, { frames: [3, 7] })).increments).toEqual([2]);
    const { increments, summary, warnings } = await read(text, { frames: "1:", min_frames: 3 });
    expect([increments, summary.trimmed]).toEqual([[2, 4, 5, 2], { outside: 1, short: 1 }]);
    expect(warnings).toEqual(["a.csv: left out 1 track with fewer frames than were asked for."]);
  });

  it("say when they leave nothing, or make no sense", async () => {
    await expect(read(text, { min_frames: 9 })).rejects.toThrow("nothing is left without 3 tracks with fewer frames");
    expect(() => parseSpec('dt: 1\ndata: { files: a.csv, frames: "9:3" }')).toThrow(/data\.frames.*100:300/);
  });
});

it("tracks that are seen in every second frame count, though most are and the file has only times", async () => {
  const rows = Array.from({ length: 10 }, (_, track) =>
    Array.from({ length: 30 }, (_, i) => `${track},${(i * (track > 0 ? 0.2 : 0.1)).toFixed(1)},${i * i}`),
  );
  const { lengths, summary } = await read(`track,t (s),x\n${rows.flat().join("\n")}`, FOR_CAMERA);
  expect([lengths, summary.frameInterval]).toEqual([Array(10).fill(29), 0.1]);
});

describe("shared steps", () => {
  const factsOf = async (text) =>
    (await read(text)).summary.findings?.find(({ kind }) => kind === "shared steps")?.facts;
  it("are found on a stage that moves, and where the mean step was subtracted", async () => {
    expect(await factsOf(drifting(film(AXON), randomFrom("stage")))).toEqual({ cancel: false });
    expect(await factsOf(withoutY(corrected(film(AXON, axon()))))).toEqual({ cancel: true });
  });

  it("are not found in independent tracks, though all run one way", async () => {
    for (const cargo of [AXON, STEADY]) expect(await factsOf(film(cargo, axon()))).toBeUndefined();
  });
});

describe("the files of an experiment share one kind of axis", () => {
  const files = { axon: film(AXON, axon({ angle: 70 })), cell: film(AXON), still: film(STILL) };
  const folder = folderWith({ ...files, line: withoutY(files.axon) });
  it.each([
    [["axon"], "path", true, undefined],
    [["axon", "still"], "path", true, undefined],
    [["axon", "line"], "auto", true, undefined],
    [["axon", "cell"], "plane", false, "every file is read in the plane"],
    [["line", "cell"], "principal", false, 'there is no y in "line"'],
  ])("%j: %s", async (names, axis, directed, warning) => {
    const experiment = await readExperiment({ ...FOR_CAMERA, files: names, folder, place: "test" }, disk);
    expect(experiment).toMatchObject({ axis, directed });
    expect(experiment.warnings.filter((one) => one.includes("one curve"))).toEqual(
      warning ? [expect.stringContaining(warning)] : [],
    );
  });
});
