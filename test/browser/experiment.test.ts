import { expect, it } from "vitest";
import { analysisOf, fieldsOf, pathsOf } from "../../src/browser/experiment.js";
import { commandLine } from "../../src/browser/work.js";

/** A file that states this unit of length and this frame interval. */
function member(name, [spaceUnit = null, frameInterval = null, timeUnit = null], typed = {}) {
  return { blob: new Blob(), summary: { name, spaceUnit, frameInterval, timeUnit }, typed };
}

async function asCommand(members, flags = {}) {
  const work = await analysisOf(members, flags);
  return [
    commandLine(work).replace(/^vjump analyse | --out results$/g, ""),
    await work.inputs.get("samples.csv")?.text(),
  ];
}

it("asks only for what a file lacks, and a flag does not give", () => {
  expect(fieldsOf([member("a", ["nm", 50, "ms"])], {})).toEqual([{}]);
  expect(fieldsOf([member("a", [null, 50])], {})).toEqual([{ scale: "optional" }]);
  expect(fieldsOf([member("a", ["pixel"])], {})).toEqual([{ dt: "required", scale: "optional" }]);
  expect(fieldsOf([member("a", ["pixel"])], { dt: "1", scale: "2" })).toEqual([{}]);
});

it("insists on what would otherwise mix units", () => {
  expect(fieldsOf([member("a", ["µm", 0.05, "s"]), member("b", ["pixel", 50])], {})).toEqual([
    { group: "optional" },
    { group: "optional", dt: "required", scale: "required" },
  ]);
});

it("adds nothing to the command for files that state all", async () => {
  const members = [member("-a.csv", ["nm", 50, "ms"]), member("b c.csv", ["nm", 0.0501, "s"])];
  expect(await asCommand(members)).toEqual(["data/-a.csv 'data/b c.csv'", undefined]);
});

it("brings every file to µm and seconds, once one has been", async () => {
  const members = [member("a", ["nm", 50, "ms"]), member("b", [], { dt: "0.2", scale: "0.16" })];
  expect(await asCommand(members)).toEqual([
    "--samples samples.csv --time-unit s --length-unit 'µm'",
    "file,group,dt,scale\ndata/a,all,0.05,0.001\ndata/b,all,0.2,0.16\n",
  ]);
});

it("leaves the lengths to a sheet that has a scale", async () => {
  const members = [member("a", ["nm", 1, "s"]), member("b", ["µm", 1, "s"])];
  const withSheet = members.map((one, i) => ({ ...one, samples: [{ group: "g", scale: [1, 1000][i] }] }));
  expect(await asCommand(withSheet)).toEqual([
    "--samples samples.csv",
    "file,group,scale\ndata/a,g,1\ndata/b,g,1000\n",
  ]);
});

it("names the files whose groups differ by a slip", async () => {
  const members = [member("a", ["µm", 1, "s"], { group: "drug" }), member("b", ["µm", 1, "s"], { group: "Drug" })];
  await expect(analysisOf(members, {})).rejects.toThrow(/^b: the group "Drug" .* "drug" at a\./);
});

it("matches a sheet's rows to files by the ends of their paths, and never by a guess", () => {
  const match = (files, paths) =>
    pathsOf(
      files.map((file) => ({ file })),
      paths,
    );
  expect(match(["..\\day 1\\a.csv", "b.csv", "c.csv"], ["a.csv", "top/b.csv", "abc.csv"])).toEqual([
    "a.csv",
    "top/b.csv",
    undefined,
  ]);
  expect(match(["control/a.csv", "drug/a.csv"], ["a.csv"])).toEqual([undefined, undefined]);
  expect(match(["a.csv"], ["control/a.csv", "drug/a.csv"])).toEqual([undefined]);
});
