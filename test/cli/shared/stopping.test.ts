import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { secondsOf } from "../../../src/cli/shared/stopping.js";
import { folderWith, succeed, vjump } from "../../support/command.js";
import { KNOWN, STUDY } from "../../support/specs.js";

it("reads times with units, and each of Slurm's forms as sbatch does", () => {
  const withUnits = { "45s": 45, "90m": 5400, "90 min": 5400, "1.5h": 5400, "1H30M": 5400, "2d": 172_800 };
  const slurm = { 90: 5400, "1:30": 90, "12:00:05": 43_205, "2-01": 176_400, "2-00:30": 174_600, "1-0:0:7": 86_407 };
  for (const [text, seconds] of Object.entries({ ...withUnits, ...slurm })) expect(secondsOf(text), text).toBe(seconds);
  for (const text of ["", "0", "0s", "-5", "soon", "5ms", "1h30", "1:2:3:4"])
    expect(() => secondsOf(text), text).toThrow(/^--time-limit: .* is not a time such as/);
});

it("stops a long study with its own status, and lets a short one finish", async () => {
  const cwd = folderWith({ "study.yaml": STUDY, "known.yaml": JSON.stringify(KNOWN) });
  const long = ["--set", "data.datasets=5000", "--workers", "1"];
  const { status, stdout, stderr } = await vjump(cwd, "run", "study.yaml", ...long, "--time-limit", "1s");
  expect([status, stdout]).toEqual([75, ""]);
  expect(stderr).toMatch(/Stopped at the time limit.*the same command resumes/);
  await succeed(cwd, "run", "known.yaml", "--time-limit", "30-00", "--workers", "1");
  expect(existsSync(join(cwd, "results", "known", "report.html"))).toBe(true);
});
