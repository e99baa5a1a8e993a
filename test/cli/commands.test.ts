import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { logLikelihood, simulate } from "../../src/index.js";
import { folderWith, launch, MAIN, parseCsv, succeed, table, vjump } from "../support/command.js";
import { plainFile, STUDY, THREE_STATE_TRUTH, TWO_STATE_TRUTH } from "../support/specs.js";

const KNOWN = {
  dt: 0.3,
  sweep: { size: [20, 30] },
  data: { truth: TWO_STATE_TRUTH, increments: "$size", tracks: 2 },
  models: { known: TWO_STATE_TRUTH },
};
const [TRACK] = simulate(THREE_STATE_TRUTH, { dt: 0.3, increments: 300 });
const cwd = folderWith({
  "study.yaml": STUDY,
  "known.yaml": JSON.stringify(KNOWN),
  "missing.yaml": `dt: 1\ndata:\n  files: [absent.csv]\nmodels: { two: { extends: two-state } }`,
  "text.csv": "x\n1\nthree\n4\n",
  "my track.csv.gz": gzipSync(plainFile(TRACK.positions)),
});

it.each(["run", "fit", "report", "inspect", "simulate", "loglik", "submit", "backends"])(
  "%s has help",
  async (command) => {
    expect((await succeed(cwd, command, "--help")).stdout).toMatch(new RegExp(`^vjump ${command}`));
  },
);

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

it.skipIf(process.platform !== "linux")("a GPU that is named and absent is refused, never swapped", async () => {
  const options = { cwd, env: { ...process.env, VK_ICD_FILENAMES: join(cwd, "none.json") } };
  const refused = await launch(
    process.execPath,
    [MAIN, "run", "study.yaml", "--backend", "gpu", "--out", "none"],
    options,
  ).done;
  expect([refused.status, existsSync(join(cwd, "none"))]).toEqual([2, false]);
  expect((await launch(process.execPath, [MAIN, "backends"], options).done).stdout).toMatch(
    /gpu +unavailable +WebGPU found no adapter/,
  );
});

it("loglik is the likelihood of the tracks that simulate prints", async () => {
  const points = await parseCsv((await succeed(cwd, "simulate", "known.yaml")).stdout);
  expect(points).toHaveLength(2 * 21 + 2 * 31);
  expect(Object.keys(points[3])).toEqual(["size", "dataset", "track", "frame", "t", "x", "state"]);
  expect(points[3]).toMatchObject({ size: "20", dataset: "1", track: "1", frame: "3", t: "0.9" });
  const tracks = ["1", "2"].map((track) => {
    const own = points.filter((point) => point.size === "30" && point.track === track);
    return own.slice(1).map(({ x }, i) => x - own[i].x);
  });
  const rows = await parseCsv((await succeed(cwd, "loglik", "known.yaml")).stdout);
  expect(rows[1]).toEqual({
    size: "30",
    dataset: "1",
    model: "known",
    log_likelihood: String(await logLikelihood(TWO_STATE_TRUTH, tracks, { dt: 0.3 })),
  });
});

it("loglik --particles gives the spread, and says when the filter collapsed", async () => {
  const { stdout, stderr } = await succeed(cwd, "loglik", "known.yaml", "--particles", "4", "--repeats", "5");
  const [row] = await parseCsv(stdout);
  expect(row).toMatchObject({ repeats: "5", collapsed: "5" });
  expect(Number(row.sd)).toBeGreaterThan(0);
  expect(stderr).toContain("the filter collapsed in 10 of 10 repeats");
});

it("--dry-run counts the fits, and writes nothing", async () => {
  const { stdout } = await succeed(cwd, "run", "study.yaml", "--dry-run", "--out", "dry");
  expect(stdout).toMatch(/^study: 12 fits in 2 conditions, 12 still to do\ntime: about .*\ndisk: about /);
  expect(existsSync(join(cwd, "dry"))).toBe(false);
});

it("several specs get a folder each, which no name can leave, and a failed fit exits 1", async () => {
  writeFileSync(join(cwd, "flat.csv"), "dx\n0\n0\n0\n");
  writeFileSync(
    join(cwd, "flat.yaml"),
    "name: ../../flat\ndt: 1\ndata: { files: [flat.csv] }\nmodels: { two: { extends: two-state } }",
  );
  const { status, stderr } = await vjump(cwd, "run", "flat.yaml", "known.yaml", "--out", "both");
  expect([status, stderr]).toEqual([1, expect.stringContaining("every increment is 0")]);
  expect(readdirSync(join(cwd, "both")).sort()).toEqual(["__.._flat", "known"]);
});

it("fit answers in words, saves draws and states, and writes a spec that resumes it", async () => {
  const { stdout } = await succeed(cwd, "fit", "my track.csv.gz", "--dt", "0.3", "--out", "mine");
  expect(stdout).toContain("my track.csv.gz: The preferred model is three-state, by AIC and BIC.");
  const out = join(cwd, "mine");

  const likely = (await table(out, "states")).filter(
    ({ model, probability }) => model === "three-state" && probability > 0.5,
  );
  expect(likely.filter(({ frame, state }) => TRACK.states[frame] === state).length).toBeGreaterThan(0.9 * 301);
  const [{ draws_file }] = await table(out, "draws/index");
  const draws = await parseCsv(gunzipSync(readFileSync(join(out, "draws", draws_file))).toString());
  const [estimate] = await table(out, "estimates");
  expect(draws.at(-1)).toMatchObject({ ".chain": "4", ".iteration": "10000", ".draw": "40000" });
  expect(draws.reduce((sum, draw) => sum + Number(draw.v_forward), 0) / 40_000).toBeCloseTo(Number(estimate.mean), 6);

  expect((await succeed(cwd, "run", "mine/spec.yaml", "--out", "mine")).stderr).toContain(
    "2 of 2 fits were already stored",
  );
  expect((await succeed(cwd, "report", "mine", "--criteria", "AICc,BIC2")).stdout).toMatch(
    /AICc +0 +1 +1\nBIC2 +0 +1 +1/,
  );
});

describe("submit", () => {
  it("prints scripts that pass on the resources, and in which a path is only text", async () => {
    const out = "it's $(touch hacked) `touch hacked`\n#SBATCH --x";
    const resources = ["--partition", "long", "--account", "lab-1", "--time", "2:00:00", "--mem", "2G"];
    const { stdout } = await succeed(
      cwd,
      "submit",
      "study.yaml",
      "--shards",
      "3",
      "--out",
      out,
      "--dry-run",
      ...resources,
    );
    const [array, report] = stdout.split(/^(?=#!)/m);
    expect(array).toMatch(
      /--array=1-3\n.*--requeue\n.*--partition=long\n#SBATCH --account=lab-1\n#SBATCH --time=2:00:00\n#SBATCH --mem=2G\n/s,
    );
    const { stderr } = await launch("bash", ["-c", report], { cwd }).done;
    expect(stderr).toContain(`${out}: there is no readable manifest.json`);
    expect([existsSync(join(cwd, "hacked")), existsSync(join(cwd, out))]).toEqual([false, false]);
  });

  it("divides the shards among arrays that the cluster allows, with the report after them all", async () => {
    const bin = join(cwd, "bin");
    mkdirSync(bin);
    writeFileSync(join(bin, "scontrol"), "#!/bin/sh\necho 'MaxArraySize            = 4'\n", { mode: 0o755 });
    writeFileSync(join(bin, "sbatch"), '#!/bin/sh\necho "$*" >> calls\necho "$(wc -l < calls | tr -d " ");cluster"\n', {
      mode: 0o755,
    });
    const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
    const { stdout } = await launch(
      process.execPath,
      [MAIN, "submit", "study.yaml", "--shards", "5", "--out", "queued"],
      { cwd, env },
    ).done;
    expect(stdout).toBe("Submitted 5 of 5 shards as job 1, 2, and the report as job 3.\n");
    const calls = readFileSync(join(cwd, "calls"), "utf8").trim().split("\n");
    expect(readFileSync(calls[1].split(" ").at(-1), "utf8")).toMatch(/--array=1-2\n.*shards=\(4 5\)/s);
    expect(calls[2]).toContain("--dependency=afterany:1:2 ");
  });
});
