import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { simulate } from "../../../src/index.js";
import { folderWith, parseCsv, succeed, table } from "../../support/command.js";
import { plainFile, THREE_STATE_TRUTH } from "../../support/specs.js";

const [TRACK] = simulate(THREE_STATE_TRUTH, { dt: 0.3, increments: 300 });
const cwd = folderWith({ "my track.csv.gz": gzipSync(plainFile(TRACK.positions)) });

it("fit answers in words, saves draws and states, and writes a spec that resumes it", async () => {
  const quick = ["--set", "mcmc={ burnin: 2000, samples: 1000, extend: 0 }", "--workers", "1"];
  const { stdout } = await succeed(cwd, "fit", "my track.csv.gz", "--dt", "0.3", "--out", "mine", ...quick);
  expect(stdout).toContain("my track.csv.gz: The preferred model is three-state, by AIC and BIC.");
  const out = join(cwd, "mine");

  const likely = (await table(out, "states")).filter(
    ({ model, probability }) => model === "three-state" && probability > 0.5,
  );
  expect(likely.filter(({ frame, state }) => TRACK.states[frame] === state).length).toBeGreaterThan(0.9 * 301);
  const [{ draws_file }] = await table(out, "draws/index");
  const draws = await parseCsv(gunzipSync(readFileSync(join(out, "draws", draws_file))).toString());
  const [estimate] = await table(out, "estimates");
  expect(draws.at(-1)).toMatchObject({ ".chain": "4", ".iteration": "1000", ".draw": "4000" });
  expect(draws.reduce((sum, draw) => sum + Number(draw.v_forward), 0) / 4000).toBeCloseTo(Number(estimate.mean), 6);

  expect((await succeed(cwd, "run", "mine/spec.yaml", "--out", "mine")).stderr).toContain(
    "2 of 2 fits were already stored",
  );
  expect((await succeed(cwd, "report", "mine", "--criteria", "AICc,BIC2")).stdout).toMatch(
    /AICc +0 +1 +1\nBIC2 +0 +1 +1/,
  );
});
