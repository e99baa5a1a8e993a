import { expect, it, onTestFinished, vi } from "vitest";
import { watchedDisk } from "../../../src/cli/shared/watched-disk.js";
import { readDatasets } from "../../../src/data/read/read-datasets.js";
import { folderWith } from "../../support/command.js";

it("counts many files as they are read", async () => {
  const folder = folderWith(Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`${i}.csv`, "x\n0\n1\n"])));
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  await readDatasets({ files: ["*.csv"], folder, place: "files" }, watchedDisk);
  expect(write.mock.calls.join("")).toMatch(/\b1\/60 files read.*60\/60 files read/s);
});
