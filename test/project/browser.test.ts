// The core must serve a page, so it may use nothing of Node, either itself or through a library.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { cellText } from "../../src/common/csv.js";
import { readWasm } from "../../src/node/backends.js";
import { parseSpec } from "../../src/spec/load.js";
import { prepare } from "../../src/study/prepare.js";
import { folderWith, launch, ROOT, table } from "../support/command.js";
import { fitInFolder, onThisThread, reportStudy } from "../support/folders.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

const ignore = ["kernels/simd/assembly/**", "src/{node,cli,library}/**", "src/index.ts"];
const CORE = globSync("{src,kernels}/**/*.ts", { cwd: ROOT, ignore, absolute: true });

const bundle = (contents) =>
  build({
    stdin: { contents, resolveDir: import.meta.dirname },
    platform: "browser",
    globalName: "core",
    bundle: true,
    write: false,
    logLevel: "silent",
  });

/** What the compiler says of these files, where it has not been told of Node. */
async function faultsWithoutNode(files) {
  const config = { extends: join(ROOT, "tsconfig.json"), include: [], files };
  const compilerOptions = { types: [], noEmit: true, rootDir: "/" };
  const folder = folderWith({ "tsconfig.json": JSON.stringify({ ...config, compilerOptions }) });
  const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
  return (await launch(process.execPath, [tsc, "-p", folder]).done).stdout;
}

it("every file of the core can be bundled for a browser, as a library that needs Node cannot", async () => {
  expect(CORE.length).toBeGreaterThan(200);
  expect((await bundle(CORE.map((path) => `import ${JSON.stringify(path)};`).join(""))).errors).toEqual([]);
  await expect(bundle('import "fast-csv";')).rejects.toThrow('Could not resolve "stream"');
});

it("none of them names a global of Node's", async () => {
  const planted = join(folderWith({ "planted.ts": "export const folder = process.cwd();" }), "planted.ts");
  const faults = (await faultsWithoutNode([...CORE, planted])).trim().split("\n");
  expect(faults.filter((fault) => !fault.includes("planted.ts"))).toEqual([]);
  expect(faults).toContainEqual(expect.stringContaining("Cannot find name 'process'"));
});

it("with only a page's globals, a study in memory gives the tables that it does on disk", async () => {
  const spec = JSON.stringify({
    dt: 0.3,
    data: { truth: TWO_STATE_TRUTH, increments: 40, datasets: 2 },
    models: { two: { extends: "two-state" } },
    mcmc: { burnin: 50, samples: 50, extend: 0 },
    save: ["draws"],
  });
  const { outputFiles } = await bundle('export * from "./in-page.ts";');
  const web = {
    AbortController,
    AbortSignal,
    atob,
    Blob,
    performance,
    setTimeout,
    structuredClone,
    TextDecoder,
    TextEncoder,
  };
  const files = await runInNewContext(`${outputFiles[0].text}; core`, web).filesOfStudy(spec, readWasm);

  const out = folderWith();
  await fitInFolder(await prepare(parseSpec(spec)), { out }, onThisThread);
  await reportStudy(out);
  for (const name of ["fits", "estimates", "recovery", "draws/index"]) {
    const rows = await table(out, name);
    expect(Array.from(files[`${name}.csv`], (row) => Array.from(row, cellText))).toEqual([
      Object.keys(rows[0]),
      ...rows.map(Object.values),
    ]);
  }
  expect(files["report.html"]).toBe(readFileSync(join(out, "report.html"), "utf8"));
});
