import { expect, it } from "vitest";
import { normalCdf } from "../../../src/common/normal.js";
import { mean } from "../../../src/common/statistics.js";
import { Random } from "../../../src/model/random.js";
import { ladderOf } from "../../../src/planning/search/ladder.js";
import { search } from "../../../src/planning/search/search.js";

const COUNTS = { low: 2, high: 20_000, own: 200, isWhole: true, descends: false };
const INTERVALS = { low: 0.01, high: 100, own: 1, isWhole: false, descends: true };

/** A search in which each experiment is the toss of a coin whose chance is known. */
function searchOf(chance, extent, seed = 0, power = 0.8) {
  return search(ladderOf(extent), power, 1000, async (value, count) => {
    const random = new Random(seed, value);
    return Array.from({ length: count }).filter(() => random.uniform() < chance(value)).length;
  });
}

const margin = (n) => 2 * normalCdf(Math.sqrt(n / 266)) - 1;

it.each([
  ["a margin", margin, COUNTS, 0.8],
  ["a margin, nearly always", margin, COUNTS, 0.95],
  ["a steep selection", (n) => normalCdf(Math.sqrt(n / 2) - Math.sqrt(2 * Math.log(n))), COUNTS, 0.8],
  [
    "the longest interval, where the shortest fail too",
    (dt) => 0.95 * Math.exp(-(Math.log(dt / 0.2) ** 2) / 4),
    INTERVALS,
    0.8,
  ],
])("finds %s to within the error of its budget", async (_, chance, extent, power) => {
  const error = 1.25 * Math.sqrt((power * (1 - power)) / 1000);
  const rates = [];
  for (let seed = 0; seed < 3; seed++) {
    const { points, answer } = await searchOf(chance, extent, seed, power);
    rates.push(chance(answer.value));
    expect(chance(answer.value * (extent.descends ? 2 : 0.5))).toBeLessThan(power - 0.05);
    const spent = (some) => some.reduce((sum, { datasets }) => sum + datasets, 0);
    const near = points.filter(({ value }) => Math.abs(Math.log(value / answer.value)) < 0.8);
    expect(spent(points)).toBeLessThan(1600);
    expect(spent(near)).toBeGreaterThan(0.7 * spent(points));
  }
  expect(Math.max(...rates.map((rate) => Math.abs(rate - power)))).toBeLessThan(3.5 * error);
  expect(Math.abs(mean(rates) - power)).toBeLessThan((3.5 * error) / Math.sqrt(rates.length));
});

it("takes the first whole number that serves, and stops when that is plain", async () => {
  const { points, answer } = await searchOf((n) => [0.1, 0.3, 0.6][n - 2] ?? 0.95, { ...COUNTS, own: 3 });
  expect(answer).toMatchObject({ value: 5, low: 5, high: 5, isLeast: false });
  expect(points.reduce((sum, { datasets }) => sum + datasets, 0)).toBeLessThan(1000);
});

it("knows when the least will do, and when nothing will", async () => {
  expect((await searchOf(() => 0.97, COUNTS)).answer).toMatchObject({ value: 2, isLeast: true });
  const { points, answer } = await searchOf((n) => 0.6 * margin(n), COUNTS);
  expect([answer, points[0].value, points.at(-1).value]).toEqual([undefined, 2, 20_000]);
});

it("looks for less where more does harm", async () => {
  const { answer } = await searchOf((n) => (n >= 10 && n < 60 ? 0.99 : 0.2), COUNTS);
  expect(answer.value).toBeGreaterThanOrEqual(10);
  expect(answer.value).toBeLessThan(20);
});

it("tries only values within the range", async () => {
  const { values } = ladderOf({ ...COUNTS, low: 1234, high: 1400 });
  expect(values).toEqual([1234, 1250, 1300, 1350, 1400]);
  expect((await searchOf(() => 1, { ...COUNTS, low: 7, high: 7 })).answer.value).toBe(7);
});
