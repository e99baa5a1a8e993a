import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { folderWith, launch, MAIN, succeed, table, tablesOf, until, vjump } from "../support/command.js";
import { STUDY } from "../support/specs.js";

const MANY_AND_SHORT = STUDY.replace("datasets: 3", "datasets: 12").replaceAll(/(burnin|samples): 500/g, "$1: 100");
const cwd = folderWith({ "study.yaml": MANY_AND_SHORT });
const run = (out, ...flags) => ["run", "study.yaml", "--out", out, ...flags];
const start = (...args) => launch(process.execPath, [MAIN, ...args], { cwd });
let undisturbed = [];

beforeAll(async () => {
  await succeed(cwd, ...run("whole", "--workers", "1"));
  undisturbed = tablesOf(join(cwd, "whole"));
});

function storedRuns(out) {
  const folder = join(cwd, out, "store", "runs");
  return existsSync(folder)
    ? readdirSync(folder).reduce(
        (sum, name) => sum + readFileSync(join(folder, name), "utf8").split("\n").length - 1,
        0,
      )
    : 0;
}

function snapshot(out) {
  const paths = readdirSync(join(cwd, out), { recursive: true }).map((name) => join(cwd, out, name));
  return paths.filter((path) => statSync(path).isFile()).map((path) => [path, readFileSync(path, "latin1")]);
}

it("a study killed again and again ends with the same bytes", async () => {
  const moments = [
    () => existsSync(join(cwd, "killed")),
    ...[2, 7, 15, 24].map((count) => () => storedRuns("killed") >= count),
  ];
  for (const isTime of moments) {
    const { child, done } = start(...run("killed"));
    await until(isTime, "progress");
    child.kill("SIGKILL");
    await done;
  }
  await succeed(cwd, ...run("killed"));
  expect(tablesOf(join(cwd, "killed"))).toEqual(undisturbed);
  expect(storedRuns("killed")).toBe(24);
});

it("three shards at once end with the same bytes", async () => {
  await Promise.all(
    [1, 2, 3].map((index) => succeed(cwd, ...run("shards", "--shard", `${index}/3`, "--workers", "1"))),
  );
  await succeed(cwd, "report", "shards");
  expect(tablesOf(join(cwd, "shards"))).toEqual(undisturbed);
  expect(storedRuns("shards")).toBe(24);
});

it("a full disk is an error, and the same command then ends with the same bytes", async () => {
  // A limit on a file's size cuts a write short, as a full disk does. Runs finish in any order and differ in size,
  // so it is set from the whole journal: room for any one record, but not for all.
  const journal = join(cwd, "whole", "store", "runs");
  const blocks = Math.floor((0.75 * statSync(join(journal, readdirSync(journal)[0])).size) / 1024);
  const limited = [
    "-c",
    `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`,
    "bash",
    process.execPath,
    MAIN,
    ...run("full"),
  ];
  const { status, stderr } = await launch("bash", limited, { cwd }).done;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/\.jsonl: this cannot be written \(EFBIG/)]);
  expect(storedRuns("full")).toBeGreaterThan(0);

  const unfinished = await succeed(cwd, "report", "full");
  expect(unfinished.stderr).toContain(`unfinished: ${48 - 2 * storedRuns("full")} of 48 fits`);
  expect(await table(join(cwd, "full"), "fits")).toHaveLength(2 * storedRuns("full"));
  await succeed(cwd, ...run("full"));
  expect(tablesOf(join(cwd, "full"))).toEqual(undisturbed);
});

it.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s stops a fit that would take hours, and keeps what finished", async (signal, wanted) => {
  const slow = [
    "--set",
    "sweep={ p: [0], burnin: [10, 2500000] }",
    "--set",
    "mcmc.burnin=$burnin",
    "--set",
    "data.datasets=1",
    "--set",
    "data.increments=20000",
  ];
  const { child, done } = start(...run(signal, ...slow));
  await until(() => storedRuns(signal) === 1, "the first run");
  child.kill(signal);
  expect(await done).toMatchObject({ status: wanted, stderr: expect.stringContaining("the same command resumes") });
  expect(storedRuns(signal)).toBe(1);
});

it("bad input, and a store of a newer format, change nothing", async () => {
  const before = snapshot("whole");
  expect(await vjump(cwd, ...run("whole", "--set", "dt=0"))).toMatchObject({ status: 2, stdout: "" });
  expect(snapshot("whole")).toEqual(before);

  const manifest = join(cwd, "whole", "manifest.json");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace('"format": 1', '"format": 2'));
  const newer = snapshot("whole");
  for (const args of [run("whole"), ["report", "whole"]]) {
    expect(await vjump(cwd, ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("format 2, newer than"),
    });
  }
  expect(snapshot("whole")).toEqual(newer);
});
