import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT, vjump } from "../support/command.js";
import { KNOWN, STUDY } from "../support/specs.js";

const cwd = folderWith({
  "study.yaml": STUDY,
  "known.yaml": JSON.stringify(KNOWN),
  "missing.yaml": `dt: 1\ndata:\n  files: [absent.csv]\nmodels: { two: { extends: two-state } }`,
  "text.csv": "x\n1\nthree\n4\n",
});

it("gives the version of package.json", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect((await vjump(cwd, "--version")).stdout).toBe(`${version}\n`);
});

it.each([
  [[], "Give a command"],
  [["run", "study.yaml", "--worker", "2"], "Unknown argument: worker"],
  [["run", "study.yaml", "--workers", "0"], '--workers: "0" is not a whole number'],
  [["run", "study.yaml", "--shard", "3/2"], "--shard:"],
  [["run", "study.yaml", "--backend", "sind"], 'Did you mean "simd"?'],
  [["run", "absent.yaml"], "absent.yaml: there is no such file"],
  [["run", "missing.yaml"], "missing.yaml:3: data.files:"],
  [["run", "study.yaml", "--out", "text.csv"], "text.csv: this is a file"],
  [["run", "study.yaml", "study.yaml"], "another spec also writes to"],
  [["run", "study.yaml", "--no-out"], "--out takes a value"],
  [["run", "study.yaml", "--dry-run=yes"], "--dry-run takes no value"],
  [["fit", "text.csv"], "--dt:"],
  [["fit", "text.csv", "--dt", "1"], "text.csv:3:"],
  [["report", "."], "no readable manifest.json"],
  [["loglik", "study.yaml"], "v_forward is estimated"],
  [
    ["loglik", "known.yaml", "--set", "switches=all", "--set", "models.known.sigma=1e-7"],
    "sigma is too small for switches: all",
  ],
  [["submit", "study.yaml", "--shards", "2", "--partition", "a\nrm x"], "--partition: expected a name"],
])("%j exits 2 with its cause and no stack trace", async (args, cause) => {
  const { status, stdout, stderr } = await vjump(cwd, ...args);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([status, stdout, existsSync(join(cwd, "results"))]).toEqual([2, "", false]);
});
