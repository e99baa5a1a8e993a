import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runAnalysis } from "../../src/node/analyse.js";
import { sparing } from "../../src/node/input/beside.js";
import { disk } from "../../src/node/input/disk.js";
import { folderWith } from "../data/helpers.js";

const TRACK = "track,frame,x\na,0,0\na,1,1\na,2,3\n";

it("no result replaces a file that was read, however it is reached", async () => {
  const folder = folderWith({ "runs.csv": TRACK, "mine.csv": TRACK, "models.csv": "file,group\nmine.csv,a\n" });
  for (const source of [{ files: ["*s.csv"] }, { samples: "models.csv" }])
    await expect(runAnalysis({ ...source, dt: 1, folder, place: "test" }, { out: folder })).rejects.toThrow(
      "the results would replace this file",
    );
  expect(readFileSync(join(folder, "runs.csv"), "utf8")).toBe(TRACK);

  mkdirSync(join(folder, "links"));
  symlinkSync(join(folder, "runs.csv"), join(folder, "links", "a.csv"));
  await expect(sparing(disk, folder).named("links/a.csv", folder, "test")).rejects.toThrow("would replace");
  expect(await sparing(disk, folder).matching("mine.csv", folder, "test")).toHaveLength(1);
});
