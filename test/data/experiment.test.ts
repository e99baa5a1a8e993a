import { basename } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { readExperiment } from "../../src/data/experiment/read-experiment.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { disk } from "../../src/node/input/disk.js";
import { folderWith, workbook } from "./helpers.js";
import { lay, line, scattered } from "./plane.js";

const FILES = {
  "a.csv": "t (s),x (µm)\n0,0\n0.2,1\n",
  "b.csv": "t (ms),x (µm)\n0,0\n200,2\n",
  "day 2/a.csv": "t (s),x (µm)\n0,0\n0.2,3\n",
  "slow.csv": "t (s),x (µm)\n0,0\n0.5,4\n",
  "nm.csv": "t (s),x (nm)\n0,0\n0.2,5000\n",
  "one.xlsx": workbook({ A: "x\n0\n1" }),
  "two.xlsx": workbook({ A: "x\n0\n1" }),
  "untimed.csv": "x (µm)\n0\n6\n",
};

async function fromSheet(sheet: string | Uint8Array) {
  const folder = folderWith({ ...FILES, "sheet.csv": sheet });
  const experiment = await readExperiment({ samples: "sheet.csv", folder, place: "analyse" }, disk);
  const replicates = [];
  for (const { name, group, dt, files } of experiment.replicates) {
    const { datasets } = await readDatasets({ files, folder, place: "files", axis: experiment.axis }, disk);
    expect(datasets.map((dataset) => dataset.name)).toEqual([name]);
    replicates.push([name, group, dt, ...datasets[0].increments]);
  }
  return { ...experiment, replicates };
}

test("each path is a replicate, with the interval that its file states", async () => {
  expect(await fromSheet("file,group\nb.csv,wt\nday 2\\a.csv,ko\na.csv,wt\n")).toMatchObject({
    groups: ["wt", "ko"],
    replicates: [
      ["b.csv", "wt", 0.2, 2],
      ["day 2/a.csv", "ko", 0.2, 3],
      [expect.stringMatching(/\/a\.csv$/), "wt", 0.2, 1],
    ],
    units: { length: "µm", time: "s" },
    warnings: [],
  });
});

const SHEET =
  "file,group,replicate,dt,scale,origin_x\na.csv,wt,1,0.2,1,-1\nnm.csv,wt,1,0.2,0.001,-1\nslow.csv,ko,1,0.5,1,9.5\n";

test.each([
  ["commas", SHEET],
  ["semicolons", SHEET.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2")],
  [
    "a title, capitals and empty rows",
    `\ufeffMy files\r\n\r\n${SHEET.replace(/.*/, (top) => top.toUpperCase())},,,,,\n`,
  ],
  ["a row of units", SHEET.replace("\n", "\n,,,(ms),µm/px,px\n").replaceAll("0.2", "200").replace("0.5", "500")],
  ["spaces in its headings", SHEET.replaceAll(",", "\t").replaceAll("\n", "\t\n").replace("\n", "My sheet of notes\n")],
  ["Excel", workbook({ Notes: "by hand", Files: SHEET })],
])("a sheet with %s pools replicates, and gives a file its own dt, scale and origin", async (_, sheet) => {
  expect((await fromSheet(sheet)).replicates).toEqual([
    ["wt/1", "wt", 0.2, 1, 5],
    ["ko/1", "ko", 0.5, -4],
  ]);
});

test.each([
  ["file,group\na.csv,wt\nbb.csv,ko", /sheet\.csv:3: there is no file "bb\.csv".*Did you mean "b\.csv"/],
  ["file,group\na.csv,wt\n./a.csv,ko", /:3: "\.\/a\.csv" is on line 2 too.*Remove/],
  ["file,group\na.csv,wt\nnm.csv,ko", /:3: .* in nm, but .* in µm.*"scale"/],
  ["file,group\na.csv,wt\nslow.csv,ko", /:3: .* is 0\.5 s, but .* is 0\.2 s.*"dt"/],
  ["file,group\na.csv,wt\nuntimed.csv,ko", /:3: untimed\.csv does not state its frame interval.*--dt/],
  ["file,group,replicate,dt\na.csv,wt,1,0.2\nslow.csv,wt,1,0.5", /:3: dt is 0\.5 here/],
  ["file,group\na.csv,wt\nb.csv,", /:3: this row names no group/],
  ["file,group\na.csv,wt\n,ko", /:3: this row names no file.*blank cell under "file"/],
  ["file,group\n,wt\nb.csv,ko", /:2: this row names no file/],
  ["file,group,scale\na.csv,wt,\nnm.csv,ko,0.001", /:2: scale is blank for "a\.csv", but given on line 3.*with 1 for/],
  ["file,group,dt\na.csv,wt,0.2\nb.csv,ko,NA", /:3: dt is blank/],
  ["file,group,origin_x,origin_y\na.csv,wt,1,2\nb.csv,ko,,", /:3: origin_x is blank/],
  ["file,group,replicate\na.csv,wt,1\nb.csv,wt,", /:3: replicate is blank/],
  ["file,group,sheet\na.csv,wt,\none.xlsx,wt,A\ntwo.xlsx,ko,", /:4: sheet is blank/],
  ["file,group\na.csv,wt\nb.csv,WT", /:3: .*differs only in letter case/],
  ["file,group\na.csv,wt\nb.csv,ｗｔ.", /:3: .*differs only in letter case/],
  ["file,group,dt\na.csv,wt,-1", /:2: dt is -1/],
  ["file,group,origin_x,origin_y\na.csv,wt,1,", /:2: only one of origin_x and origin_y/],
  ["file,kind\na.csv,wt", /:1: .*"file" and "group"/],
  ["file,group\n", /:1: there are no rows/],
])("the sheet %j is refused", async (sheet, message) => {
  const error = await fromSheet(sheet).catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(String(error)).toMatch(message);
});

test.each([
  ["10,001 rows", `file,group\n${"a.csv,wt\n".repeat(10_001)}`, /:10002: .*limited to 10,000 rows/],
  ["two million rows", `file,group\n${"cell-1.csv,wt\n".repeat(2_000_000)}`, /limited to 10,000 rows and 20 MB/],
])("a sheet of %s is refused before any file is sought", async (_, sheet, message) => {
  await expect(fromSheet(sheet)).rejects.toThrow(message);
});

function fromFiles(files: Record<string, string>) {
  return readExperiment({ files: Object.keys(files), folder: folderWith(files), place: "analyse", dt: 1 }, disk);
}

test("a pooled table needs no sheet", async () => {
  const rows = ["wt,1", "ko,1", "wt,2"].map((labels) => `${labels},1,0\n${labels},1,1\n`);
  const { groups, replicates } = await fromFiles({ "all.csv": `condition,cell,track,x\n${rows.join("")}` });
  expect(groups).toEqual(["wt", "ko"]);
  expect(replicates.map(({ name, group, files: [{ file, part }] }) => [name, group, basename(file), part])).toEqual([
    ["wt/1", "wt", "all.csv", "wt/1"],
    ["ko/1", "ko", "all.csv", "ko/1"],
    ["wt/2", "wt", "all.csv", "wt/2"],
  ]);
});

test.each([
  ["scattered motion", undefined, { axis: "plane", directed: false }],
  ["no motion", [0], { axis: "path", directed: true }],
])("one axis serves an axon beside a file with %s", async (_, steps, expected) => {
  const cell = lay((_, random) => scattered(random), { steps, tracks: 20 }).text;
  expect(await fromFiles({ "axon.csv": lay(() => line(30), { tracks: 20 }).text, "cell.csv": cell })).toMatchObject(
    expected,
  );
});
