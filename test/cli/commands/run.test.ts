import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, succeed, vjump } from "../../support/command.js";
import { KNOWN, STUDY } from "../../support/specs.js";

const cwd = folderWith({ "study.yaml": STUDY, "known.yaml": JSON.stringify(KNOWN) });

it("--dry-run counts the fits, and writes nothing", async () => {
  const { stdout } = await succeed(cwd, "run", "study.yaml", "--dry-run", "--out", "dry");
  expect(stdout).toMatch(/^study: 12 fits in 2 conditions, 12 still to do\ntime: about .*\ndisk: about /);
  expect(existsSync(join(cwd, "dry"))).toBe(false);
});

it("several specs get a folder each, which no name can leave, and a failed fit exits 1", async () => {
  writeFileSync(join(cwd, "flat.csv"), "dx\n0\n0\n0\n");
  writeFileSync(
    join(cwd, "flat.yaml"),
    "name: ../../flat\ndt: 1\ndata: { files: [flat.csv] }\nmodels: { two: { extends: two-state } }",
  );
  const { status, stderr } = await vjump(cwd, "run", "flat.yaml", "known.yaml", "--out", "both");
  expect([status, stderr]).toEqual([1, expect.stringContaining("every increment is 0")]);
  expect(readdirSync(join(cwd, "both")).sort()).toEqual(["__.._flat", "known"]);
});
