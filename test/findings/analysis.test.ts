import { expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { checkAnalysis } from "../../src/findings/analysis.js";
import { finding } from "../../src/findings/finding.js";
import { simulated, TWO_STATES } from "../support/motions.js";

const near = (estimate, factor = 1.1) => ({ estimate, low: estimate / factor, high: estimate * factor });
const MEASURES = { speed: near(2000), run_time: near(1), moving: near(0.3), net_velocity: near(600), sigma: near(50) };
const REPLICATE = {
  group: "all",
  transports: true,
  data: simulated(TWO_STATES, 50),
  motion: motionOf(TWO_STATES),
  findings: [],
  usualTime: 15,
  strained: [],
};
const CHOSEN = { model: "undirected", kind: "undirected", verdict: "chosen", k: 6, bic: 100 };

/** Of a sound analysis of a and b, once b and the whole have been changed. */
function found({ measures, ...b } = {}, whole = {}) {
  const replicates = [
    { ...REPLICATE, name: "a", measures: MEASURES },
    { ...REPLICATE, name: "b", measures: { ...MEASURES, ...measures }, ...b },
  ];
  const sound = {
    model: "undirected",
    runStates: ["run"],
    trials: [CHOSEN],
    groups: ["all"],
    unlikeInNoise: [],
    ofFiles: [],
  };
  const more = { measures: Object.keys(MEASURES), persistence: 9, units: { length: "nm", time: "s" } };
  return [...checkAnalysis({ ...sound, ...more, replicates, ...whole })];
}

it("a sound analysis raises nothing, and mislinks in its files are no doubt", () => {
  const mislinks = finding("mislinks", { file: "a" }, { count: 1, factor: 5, largest: 9, track: "1", frame: 2 });
  expect(found({}, { ofFiles: [mislinks] })).toEqual([]);
});

it.each([
  ["no runs", "grave", { transports: false, measures: { speed: near(NaN), run_time: near(NaN) } }],
  ["brief runs", "grave", { motion: motionOf({ ...TWO_STATES, rates: [2, 1] }) }],
  ["runs not described", "grave", { strained: ["speed"] }],
  ["drift", "grave", { measures: { moving: near(0.95), speed: near(100) } }],
  ["unsound fit", "grave", { findings: [finding("degenerate", {}, {})] }],
  ["rough fit", "doubt", { findings: [finding("long durations", {}, {})] }],
  ["wide intervals", "doubt", { measures: { run_time: near(1, 2.1) } }],
  ["beyond the tracks", "doubt", { measures: { run_time: near(16) } }],
  ["many outliers", "doubt", { motion: motionOf({ ...TWO_STATES, outliers: 0.05 }) }],
  ["misfit", "doubt", { residuals: { shape: { passed: true }, memory: { passed: false } } }],
])("%s names its replicate", (kind, severity, change) => {
  expect(found(change)).toMatchObject([
    { kind, severity, subject: { replicates: ["b"] }, message: expect.stringMatching(/ b[ ,.]/) },
  ]);
});

it("files that go opposite ways are doubted, unless each was told its cell body", () => {
  const backward = { measures: { net_velocity: { low: -9, high: -1 } } };
  expect(found(backward)).toMatchObject([{ kind: "opposed files", facts: { forward: ["a"], backward: ["b"] } }]);
  expect(found(backward, { oriented: true })).toEqual([]);
});

it.each([
  ["close rivals", { verdict: "worse", k: 6, bic: 105 }],
  ["typical speed", { verdict: "worse", k: 13, bic: 110 }],
  ["imitation", { verdict: "imitates noise", bic: 90, imitation: "rocking" }],
  ["uneven diffusion", { verdict: "not confirmed", bic: 90 }],
  ["untried models", { verdict: "not fitted", cause: "b: every increment is 0" }],
])("%s names the other model", (kind, trial) => {
  const trials = [CHOSEN, { model: "two-way", kind: "two-way", ...trial }];
  expect(found({}, { trials })).toMatchObject([{ kind, message: expect.stringContaining("two-way") }]);
});
