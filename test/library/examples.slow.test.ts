import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { blocksOf } from "../../scripts/manual/pages.js";
import { folderWith, launch, ROOT } from "../support/command.js";

it("the manual's examples of the library pass a strict compiler, and print what their comments say", async () => {
  const cwd = folderWith();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules", "vjump"));
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const program = blocksOf("docs/library.md", "js").join("\n");
  writeFileSync(join(cwd, "example.mts"), program);
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "example.mts"];
  const compiled = await launch(join(ROOT, "node_modules", ".bin", "tsc"), flags, { cwd }).done;
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  const promised = [...program.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, line]) => line);
  const { stdout, stderr } = await launch(process.execPath, ["example.mjs"], { cwd }).done;
  expect(promised.length).toBeGreaterThan(4);
  expect(stdout.trim().split("\n"), stderr).toEqual(promised);
});
