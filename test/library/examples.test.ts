import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, launch, ROOT } from "../support/command.js";
import { blocksOf } from "../support/manual.js";

it("the manual's examples of the library print what their comments say", async () => {
  const cwd = folderWith();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules", "vjump"));
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const program = blocksOf("docs/library.md", "js").join("\n");
  writeFileSync(join(cwd, "example.mjs"), program);
  const promised = [...program.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, line]) => line);
  const { stdout, stderr } = await launch(process.execPath, ["example.mjs"], { cwd }).done;
  expect(promised.length).toBeGreaterThan(4);
  expect(stdout.trim().split("\n"), stderr).toEqual(promised);
});
