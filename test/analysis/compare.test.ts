import { expect, it } from "vitest";
import { compareGroups, groupMean, holm } from "../../src/analysis/compare.js";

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

it("a group's geometric mean has SciPy's interval", () => {
  expect(groupMean(OBSERVATIONS, "speed", "drug")).toMatchObject({ low: near(0.83084171), high: near(1.36543485) });
});

it("Holm's adjustment keeps the order of the p-values, and stops at 1", () => {
  expect(holm([0.04, null, 0.01, 0.011, 0.6, 0.7])).toEqual([near(0.12), null, near(0.05), near(0.05), 1, 1]);
});
