import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { folderWith, launch, ROOT } from "../support/command.js";

// The page's own tests take only some paths through the core, and the compiler takes them all.
it("neither the core nor the page names a module or a global of Node's", async () => {
  const ignore = ["kernels/simd/assembly/**", "src/{node,cli,library}/**", "src/index.ts"];
  const planted = join(folderWith({ "planted.ts": "process.cwd();" }), "planted.ts");
  const files = [...globSync("{src,kernels}/**/*.ts", { cwd: ROOT, ignore, absolute: true }), planted];
  const compilerOptions = { types: [], noEmit: true, rootDir: "/" };
  const config = { extends: join(ROOT, "tsconfig.json"), include: [], files, compilerOptions };
  const folder = folderWith({ "tsconfig.json": JSON.stringify(config) });
  const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
  const faults = (await launch(process.execPath, [tsc, "-p", folder]).done).stdout.trim().split("\n");
  expect(files.length).toBeGreaterThan(200);
  expect(faults).toEqual([expect.stringMatching(/planted\.ts.*Cannot find name 'process'/)]);
});
