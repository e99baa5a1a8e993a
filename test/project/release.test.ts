// The two promises about release 0.1.0: what it stored opens whole, and what was written against it keeps working.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../../src/index.js";
import { folderWith, launch, ROOT, succeed, table } from "../support/command.js";
import { flagsOf } from "../support/help.js";

const STORED = join(ROOT, "test", "fixtures", "release-0.1");

const tablesIn = (folder) => readdirSync(folder).flatMap((name) => name.match(/^(.*)\.csv$/)?.[1] ?? []);
const journalIn = (folder) =>
  readdirSync(join(folder, "store", "runs")).map((name) => readFileSync(join(folder, "store", "runs", name), "utf8"));

/** A copy of a fixture, without the tables that are to be made again. */
function copyOf(name, { keep = [] } = {}) {
  const folder = folderWith();
  cpSync(join(STORED, name), folder, { recursive: true });
  const out = join(folder, "results");
  for (const one of tablesIn(out)) if (!keep.includes(one)) rmSync(join(out, `${one}.csv`));
  return { folder, out, stored: join(STORED, name, "results") };
}

/** Every stored table is there, with its columns in their order and its values. Sentences may be reworded. */
async function expectTables(out, stored, { except = [] } = {}) {
  for (const name of tablesIn(stored)) {
    const [now, then] = [await table(out, name), await table(stored, name)];
    expect(now.length, name).toBe(then.length);
    for (const [r, row] of then.entries()) {
      expect(Object.keys(now[r]).slice(0, Object.keys(row).length), name).toEqual(Object.keys(row));
      for (const [column, value] of Object.entries(row)) {
        const place = `${name}.csv, row ${r + 1}, ${column}`;
        if (["warnings", "cause", ...except].includes(column)) continue;
        if (now[r][column] === value) continue;
        // What is worked out again from the fits may differ in rounding.
        const difference = Math.abs(Number.parseFloat(now[r][column]) - Number.parseFloat(value));
        expect(difference, place).toBeLessThan(1e-9 * Math.max(1, Math.abs(value)));
      }
    }
  }
}

describe.concurrent("what release 0.1.0 stored", () => {
  it.each(["positions", "spread"])("is reported with its own numbers: the study %s", async (name) => {
    const { folder, out, stored } = copyOf(name);
    rmSync(join(folder, "tracks.csv"));
    await succeed(folder, "report", "results");
    await expectTables(out, stored);
  });

  it("is reported with its own numbers: an analysis", async () => {
    const { folder, out, stored } = copyOf("analysis");
    await succeed(folder, "report", "results");
    await expectTables(out, stored, { except: ["p_adjusted"] });
    // The release could count a test twice, so an adjusted p-value may only have fallen.
    const [now, then] = [await table(out, "comparison"), await table(stored, "comparison")];
    for (const [r, { p_value, p_adjusted }] of then.entries()) {
      expect(Number(now[r].p_adjusted)).toBeGreaterThanOrEqual(p_value - 1e-9);
      expect(Number(now[r].p_adjusted)).toBeLessThanOrEqual(Number(p_adjusted) + 1e-9);
    }
  });

  it("is resumed without a fit: a study of positions", async () => {
    const { folder, out, stored } = copyOf("positions");
    await library.runStudy(join(folder, "study.yaml"), { out, workers: 1 });
    expect(journalIn(out)).toEqual(journalIn(stored));
    await expectTables(out, stored);
  });

  it("is reported, and resumed without a fit: a plan", async () => {
    const { folder, out, stored } = copyOf("plan", { keep: ["plan"] });
    expect((await succeed(folder, "report", "results")).stderr).toContain("repeat the `vjump plan` command");
    await expectTables(out, stored);
    rmSync(join(out, "plan.csv"));
    const question = { within: { v_only: 0.3 }, vary: "data.tracks", range: [10, 100], datasets: 50 };
    const { answer } = await library.plan(join(folder, "study.yaml"), { ...question, out, workers: 1 });
    expect(answer.value).toBe(25);
    expect(journalIn(out)).toEqual(journalIn(stored));
    await expectTables(out, stored);
  });
});

const VALUES = "InputError analyse fit logLikelihood plan readTracks runStudy simulate";
const TYPES = `AnalyseOptions AnalyseResult AnalyseSource AnalysisProgress BackendName Candidate Comparison Criterion Dataset
  Estimate EvaluateOptions FailedFit FileEntry FileSummary FitOptions FitResult Importance Increments Marginal Measure
  ModelSpec MotionRow NamedDataset ParameterRecovery Plane PlanOptions PlanResult PlanRow Progress ReadTracksOptions
  ScoredFit SelectionCount SimulatedTrack SimulateOptions StudyOptions StudyResult Switches TestOutcome Track Tracks
  Trial TruthSpec`;
const READING = "values columns axis origin scale sheet decimal encoding";
const RUNNING = "out workers backend time-limit";
const FLAGS = {
  analyse: `${READING} ${RUNNING} samples dt length-unit time-unit`,
  fit: `${READING} ${RUNNING} dt per likelihood precision switches method set`,
  run: `${RUNNING} set shard dry-run`,
  plan: `${RUNNING} select within detect vary power range criterion model scatter replicates datasets set`,
  report: "criteria",
  inspect: `${READING} csv dt`,
  simulate: "set",
  loglik: "set backend particles repeats",
  submit: "shards out set backend partition account time mem cpus-per-task dry-run",
  backends: "help",
};

describe.concurrent("what release 0.1.0 offered", () => {
  it("is still exported", async () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(VALUES.split(" ")));
    const index = JSON.stringify(join(ROOT, "dist", "src", "index.js"));
    const folder = folderWith({ "uses.mts": `export type { ${TYPES.split(/\s+/).join(", ")} } from ${index};` });
    const compilerOptions = { module: "NodeNext", noEmit: true, skipLibCheck: true, types: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
    expect(await launch(process.execPath, [tsc, "-p", folder]).done).toMatchObject({ status: 0, stdout: "" });
  });

  it.each(Object.entries(FLAGS))("is still in the help of %s", async (command, flags) => {
    expect(await flagsOf(command)).toEqual(expect.arrayContaining(flags.split(" ")));
  });

  it("is still a command", async () => {
    const { stdout } = await succeed(ROOT, "--help");
    expect(stdout.match(/(?<=^ {2}vjump )[a-z]+/gm)).toEqual(expect.arrayContaining(Object.keys(FLAGS)));
  });
});
