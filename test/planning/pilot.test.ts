import { expect, it } from "vitest";
import { meaningful } from "../../src/analysis/estimates.js";
import { mean } from "../../src/common/statistics.js";
import { pilotSource, scatterAmong, typicalLengths } from "../../src/planning/pilot.js";

/** A file of an analysis, as far as a plan reads it. Its speed has a standard error of 5%. */
function file(group, speed, lengths = [10, 30]) {
  const values = {
    v_forward: speed,
    rate_forward: 9,
    rate_pause: 0.3,
    diffusion_pause: 0.002,
    cv_forward: 0.2,
    sigma: 0.05,
    outliers: 0.01,
  };
  return {
    group,
    dt: 0.2,
    data: { lengths: Int32Array.from(lengths), increments: new Float64Array(lengths.reduce((a, b) => a + b)) },
    outcome: { task: { condition: { fitting: { precision: "track" } } } },
    success: { fit: { estimates: Object.entries(values).map(([parameter, mle]) => ({ parameter, mle })) } },
    measures: { speed: { estimate: speed, low: speed * (1 - 0.098), high: speed * (1 + 0.098) } },
  };
}

it("the scatter is that within groups, less the fits' own error", () => {
  const logs = { a: [-0.2, 0, 0.2], b: [0.9, 1, 1.1], alone: [5] };
  const files = Object.entries(logs).flatMap(([group, some]) => some.map((log) => file(group, Math.exp(log))));
  const { sd, estimate } = scatterAmong(files, "speed");
  expect(sd).toBeCloseTo(Math.sqrt((0.04 + 0.01) / 2 - 0.05 ** 2), 5);
  // From the table of χ² with four degrees of freedom.
  expect(estimate.low / Math.sqrt(0.1 / 11.143 - 0.05 ** 2)).toBeCloseTo(1, 1);
  expect(estimate.high / Math.sqrt(0.1 / 0.4844 - 0.05 ** 2)).toBeCloseTo(1, 1);
  expect(scatterAmong([file("a", 1), file("b", 2)], "speed")).toBeUndefined();
  expect(scatterAmong([file("a", 1), file("a", -2)], "speed")).toBeUndefined();
});

it("files without transport tell neither the scatter nor the truth", () => {
  const stopped = (group) => {
    const one = { ...file(group, 9), measures: { speed: { estimate: 9, low: 0.1, high: 30 } } };
    return { ...one, measures: meaningful(one.measures, { transports: false }) };
  };
  const control = [1, 1.5, 2].map((speed) => file("control", speed));
  const replicates = [...control, ...["control", "control", "drug", "drug"].map(stopped)];
  expect(scatterAmong(replicates, "speed")).toEqual(scatterAmong(control, "speed"));

  const sourceFor = (groups) =>
    pilotSource(
      { folder: "pilot", model: "one-way-forward", groups, units: {}, trials: [], replicates },
      undefined,
      [],
    );
  const { truth } = sourceFor(["control", "drug"]).load([]).conditions[0].source;
  expect(truth.parameters.find(({ name }) => name === "v_forward").value).toBe(1.5);
  const { whyUnknown } = sourceFor(["drug", "control"]).pilot;
  expect(["speed", "v_forward", "sigma"].map(whyUnknown)).toEqual(["no transport", "no transport", undefined]);
});

it("the first few of the typical lengths are typical already", () => {
  const lengths = typicalLengths(Array.from({ length: 1000 }, (_, i) => i + 1));
  for (const count of [3, 8, 32]) expect(Math.abs(mean(lengths.slice(0, count)) - 500.5)).toBeLessThan(250 / count);
});

it("the reference group's median file is the truth, at any frame interval", () => {
  const analysis = {
    folder: "pilot",
    model: "one-way-forward",
    groups: ["a", "b"],
    units: { time: "s" },
    trials: [
      { model: "still", verdict: "worse", bic: 900 },
      { model: "reversing", verdict: "imitates noise", bic: 1 },
      { model: "two-way", verdict: "worse", bic: 20 },
      { model: "diffusing", verdict: "worse", bic: 500 },
    ],
    replicates: [file("b", 7), file("a", 1), file("a", 1.5), file("a", 4, [10, 10, 30, 30])],
  };
  const [{ source, fitting }] = pilotSource(analysis, undefined, []).load(["dt=1"]).conditions;
  const valueIn = ({ parameters }, name) => parameters.find((one) => one.name === name).value;
  expect([valueIn(source.truth, "v_forward"), valueIn(source.truth, "rate_forward")]).toEqual([1.5, 9]);
  expect([source.tracks, mean(source.increments)]).toEqual([2, 20]);
  expect(valueIn(fitting.models[0], "rate_forward")).toEqual([1e-4, 2.5]);
  const { models } = pilotSource(analysis, "one-way-forward", []).load([]).conditions[0].fitting;
  expect(models.map(({ name }) => name)).toEqual(["one-way-forward", "two-way", "diffusing"]);
});
