import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseFile } from "fast-csv";
import { motionOf } from "../dist/kernels/motion.js";
import { SimdBackend } from "../dist/kernels/simd/index.js";
import { readWasm } from "../dist/src/node/backends.js";

const MAIN = join(import.meta.dirname, "..", "dist", "src", "cli", "main.js");
export const scratch = mkdtempSync(join(tmpdir(), "vjump-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A whole `vjump run` on two workers, into an empty folder: seconds of CPU and of wall time, and peak memory. */
export function timeStudy(spec, ...settings) {
  return timeStudyOn("simd", spec, ...settings);
}

export function timeStudyOn(backend, spec, ...settings) {
  return timeCommand("run", spec, "--backend", backend, ...settings.flatMap((one) => ["--set", one]));
}

export function timeCommand(...args) {
  return timeProgram(MAIN, ...args);
}

export function timeProgram(main, ...args) {
  const out = mkdtempSync(join(scratch, "study-"));
  const usage = `${out}.json`;
  const flags = ["--out", out, ...(args.includes("--workers") ? [] : ["--workers", "2"])];
  const started = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", import.meta.resolve("./usage.js"), main, ...args, ...flags],
    {
      env: { ...process.env, VJUMP_USAGE: usage },
      encoding: "utf8",
    },
  );
  const wall = (performance.now() - started) / 1000;
  // The release refuses a few datasets that are now fitted, and still reports on the rest.
  if (status !== 0 && !(main !== MAIN && existsSync(join(out, "fits.csv"))))
    throw new Error(`vjump ${args.join(" ")} exited ${status}:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, "utf8"));
  const table = (name) => parseFile(join(out, `${name}.csv`), { headers: true }).toArray();
  return { cpu: (userCPUTime + systemCPUTime) / 1e6, wall, megabytes: maxRSS / 1000, out, table };
}

/** The SIMD back end on four parameter sets, as four chains would ask: ns per increment per set, the median of seven. */
export function timeKernel(values, data, kind = {}) {
  const backend = new SimdBackend(readWasm);
  const likelihood = backend.load([data], { likelihood: "track", switches: 1, ...kind });
  const queries = [1, 1.01, 0.99, 1.02].map((factor) => ({
    dataset: 0,
    typicalSigma: values.sigma,
    motion: motionOf({ ...values, sigma: values.sigma * factor }),
  }));
  const out = new Float64Array(queries.length);
  const times = Array.from({ length: 7 }, () => {
    const started = performance.now();
    let calls = 0;
    for (; performance.now() - started < 150; calls++) likelihood.evaluate(queries, out);
    return ((performance.now() - started) * 1e6) / (calls * queries.length * data.increments.length);
  });
  return { ns: median(times), value: out[0] };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
