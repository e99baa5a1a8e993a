import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/common/limits.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { refuseOversized } from "../../src/data/read/size-check.js";
import { openText } from "../../src/data/text/text-file.js";
import { disk } from "../../src/node/input/disk.js";
import { folderWith, read, readAll } from "./helpers.js";

test("a file past 1 GB is refused unread", async () => {
  const folder = folderWith({ "a.csv": "x\n" });
  truncateSync(join(folder, "a.csv"), LIMITS.dataFileBytes + 1);
  await expect(readDatasets({ files: ["a.csv"], folder, place: "files" }, disk)).rejects.toThrow("limit of 1 GB");
});

test("a small gzip of many members that unpack past 1 GB is refused", async () => {
  const member = gzipSync("1\n".repeat(LIMITS.dataFileBytes / 400));
  const members = [gzipSync("x\n"), ...Array.from({ length: 200 }, () => member)];
  await expect(read(Buffer.concat(members))).rejects.toThrow("limit of 1 GB");
});

test("files that pool past 5,000,000 increments are refused before they are parsed", async () => {
  // Parsing would stop at the word, with another error.
  const half = `dx\n1\noops\n${"1\n".repeat(LIMITS.increments / 2)}`;
  await expect(readAll({ "a.csv": half, "b.csv": half }, { per: "all" })).rejects.toThrow(
    "limit of 5,000,000 increments",
  );
});

test("positions that give exactly 5,000,000 increments pass that check", async () => {
  const folder = folderWith({ "a.csv": `x\n${"1\n".repeat(LIMITS.increments + 1)}` });
  const file = await openText(await disk.named("a.csv", folder, "files"));
  await expect(refuseOversized([file], { files: [], folder, place: "files" })).resolves.toBeUndefined();
});
