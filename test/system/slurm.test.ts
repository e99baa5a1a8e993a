import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { folderWith, launch, MAIN, succeed, tablesOf, until } from "../support/command.js";
import { STUDY } from "../support/specs.js";

const TOOL = join(import.meta.dirname, "local-slurm");
// The cluster's own folder must have a short path that every user can search.
const cluster = join("/tmp", `vjump-slurm-${process.pid}`);
const cwd = folderWith({ "study.yaml": STUDY });

beforeAll(() => {
  execFileSync(TOOL, ["start", cluster], { stdio: ["ignore", "ignore", "inherit"] });
  process.env.SLURM_CONF = join(cluster, "slurm.conf");
});

afterAll(() => {
  execFileSync(TOOL, ["stop", cluster]);
  rmSync(cluster, { recursive: true });
});

const queueIsEmpty = () => execFileSync("squeue", ["--noheader"], { encoding: "utf8" }) === "";

it("a submitted study ends with the bytes of one worker, and submitting again runs only what is missing", async () => {
  await succeed(cwd, "run", "study.yaml", "--out", "whole", "--workers", "1");
  const out = "it's 100%a $(touch hacked)";
  const submit = () =>
    succeed(
      cwd,
      "submit",
      "study.yaml",
      "--shards",
      "3",
      "--out",
      out,
      "--partition",
      "test",
      "--time",
      "5",
      "--mem",
      "1G",
    );
  const finish = async () => {
    await until(queueIsEmpty, "the queue to empty");
    expect(tablesOf(join(cwd, out))).toEqual(tablesOf(join(cwd, "whole")));
  };

  expect((await submit()).stdout).toContain("Submitted 3 of 3 shards");
  // The jobs run the study as it was submitted.
  writeFileSync(join(cwd, "study.yaml"), "edited");
  await finish();
  writeFileSync(join(cwd, "study.yaml"), STUDY);
  const [folder] = readdirSync(join(cwd, out, "slurm"));
  expect(readdirSync(join(cwd, out, "slurm", folder))).toEqual(expect.arrayContaining(["fit-1-3.log", "report.log"]));

  const runs = join(cwd, out, "store", "runs");
  rmSync(join(runs, readdirSync(runs)[1]));
  rmSync(join(cwd, out, "fits.csv"));
  expect((await submit()).stdout).toContain("Submitted 1 of 3 shards");
  await finish();
  expect(existsSync(join(cwd, "hacked"))).toBe(false);
});

it("flags prevail over SBATCH_ variables, arrays keep to max_array_tasks, and further options arrive", async () => {
  const slurm = (program, ...args) => execFileSync(program, args, { encoding: "utf8" });
  appendFileSync(process.env.SLURM_CONF, "SchedulerParameters=max_array_tasks=2\n");
  slurm("scontrol", "reconfigure");
  await until(() => slurm("scontrol", "show", "config").includes("max_array_tasks=2"), "the new limit");

  const variables = { SBATCH_TIMELIMIT: "99", SBATCH_PARTITION: "absent", SBATCH_ARRAY_INX: "1-2", SBATCH_WAIT: "1" };
  const flags = ["--shards", "3", "--out", "held", "--partition", "test", "--time", "5"];
  const args = [MAIN, "submit", "study.yaml", ...flags, "--", "--hold", "--comment", "a b"];
  const { stderr, status } = await launch(process.execPath, args, { cwd, env: { ...process.env, ...variables } }).done;
  expect(status, stderr).toBe(0);
  const jobs = slurm("squeue", "--noheader", "--sort=i", "--format=%j|%K|%P|%l|%k").trim().split("\n");
  expect(jobs).toEqual(["fit-study|1-2", "fit-study|1", "report-study|N/A"].map((job) => `vjump-${job}|test|5:00|a b`));
});
