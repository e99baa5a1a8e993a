import { describe, expect, it } from "vitest";
import { compareGroups, groupMean, holm } from "../../src/analysis/compare.js";
import { meaningful } from "../../src/analysis/estimates.js";

/** @param columns for each measure, its estimate in each replicate */
function group(name, columns) {
  const measuresAt = (i) => Object.entries(columns).map(([measure, values]) => [measure, { estimate: values[i] }]);
  return Object.values(columns)[0].map((_, i) => ({ group: name, measures: Object.fromEntries(measuresAt(i)) }));
}

const OBSERVATIONS = [
  ...group("control", {
    speed: [1.5, 1.6, 1.45, 1.7, 1.38],
    net_velocity: [0.5, 0.4, 0.45, 0.7, 0.2],
    moving: [0, 0, 0, 0, 0],
    stuck: [0.1, 0, 0.2, 0.3, 0.1],
    sigma: [2, 2, 2, 2, 2],
  }),
  ...group("drug", {
    speed: [1.1, 0.9, 1.3, 1],
    net_velocity: [0.1, 0.3, 0.2, 0.25],
    moving: [0, 0, 0, 0],
    stuck: [0.1, 0.3, 0.2, 0.2],
    sigma: [2, 2, 2, 2],
  }),
];
const rows = Object.fromEntries(compareGroups(OBSERVATIONS, ["control", "drug"]).map((row) => [row.measure, row]));
const near = (value) => expect.closeTo(value, 7);
const NO_RATIO = { ratio: null, low: null, high: null };

it("a positive measure gets SciPy's Welch test of its logs, adjusted over the tests that were made", () => {
  expect(rows.speed).toEqual({
    measure: "speed",
    group: "drug",
    reference: "control",
    replicates: 4,
    referenceReplicates: 5,
    ratio: near((1.1 * 0.9 * 1.3) ** (1 / 4) / (1.5 * 1.6 * 1.45 * 1.7 * 1.38) ** (1 / 5)),
    low: near(0.55454693),
    high: near(0.883259),
    pValue: near(0.01231379),
    pAdjusted: near(3 * 0.01231379),
  });
});

it("the net velocity, and a measure that reaches 0, are tested as they are", () => {
  expect(rows.net_velocity).toMatchObject({ ...NO_RATIO, pValue: near(0.04088504) });
  expect(rows.stuck).toMatchObject({ ...NO_RATIO, pValue: expect.any(Number) });
});

it("a measure that is the same everywhere is blank", () => {
  for (const row of [rows.moving, rows.sigma])
    expect(row).toMatchObject({ ...NO_RATIO, pValue: null, pAdjusted: null });
});

it("a group of one replicate has a ratio, but no interval or test", () => {
  const observations = [...group("a", { speed: [1, 4] }), ...group("b", { speed: [3] })];
  expect(compareGroups(observations, ["a", "b"])).toMatchObject([{ ...NO_RATIO, ratio: near(1.5), pValue: null }]);
});

it("two measures with the same values are one test, and both rows show it", () => {
  const twice = OBSERVATIONS.map((one) => ({
    ...one,
    measures: { ...one.measures, speed_forward: one.measures.speed },
  }));
  const [speed, forward] = compareGroups(twice, ["control", "drug"]);
  expect(speed).toEqual(rows.speed);
  expect(forward).toEqual({ ...speed, measure: "speed_forward", note: "the same test as speed" });
});

describe("runs that a replicate lacks", () => {
  const fitted = (speed, moving) => {
    const values = { speed, speed_forward: speed, speed_backward: 1, moving, moving_forward: 0.75 * moving };
    const more = { moving_backward: 0.25 * moving, pause_time: 3, net_velocity: 0.2, sigma: 2 };
    return group("", Object.fromEntries(Object.entries({ ...values, ...more }).map(([name, x]) => [name, [x]])))[0]
      .measures;
  };
  const one = (name, speed, moving, shows = { transports: true }) => ({
    group: name,
    measures: meaningful(fitted(speed, moving), shows),
  });
  const estimates = ({ measures }) => Object.values(measures).map(({ estimate }) => estimate);
  const STOPPED = { transports: false };
  const control = [one("control", 1.4, 0.38), one("control", 1.5, 0.4), one("control", 1.7, 0.43)];
  const compared = (drug) =>
    Object.fromEntries(compareGroups([...control, ...drug], ["control", "drug"]).map((row) => [row.measure, row]));

  it("have no speed, and take no time", () => {
    expect(estimates(one("", 1.5, 0.4, STOPPED))).toEqual([NaN, NaN, NaN, 0, 0, 0, NaN, 0, 2]);
    expect(estimates(one("", 1.5, 1, { transports: true, lacks: "backward" }))).toEqual([
      NaN,
      1.5,
      NaN,
      0.75,
      0.75,
      0,
      3,
      0.2,
      2,
    ]);
  });

  it("are in no test, and the drug that stopped them is found by the time moving", () => {
    const { speed, moving } = compared([0.1, 0.2, 0.3].map((speed) => one("drug", speed, 0.4, STOPPED)));
    expect(speed).toMatchObject({
      ...NO_RATIO,
      replicates: 0,
      pValue: null,
      pAdjusted: null,
      note: "no transport in drug",
    });
    expect(moving.replicates).toBe(3);
    expect(moving.pAdjusted).toBeLessThan(0.05);
  });

  it("leave the other replicates to be tested", () => {
    const moving = [one("drug", 1, 0.3), one("drug", 1.1, 0.2)];
    const { pAdjusted, ...alone } = compared(moving).speed;
    expect(compared([...moving, one("drug", 9, 0.4, STOPPED)]).speed).toMatchObject(alone);
  });
});

it("a group's geometric mean has SciPy's interval", () => {
  expect(groupMean(OBSERVATIONS, "speed", "drug")).toMatchObject({ low: near(0.83084171), high: near(1.36543485) });
});

it("Holm's adjustment keeps the order of the p-values, and stops at 1", () => {
  expect(holm([0.04, 0.01, 0.011, 0.6, 0.7])).toEqual([near(0.12), near(0.05), near(0.05), 1, 1]);
});
