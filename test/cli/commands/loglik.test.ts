import { expect, it } from "vitest";
import { logLikelihood } from "../../../src/index.js";
import { folderWith, parseCsv, succeed } from "../../support/command.js";
import { KNOWN, TWO_STATE_TRUTH } from "../../support/specs.js";

const cwd = folderWith({ "known.yaml": JSON.stringify(KNOWN) });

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
