import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./measure.js";

const FLAGS = ["-O3", "-march=native", "-ffp-contract=fast", "-fno-strict-aliasing", "-Wno-psabi"];
const input = readFileSync(join(import.meta.dirname, "baseline", "increments.txt"), "utf8");
let program;

/** The track and the model that the C baselines evaluate. */
export const TRACK = Float64Array.from(input.trim().split("\n"), Number);
export const MODEL = {
  velocities: [2000, -1500, 0],
  rates: [1, 0.5, 0.3],
  transitions: [
    [0, 0.2, 0.8],
    [0.2, 0, 0.8],
    [0.7, 0.3, 0],
  ],
  sigma: 50,
  dt: 0.3,
};

function timeBaselines() {
  if (!program) {
    program = join(scratch, "baseline");
    execFileSync("cc", [...FLAGS, join(import.meta.dirname, "baseline", "baseline.c"), "-o", program, "-lm"]);
  }
  return JSON.parse(execFileSync(program, { input, encoding: "utf8" }));
}

/**
 * Measures something between two runs of the baselines, since a shared machine's speed drifts. Each baseline is in
 * ns per increment per parameter set, and is the faster of its two runs.
 */
export async function beside(measure) {
  const before = timeBaselines();
  const result = await measure();
  const after = timeBaselines();
  const [scalar, vector] = ["scalar", "vector"].map((kind) => Math.min(before[kind].ns, after[kind].ns));
  return { ...result, scalar, vector, expected: before.scalar.logLikelihood };
}
