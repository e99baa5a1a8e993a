import { join } from "node:path";
import { expect, test } from "vitest";
import type { DataSource } from "../../src/data/options.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { disk } from "../../src/node/input/disk.js";
import { parseSpec } from "../../src/spec/load.js";
import { folderWith, plain, readAll, sample } from "./helpers.js";

const TRACK = "x\n0\n1\n";
const folder = folderWith({
  "cell10.csv": TRACK,
  "cell2.csv": TRACK,
  "cell[2].csv": TRACK,
  "day (1)/left/a.csv": TRACK,
  "day 2/left/a.csv": TRACK,
  "day 2/right/a.csv": TRACK,
});

async function names(files: string[], more: Partial<DataSource> = {}): Promise<string[]> {
  const { datasets } = await readDatasets({ files, folder, place: "study.yaml:4: data.files", ...more }, disk);
  return datasets.map(({ name }) => name);
}

test("patterns keep their order, matches are sorted, and a file counts once", async () => {
  expect(await names(["day 2/right/a.csv", "cell[0-9]*.csv", "./cell2.csv"])).toEqual([
    "a.csv",
    "cell2.csv",
    "cell10.csv",
  ]);
});

test("a file that exists wins over its reading as a pattern", async () => {
  expect(await names(["cell[2].csv"])).toEqual(["cell[2].csv"]);
});

test("a name has as many folders as tell it apart", async () => {
  expect(await names(["**/a.csv"])).toEqual(["day 2/left/a.csv", "right/a.csv", "day (1)/left/a.csv"]);
});

test("patterns may be absolute or climb, through folders with brackets", async () => {
  expect(await names([join(folder, "day (1)/*/*.csv")])).toEqual(["a.csv"]);
  expect(await names(["../../cell1*.csv"], { folder: join(folder, "day (1)/left") })).toEqual(["cell10.csv"]);
});

test.each(["*.xml", "missing.csv", "day 2"])("%s is an error where it was given", async (pattern) => {
  await expect(names([pattern])).rejects.toThrow(/^study\.yaml:4: data\.files: /);
});

test("per track names the tracks in numeric order", async () => {
  const { datasets } = await readAll({ "a.csv": sample("trackmate-7.csv") }, { per: "track" });
  expect(datasets.map((dataset) => ({ name: dataset.name, ...plain(dataset) }))).toMatchObject([
    { name: "a.csv#2", increments: [1.25, -0.5, 1.5], lengths: [2, 1], firstFrames: [0, 4] },
    { name: "a.csv#10", increments: [-0.75, -2.5], lengths: [2], origins: [1200.25] },
  ]);
});

test("per all keeps the files' tracks apart, and warns of different units", async () => {
  const files = { "a.csv": "t (s),x (nm)\n0,0\n1,1\n", "b.csv": "t (ms),x (um)\n0,0\n500,2\n" };
  const { datasets, warnings } = await readAll(files, { per: "all" });
  expect(datasets.map(({ name }) => name)).toEqual(["all"]);
  expect(plain(datasets[0])).toMatchObject({ increments: [1, 2], lengths: [1, 1], tracks: ["a.csv#1", "b.csv#1"] });
  expect(warnings).toEqual([expect.stringMatching(/^b\.csv: .*µm.*nm/), expect.stringMatching(/^b\.csv: .*500 ms/)]);
});

test("a spec gives a file its own scale and origin, and pools files by name", async () => {
  const spec = (entry: string) =>
    `dt: 1\ndata: { origin: [-9, 0], files: [{ file: cell2.csv, dataset: 07 }, ${entry}] }`;
  const [{ source }] = parseSpec(spec("{ file: cell10.csv, dataset: 07, scale: 3, origin: [9, 0] }"), {
    folder,
  }).conditions;
  const { datasets } = await readDatasets(source as DataSource, disk);
  expect(datasets.map((one) => [one.name, ...one.increments])).toEqual([["07", 1, -3]]);
  expect(() => parseSpec(spec("{ file: a.csv, scal: 2 }"))).toThrow('Did you mean "scale"');
});
