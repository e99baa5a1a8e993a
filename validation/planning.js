// Holds `vjump plan` and a spec's `tests` to what they promise, on datasets that they have not seen.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { welch } from "../dist/src/analysis/compare.js";
import { plan } from "../dist/src/index.js";
import { Random } from "../dist/src/model/random.js";
import { newFolder, only, run } from "./tools.js";

const EXAMPLES = join(import.meta.dirname, "..", "examples");
const TWO_STATES = join(EXAMPLES, "reversing.yaml");
const [POWER, NEW] = [0.8, 500];
/** Two and a half standard errors: of the new datasets, and of a plan's thousand. */
const ERROR = Number((2.5 * Math.sqrt(POWER * (1 - POWER) * (1 / NEW + 1.3 / 1000))).toFixed(3));
const QUICK = ["method=optimize", "optimize.starts=2"];

async function answerOf(spec, question, ...set) {
  const { answer, sentence, rows } = await plan(spec, { ...question, set: [...QUICK, ...set], out: newFolder() });
  console.log(`${sentence} (${rows.reduce((sum, { datasets }) => sum + datasets, 0)} simulated)`);
  return answer.value;
}

/** @param rateAt the share of new datasets of this many increments that succeed */
async function* verdict(goal, answer, rateAt) {
  const band = { least: Number((POWER - ERROR).toFixed(3)), most: Number((POWER + ERROR).toFixed(3)) };
  yield { what: `${goal}: success on ${NEW} new datasets`, value: await rateAt(answer), ...band };
  yield { what: `${goal}: at half the answer`, value: await rateAt(Math.round(answer / 2)), most: band.least };
}

const anew = (increments) => [...QUICK, "seed=2", `data.datasets=${NEW}`, `data.increments=${increments}`];

export async function* planWithin() {
  yield* verdict("--within", await answerOf(TWO_STATES, { within: { rate_forward: 0.25 } }), async (increments) => {
    const rows = await run(TWO_STATES, ...anew(increments))("estimates");
    return rows.filter(({ parameter, mle }) => parameter === "rate_forward" && Math.abs(mle - 1) <= 0.25).length / NEW;
  });
}

export async function* planSelect() {
  const [spec, rare] = [join(EXAMPLES, "small.yaml"), "sweep.pausing=[0.1]"];
  yield* verdict("--select", await answerOf(spec, { select: "three" }, rare), async (increments) => {
    const rows = await run(spec, rare, ...anew(increments))("selection");
    return only(rows, { criterion: "BIC", model: "three" }).selected / NEW;
  });
}

/** Here every file is simulated from a truth of its own and fitted, which the plan itself does not do. */
export async function* planDetect() {
  const [ratio, scatter] = [0.6, 0.2];
  const answer = await answerOf(TWO_STATES, { detect: { run_time_forward: ratio }, scatter });
  const random = new Random("new files");
  async function logRunTimes(runTime) {
    const rates = Array.from({ length: NEW * answer }, () => Math.exp(scatter * random.normal()) / runTime);
    const states = { forward: { velocity: 2000, rate: "$rate" }, backward: { velocity: -1500, rate: 0.5 } };
    const data = { increments: 200, truth: { states, sigma: 50 } };
    const spec = join(newFolder(), "files.json");
    writeFileSync(
      spec,
      JSON.stringify({ dt: 0.3, sweep: { rate: rates }, data, models: { two: { extends: "two-state" } } }),
    );
    const rows = await run(spec, ...QUICK)("estimates");
    return rows.flatMap(({ parameter, mle }) => (parameter === "rate_forward" ? -Math.log(mle) : []));
  }
  const groups = [await logRunTimes(ratio), await logRunTimes(1)];
  const rateAt = (replicates) => {
    const pValue = (_, i) => welch(...groups.map((files) => files.slice(i * answer, i * answer + replicates))).p;
    return Array.from({ length: NEW }, pValue).filter((p) => p < 0.05).length / NEW;
  };
  // Replicates come whole, so the answer and the number below it lie to either side of the power.
  const [least, most] = [POWER - ERROR, POWER + ERROR].map((limit) => Number(limit.toFixed(3)));
  yield { what: `--detect: success in ${NEW} new experiments`, value: rateAt(answer), least };
  yield { what: "--detect: with one replicate fewer", value: rateAt(answer - 1), most };
  yield { what: "--detect: at half the answer", value: rateAt(Math.round(answer / 2)), most: least };
}

export async function* bootstrapTest() {
  const test = "tests=[{ simpler: 00, richer: EE, replicates: 19 }]";
  async function rejections(p, datasets) {
    const size = [`sweep.p=[${p}]`, `data.datasets=${datasets}`, "data.increments=400"];
    const rows = await run("figure-5", ...size, ...QUICK, test)("tests");
    return (level) => rows.filter(({ p_value }) => p_value !== "" && p_value <= level).length / datasets;
  }
  const datasets = 200;
  const withNone = await rejections(0, datasets);
  for (const level of [0.1, 0.05]) {
    const error = 2.5 * Math.sqrt((level * (1 - level)) / datasets);
    const [least, most] = [level - error, level + error].map((limit) => Number(limit.toFixed(3)));
    yield {
      what: `no direct reversals: rejected at ${level}, of ${datasets} datasets`,
      value: withNone(level),
      least,
      most,
    };
  }
  yield { what: "p 0.3: rejected at 0.1, of 50 datasets", value: (await rejections(0.3, 50))(0.1), least: 0.8 };
}
