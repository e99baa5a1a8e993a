import { describe, expect, it } from "vitest";
import { measurementOf } from "../../kernels/positions/measurement.js";
import { FOR_CAMERA } from "../../src/data/options.js";
import { readTracks } from "../../src/index.js";
import { folderWith, read, readAll } from "./helpers.js";
import { arc, lay, scattered } from "./plane.js";

const GAPPED = "track,frame,x,y\na,0,1,5\na,1,2,4\na,3,4,7\na,24,5,7\na,46,9,1\na,47,9,3\nb,2,0,0\nb,3,1,1\n";
const IN_PLANE = { ...FOR_CAMERA, axis: "plane" };
const AUTO = { ...FOR_CAMERA, axis: "auto" };

function turned(text, degrees, mirror) {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return text.replace(/(-?[\d.]+),(-?[\d.]+)$/gm, (_, x, y) => `${c * x - s * y},${mirror * (s * x + c * y)}`);
}

describe("tracks as the camera likelihood reads them", () => {
  it("keep both axes, and go on across up to 20 missed frames", async () => {
    const { datasets, files } = await readAll({ "a.csv": GAPPED }, { ...IN_PLANE, scale: 2 });
    expect(datasets[0]).toEqual({
      name: "a.csv",
      increments: Float64Array.of(2, 4, 2, 0, 2),
      incrementsY: Float64Array.of(-2, 6, 0, 4, 2),
      spans: Int32Array.of(1, 2, 21, 1, 1),
      lengths: Int32Array.of(3, 1, 1),
      tracks: ["a", "a", "b"],
      firstFrames: Float64Array.of(0, 46, 2),
      origins: Float64Array.of(2, 18, 0),
      originsY: Float64Array.of(10, 2, 0),
    });
    expect(files[0]).toMatchObject({ axis: "plane", increments: 5, gaps: 3 });
  });

  it("are parted and pooled whole", async () => {
    const { datasets } = await readAll({ "a.csv": GAPPED }, { ...IN_PLANE, per: "track" });
    expect(datasets[1]).toMatchObject({ incrementsY: Float64Array.of(1), originsY: Float64Array.of(0) });
    expect(datasets[1].spans).toBeUndefined();
    const all = await readAll({ "a.csv": GAPPED, "b.csv": "x,y\n0,0\n1,3\n" }, { ...IN_PLANE, per: "all" });
    expect([...all.datasets[0].spans]).toEqual([1, 2, 21, 1, 1, 1]);
    expect([...all.datasets[0].incrementsY]).toEqual([-1, 3, 0, 2, 1, 3]);
  });

  it("are cut where a file of increments misses one", async () => {
    expect((await read("frame,dx\n0,1\n1,2\n3,4\n", FOR_CAMERA)).lengths).toEqual([2, 1]);
  });

  it("may be seen in every second frame, with a word on what dt then means", async () => {
    const { increments, warnings } = await read("frame,x\n0,1\n2,2\n4,4\n", FOR_CAMERA);
    expect([increments, warnings]).toEqual([[1, 2], [expect.stringContaining("taken as missed, each lasting dt")]]);
  });

  it("need a y for the plane", async () => {
    await expect(read("track,frame,x\n1,0,1\n1,1,2\n", IN_PLANE)).rejects.toThrow(/a\.csv:1: no column gives y/);
    expect((await read("track,frame,x\n1,0,1\n1,1,2\n", AUTO)).summary.axis).toBe("x");
  });

  it("lie along a path or in the plane, however the file is turned", async () => {
    const axon = lay(() => arc(20), { tracks: 20 }).text;
    const cell = lay((_, random) => scattered(random), { tracks: 20 }).text;
    const [own, other] = await Promise.all([axon, turned(axon, 50, -1)].map((text) => read(text, AUTO)));
    expect([own.summary.axis, other.summary.axis]).toEqual(["path", "path"]);
    for (const [i, dy] of own.increments.entries()) expect(Math.abs(other.increments[i])).toBeCloseTo(Math.abs(dy), 6);
    expect((await read(turned(cell, 50, -1), AUTO)).summary.axis).toBe("plane");
    expect((await read(cell, { axis: "auto", acrossGaps: true })).summary.axis).toBe("principal");
    await expect(readAll({ "a.csv": axon, "b.csv": cell }, { ...AUTO, per: "all" })).rejects.toThrow(
      "cannot be pooled",
    );
  });

  it("have a precision that both axes tell", async () => {
    const rows = [1, 4].flatMap((size) =>
      Array.from({ length: 200 }, (_, i) => `${size},${i},0,${size * Math.sin(i * i)}`),
    );
    const { datasets } = await readAll({ "a.csv": `track,frame,x,y\n${rows.join("\n")}` }, IN_PLANE);
    expect([...measurementOf(datasets[0], { likelihood: "camera", precision: "track" }).factors]).toEqual([0.5, 2]);
  });

  it("come so from the library", async () => {
    const path = `${folderWith({ "a.csv": GAPPED })}/a.csv`;
    const lengths = async (options) => [...(await readTracks(path, options)).datasets[0].lengths];
    expect(await lengths({})).toEqual([1, 1, 1]);
    expect(await lengths({ likelihood: "camera" })).toEqual([3, 1, 1]);
    expect(await lengths({ axis: "plane" })).toEqual([3, 1, 1]);
  });
});
