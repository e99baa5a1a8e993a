import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { blocksOf } from "../../scripts/manual/pages.js";
import { folderWith, ROOT } from "../support/command.js";
import { browser, openPage } from "../support/page.js";
import { STUDY } from "../support/specs.js";

/** A PATH with every program of this machine but its compilers and `make`. */
function withoutCompilers() {
  const [bin, seen] = [folderWith(), new Set()];
  const folders = process.env.PATH.split(delimiter).filter(
    (folder) => existsSync(folder) && !folder.includes("node_modules"),
  );
  for (const folder of folders) {
    for (const name of readdirSync(folder)) {
      const compiles = /(^|-)(cc|c\+\+|gcc|g\+\+|cpp|clang|clang\+\+|c89|c99|g?make|vjump)(-[\d.]+)?$/.test(name);
      if (!compiles && !seen.has(name)) symlinkSync(join(folder, name), join(bin, name));
      seen.add(name);
    }
  }
  // What `npm run` sets for this project must not reach the user's.
  const own = /^npm_(package|lifecycle|config_(local_prefix|omit_lockfile))/i;
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name))), PATH: bin };
}

const env = withoutCompilers();

/** Packing builds `dist/` anew, so it is done in a copy, and not under the feet of other tests. */
function tarball() {
  const [copy, folder] = [folderWith(), folderWith()];
  const apart = ["node_modules", ".git", "results"].map((name) => join(ROOT, name));
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !apart.includes(path) });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: copy });
  return join(folder, readdirSync(folder)[0]);
}

const PROGRAM = `import { type FitResult, fit, runStudy, simulate } from "vjump";
const truth = { states: { a: { velocity: 9, rate: 0.2 }, b: { velocity: -9, rate: 0.2 } }, sigma: 1 };
const tracks = simulate(truth, { dt: 1, increments: 100 }).map((track) => track.increments);
const result: FitResult = await fit(tracks, { dt: 1, method: "optimize" });
console.log(result.selected.BIC);
console.log((await runStudy("figure-2", { set: ["method=optimize"] })).out);
// @ts-expect-error
export const wrong = () => fit(tracks, { dt: 1, method: "guess" });
`;

const MANUAL = blocksOf("docs/library.md", "js").join("\n");

/** Installs the package in a new project, and runs a bundled study there, by the command and in its page. */
async function projectWith(source, files = {}) {
  const cwd = folderWith({ "package.json": '{ "type": "module" }', ...files });
  const run = (program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  expect(run("npx", "vjump", "run", "figure-5", "--set", "data.datasets=1")).toMatch(/^figure-5: datasets on which/m);
  run("npx", "vjump", "page");
  if (browser)
    expect(await (await openPage("study", { file: join(cwd, "vjump.html") })).finish("Run")).toMatch(/^Done/);
  return { cwd, run, installed: join(cwd, "node_modules", "vjump") };
}

it("installs from npm pack's tarball with no compiler, and runs on the GPU and as a library", async () => {
  const files = { "study.yaml": STUDY, "program.ts": PROGRAM, "manual.ts": MANUAL };
  const { cwd, run, installed } = await projectWith(tarball(), files);
  run("npx", "vjump", "run", "study.yaml", "--backend", "gpu", "--set", "method=optimize");
  expect(JSON.parse(readFileSync(join(cwd, "results", "study", "manifest.json"), "utf8")).backend).toBe("gpu");
  expect(existsSync(join(installed, "spec.schema.json"))).toBe(true);

  const flags = ["--strict", "--module", "nodenext", "--target", "es2022"];
  run(join(ROOT, "node_modules", ".bin", "tsc"), ...flags, "program.ts", "manual.ts");
  expect(run("node", "program.js")).toBe("two-state\nresults/figure-2\n");
});

it("installs from a git URL with no compiler, and is built there", async () => {
  const { run, installed } = await projectWith(`git+file://${ROOT}`);
  expect(run("npx", "vjump", "backends")).toMatch(/^gpu +available/m);
  for (const file of ["spec.schema.json", "dist/src/index.d.ts"]) expect(existsSync(join(installed, file))).toBe(true);
});
