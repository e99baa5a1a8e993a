import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseString } from "fast-csv";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import yargs from "yargs";
import { readOptionsFrom } from "../../src/data/flags.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { disk } from "../../src/node/input/disk.js";
import { CASES, plain, read, readAll, workbook } from "./helpers.js";

// The counts and sums come from the numbers that were written into the files.
const expected = await parseString(readFileSync(join(CASES, "expected.csv"), "utf8"), { headers: true }).toArray();

test.each(expected)("$file: $note", async ({ file, flags, increments: count, sum_abs_dx: size }) => {
  const { increments } = await read(readFileSync(join(CASES, file)), readOptionsFrom(yargs(flags).parseSync()));
  expect(increments).toHaveLength(Number(count));
  expect(increments.reduce((sum, dx) => sum + Math.abs(dx), 0)).toBeCloseTo(Number(size), 3);
});

test("a file with no increments is named, and the batch goes on", async () => {
  const { datasets, warnings } = await readDatasets({ files: ["batch\\*.csv"], folder: CASES, place: "files" }, disk);
  expect(datasets.map(({ name, increments }) => `${name} ${increments.length}`)).toEqual(["a.csv 29", "c.csv 24"]);
  expect(warnings).toEqual([expect.stringMatching(/b-no-increments\.csv: there are no increments.*left out/)]);
});

describe("two tracks, of 1, 2, 4 and of 10, 13", () => {
  const points = (...rows: number[][]) => JSON.stringify(rows.map(([time, space]) => ({ time, space })));
  const LAYOUTS = {
    "side by side with y": "frame,X_1,Y_1,X_2,Y_2\n0,1,7,,\n1,2,7,10,8\n2,4,7,13,8",
    "side by side from 0": "x0,x1\n1,10\n2,13\n4,",
    "side by side with rows that end early": "x1,x2\n1,10\n2,13\n4",
    "side by side with NaN": "t,x,x.1\n0,1,NaN\n0.5,2,10\n1,4,13",
    "side by side with their own frames": "frame,x,frame.1,x.1\n0,1,7,10\n1,2,8,13\n2,4,,",
    "side by side beside an index": ",frame,x,frame.1,x.1\n0,0,1,7.0,10\n1,1,2,8.0,13\n2,2,4,,",
    "side by side as R names them": "frame...1,x...2,frame...3,x...4\n0,1,7,10\n1,2,8,13\n2,4,NA,NA",
    "side by side under names, with a space between": "Track 1,,,Track 2,\nt,x,,t,x\n0,1,,3,10\n1,2,,4,13\n2,4,,,",
    "side by side with a row of units": "t,x,t,x\ns,µm,s,µm\n0,1,3,10\n1,2,4,13\n2,4,,",
    "side by side with the frame last": "x1,x2,frame\n1,10,0\n2,13,1\n4,,2",
    "side by side, all x before all y": "frame,x1,x2,y1,y2\n0,1,10,5,5\n1,2,13,5,5\n2,4,,5,",
    "side by side and pooled": "cell,frame,x1,x2\na,0,1,\na,1,2,\na,2,4,\nb,3,10,\nb,4,13,",
    "stacked, with frames that follow on": "frame,x\n0,1\n1,2\n2,4\nframe,x\n3,10\n4,13",
    "stacked under titles": "Track 1,\nframe,x\n0,1\n1,2\n2,4\n,\nTrack 2,\nframe,x\n0,10\n1,13",
    "stacked under numbered titles": "Track,1\nframe,x\n0,1\n1,2\n2,4\n\nTrack,2\nframe,x\n0,10\n1,13",
    "stacked in one column": "x\n1\n2\n4\n\nsecond\nx\n10\n13",
    "stacked with units": "t,x\ns,nm\n0,1\n1,2\n2,4\nt,x\ns,nm\n0,10\n1,13",
    "stacked, each with a track 1": "track,frame,x\n1,0,1\n1,1,2\n1,2,4\ntrack,frame,x\n1,3,10\n1,4,13",
    "stacked with a block that is empty": "frame,x\n0,1\n1,2\n2,4\nframe,x\nframe,x\n0,10\n1,13\nframe,x",
    "pooled by file": "File Name,track,frame,x\na.tif,1,0,1\na.tif,1,1,2\na.tif,1,2,4\nb.tif,1,3,10\nb.tif,1,4,13",
    "pooled with rows mixed": "track,frame,x,CellID\n1,0,1,1\n1,0,10,2\n1,1,2,1\n1,1,13,2\n1,2,4,1",
    "pooled under merged cells": "movie,track,frame,x\na,1,0,1\n,1,1,2\n,1,2,4\nb,1,3,10\n,1,4,13",
    "pooled with a state":
      "cell,track,frame,x,state\n1,1,0,1,run\n1,1,1,2,pause\n1,1,2,4,run\n2,1,0,10,run\n2,1,1,13,run",
    "pooled by labels that run together": "condition,cell,track,x\n1,11,1,1\n1,11,1,2\n1,11,1,4\n11,1,1,10\n11,1,1,13",
    "with an image for each frame": "image,track,frame,x\na,1,0,1\nb,1,1,2\nc,1,2,4\na,2,0,10\nb,2,1,13",
    "MTrackJ points in clusters":
      "Nr,CID,TID,PID,x [um],t [sec],v [um/sec]\n1,1,1,1,1,0,NA\n2,1,1,2,2,0.333,3\n3,1,1,3,4,0.667,6\n4,2,1,1,10,1,NA\n5,2,1,2,13,1.333,9",
    "Imaris pooled over images":
      "Position\n====\nPosition X,Unit,Birth [s],Death [s],TrackID,Original Image Name,\n1,um,0,2,1000,a,\n2,um,2,4,1000,a,\n4,um,4,6,1000,a,\n10,um,6,8,1000,b,\n13,um,8,10,1000,b,\n99,um,8,10,,b,",
    "with spaces in the headings":
      "Image Name,Object #,Frame #,X,Time Interval\nmy cell,1,0,1,5\nmy cell,1,1,2,5\nmy cell,1,2,4,5\nmy cell,2,0,10,5\nmy cell,2,1,13,5",
    "with an ID for a track": "ID,t,x\n1,0,1\n1,0.5,2\n1,1,4\n2,1.5,10\n2,2,13",
    "with an ID beside the track": "ID,track,t,x,parent\n1,1,0,1,0\n2,1,0.5,2,1\n3,1,1,4,2\n4,2,1.5,10,0\n5,2,2,13,0",
    "with an ID that numbers the rows": "ID,frame,x\n1,0,1\n2,1,2\n3,2,4\n4,7,10\n5,8,13",
    "btrack with a position filled in":
      "ID,t,x,dummy\n1,0,1,False\n1,1,2,False\n1,2,4,False\n1,3,7,True\n1,4,10,False\n1,5,13,False",
    "CellProfiler with a label that comes again in the next movie":
      "ImageNumber,ObjectNumber,AreaShape_Center_X,TrackObjects_Label_15,TrackObjects_ParentObjectNumber_15\n1,1,1,1,0\n2,2,2,1,1\n3,1,4,1,2\n4,1,10,1,0\n5,1,13,1,1",
    "CellProfiler with wells, and the objects' name":
      "ImageNumber,Metadata_Well,Group_Index,Spots_AreaShape_Center_X,Spots_Location_Center_X,Spots_TrackObjects_Label\n1,A1,1,0,1,1\n2,A1,2,0,2,1\n3,A1,3,0,4,1\n4,A2,1,0,10,1\n5,A2,2,0,13,1",
    "FIESTA with a path for one molecule, and a filament's shape":
      "Molecule 1 - a.stk - \nframe,x-position[nm],distance(to origin)[nm]\n1,1,0\n2,2,1\n3,4,3\n\nFilament 1 - a.stk - \ntrack data\nframe,x-position[nm],distance(to origin)[nm],path x-position[nm]\n4,10,0,9\n5,13,3,9\n\ntracking details\nframe,x-position[nm],distance(to origin)[nm],path x-position[nm]\n4,10,0,9\nx-position[nm],y-position[nm]\n8,1\n12,1",
    "with dashes for units, and a full-width digit": "track,frame,x\n-,-,\n１,0,1\n1,1,2\n1,2,4\n2,0,10\n2,1,13",
    "with every kind of gap": "frame,x\n0,1\n1,2\n2,4\n3,#N/A\n4,N/A\n5,na\n6,NAN\n7,10\n8,13",
  };
  const right = { increments: [1, 2, 3], lengths: [2, 1], origins: [1, 10] };

  test.each(Object.entries(LAYOUTS))("%s", async (_, text) => {
    expect(await read(text)).toMatchObject(right);
    expect(await read(text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2"))).toMatchObject(right);
    expect(await read(workbook({ Notes: "x is in µm", Data: text }))).toMatchObject(right);
  });

  test.each([
    [
      "KymoButler with one direction",
      `{"ant": [], "ret": [${points([1, 1], [2, 2], [3, 4])}, ${points([4, 10], [5, 13])}]}`,
    ],
    [
      "Icy with one ID in two groups",
      `<root><trackfile version="1"/><trackgroup><track id="-1"><detection t="0" x="1"/><detection t="1" x="2"/><detection t="2" x="4"/></track></trackgroup>
       <trackgroup><track id="-1"><detection t="3" x="10"/><detection t="4" x="13"/></track></trackgroup><linklist/></root>`,
    ],
    [
      "btrack as its exporter writes it",
      "ID t x y z parent root state generation dummy\r\n" +
        ["1.0 0.0 1.0", "1.0 1.0 2.0", "1.0 2.0 4.0", "1.0 3.0 7.0", "2.0 4.0 10.0", "2.0 5.0 13.0"]
          .map((spot, i) => `${spot} 5.0 0.0 1.0 1.0 5.0 0.0 ${Number(i === 3)}.0\r\n`)
          .join(""),
    ],
    [
      "MTrack2 with a second block of fewer cells",
      "Frame\tX1\tY1\tFlag1\tX2\tY2\tFlag2\nTracks 1 to 2\n1\t1\t5\t \t \t \t \n2\t2\t5\t*\t \t \t \n3\t4\t5\t \t \t \t \nTracks 3 to 3\n1\t10\t5\t \n2\t13\t5\t \n3\t \t \t \n\nTrack \tLength\tDistance traveled\tNr of Frames\n1:\t3\t3\t3\n",
    ],
  ])("%s", async (_, text) => {
    expect(await read(text)).toMatchObject(right);
  });
});

const caseText = (name: string): string => readFileSync(join(CASES, name), "utf8");

test.each([";", ",", "\t", " ", "|"])(
  "pylake's export with the delimiter %j has its units, old or new",
  async (mark) => {
    const text = caseText("pylake-kymotracker.csv");
    const { increments, summary, warnings } = await read(text.replaceAll(";", mark));
    expect([summary, warnings]).toMatchObject([{ tracks: 4, spaceUnit: "µm", timeUnit: "s", frameInterval: 0.1 }, []]);
    const early = text.replace(/.*\n# track/, "# line").replace(/ \((seconds|um)\)/g, "");
    expect((await read(early.replaceAll(";", mark))).increments).toEqual(increments);
  },
);

test("FIESTA's export gives no warning, of many molecules or of one", async () => {
  const text = caseText("fiesta.txt");
  for (const some of [text, text.split("Molecule 2")[0]]) expect((await read(some)).warnings).toEqual([]);
});

test("a column that is only likely to be the track is named", async () => {
  expect((await read(caseText("spaced-headings.txt"))).warnings[0]).toContain('"Object #" was taken as the track');
});

describe("a track that two columns name", () => {
  const pairs = caseText("two-part-id.csv");

  test.each([
    [undefined, "track=PairID+SisterID"],
    ["PairID", "track=PairID+SisterID"],
    ["SisterID", "track=SisterID+PairID"],
  ])("is suggested where track=%s leaves spots in one frame", async (track, advice) => {
    await expect(read(pairs, { columns: { track } })).rejects.toThrow(`--columns ${advice} `);
  });

  test("is suggested in the warning where some spots collide, but no measurement or spot's ID is", async () => {
    const rows = [0, 1, 2, 3].map((t) => `1,${t},${t},a,${t}\n1,${t + 3},9,b,1${t}\n`).join("");
    expect((await read(`track,frame,x,my side,spot\n${rows}`)).warnings[0]).toMatch(/"my side".*track=track\+4 /);
    expect((await read(`track,frame,x,side,spot\n${rows.replaceAll("b", "a")}`)).warnings[0]).toMatch(/may have split/);
  });

  test("keeps apart names that run together, and takes a column's own name first", async () => {
    const text = "a,b,a+b,x\n1+2,3,7,0\n1+2,3,7,1\n1,2+3,7,5\n1,2+3,7,7\n";
    expect((await read(text, { columns: { track: "1+2" } })).increments.sort()).toEqual([1, 2]);
    expect((await read(text, { columns: { track: "a+b" } })).increments).toEqual([1, 4, 2]);
    await expect(read(pairs, { columns: { track: "PairID+Sistr" } })).rejects.toThrow('no column is named "Sistr"');
  });

  test("leaves a table's movies as they are", async () => {
    const text = "n,cell,x\n1,a,0\n1,a,1\n1,b,5\n1,b,7\n";
    expect(await read(text, { columns: { track: "n+cell" } })).toMatchObject({ summary: { pooled: { parts: 2 } } });
  });
});

test("references to characters are decoded once, in XML and in a workbook", async () => {
  const xml = (unit: string) =>
    `<Tracks spaceUnits="${unit}"><particle><detection t="0" x="&#45;1"/><detection t="1" x="&#x32;"/></particle></Tracks>`;
  for (const unit of ["&#181;m", "&#xB5;m", "&#x3bc;m"]) {
    expect(await read(xml(unit))).toMatchObject({ increments: [3], summary: { spaceUnit: "µm" } });
    expect((await read(workbook({ one: `x (${unit})\n1\n2` }))).summary.spaceUnit).toBe("µm");
  }
  expect((await read(xml("&amp;#181;m"))).summary.spaceUnit).toBe("&#181;m");
});

test.each([
  ["a.csv", "MATLAB 5.0 MAT-file, Platform: PCWIN64\0\x01IM"],
  ["a.h5", "MATLAB 7.3 MAT-file, Platform: GLNXA64"],
  ["version-4.mat", "\0\0\0\0\x02\0\0\0\x01\0\0\0\0\0\0\0\x02\0\0\0x\0"],
])("the MATLAB file %s is named as one, with the line that writes a table", async (name, contents) => {
  await expect(readAll({ [name]: contents })).rejects.toThrow(/MATLAB \.mat file.*\n {2}writetable\(/);
});

test.each([
  ["replicate", ["wt/1", "wt/2", "ko/1"], [[1, 2], [3], [4]]],
  ["group", ["wt", "ko"], [[1, 2, 3], [4]]],
] as const)("a pooled table's columns make a dataset for each %s", async (per, names, increments) => {
  const movies = ["wt,1,a", "wt,1,b", "wt,2,a", "ko,1,a"].map((labels, i) => `${labels},1,0\n${labels},1,${i + 1}\n`);
  const { datasets } = await readAll({ "a.csv": `genotype,replicate,movie,track,x\n${movies.join("")}` }, { per });
  expect(new Map(datasets.map((one) => [one.name, plain(one).increments]))).toEqual(
    new Map(names.map((name, i) => [name, increments[i]])),
  );
});

describe("a workbook", () => {
  const two = workbook({ control: "x\n1\n2", Notes: "dose,5", drug: "x\n1\n5" });

  test("names its sheets where several have positions, and reads the one chosen", async () => {
    await expect(read(two)).rejects.toThrow(/"control", "drug" each have positions.*--sheet/);
    for (const sheet of ["Drug", "3"]) expect((await read(two, { sheet })).increments).toEqual([4]);
    await expect(read(two, { sheet: "drugs" })).rejects.toThrow('Did you mean "drug"');
  });

  test("gives the sheet and row of a bad cell", async () => {
    await expect(read(workbook({ one: "x\n1\n\n#DIV/0!\n2\n3" }))).rejects.toThrow(/a\.csv\[one\]:4: /);
  });

  test("is refused where it would fill the memory", async () => {
    const corner =
      '<worksheet><sheetData><row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData></worksheet>';
    await expect(read(zipSync({ ...unzipSync(two), "xl/worksheets/sheet1.xml": strToU8(corner) }))).rejects.toThrow(
      /limit of 20,000,000 cells/,
    );
    // The unpacked size of the first part, in the archive's directory.
    const large = Buffer.from(zipSync(unzipSync(two), { level: 0 }));
    large.writeUInt32LE(200_000_000, large.indexOf("PK\x01\x02") + 24);
    await expect(read(large)).rejects.toThrow(/limit of 100 MB, unpacked/);
  });
});
