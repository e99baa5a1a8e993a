import { describe, expect, it } from "vitest";
import { parseSpec } from "../../src/spec/load.js";
import { KNOWN, TWO_STATE_TRUTH } from "../support/specs.js";

it.each([{}, { n_value: [1] }])("a variable named as a column is offered a name that works, beside %j", (others) => {
  const withName = (name) =>
    JSON.stringify({ ...KNOWN, sweep: { [name]: [20], ...others }, data: { ...KNOWN.data, increments: `$${name}` } });
  let offered = "n";
  try {
    parseSpec(withName("n"));
  } catch ({ message }) {
    [, offered] = /"n" is a column .* Call it "(\w+)" here, and write \$\1 in place of \$n\.$/.exec(message);
  }
  expect(parseSpec(withName(offered)).variables).toEqual([offered, ...Object.keys(others)]);
});

it("a study's name may begin with a real $, and cannot be swept", () => {
  const { name, resolved } = parseSpec(JSON.stringify({ ...KNOWN, name: "$$size" }));
  expect([name, parseSpec(JSON.stringify(resolved)).name]).toEqual(["$size", "$size"]);
  expect(() => parseSpec(JSON.stringify({ ...KNOWN, name: "$size" }))).toThrow("cannot be swept");
});

const specWith = (sweep, data = {}, more = {}) =>
  parseSpec(
    JSON.stringify({ ...KNOWN, sweep, data: { increments: 5, truth: TWO_STATE_TRUTH, ...data }, ...more }, null, 1),
  );
const noisy = (sigma) => ({ truth: { ...TWO_STATE_TRUTH, sigma } });
const sigmasOf = ({ conditions }) => conditions.map(({ source }) => source.truth.parameters.at(-1).value);

describe("a grid", () => {
  const valuesOf = (z) => specWith({ z }).conditions.map(({ values }) => values[0]);

  it("has the values that one would type, and a finer one has them too", () => {
    expect(valuesOf({ from: -0.3, to: 0.6, steps: 4 })).toEqual(["-0.3", "0", "0.3", "0.6"]);
    expect(valuesOf({ from: 800, to: 50, steps: 3, scale: "log" })).toEqual(["800", "200", "50"]);
    expect(valuesOf({ from: 100, to: 1000, steps: 3, scale: "log", round: true })).toEqual(["100", "316", "1000"]);
    const [coarse, fine] = [5, 9].map((steps) => valuesOf({ from: 0.02, to: 2, steps, scale: "log" }));
    expect(fine.filter((_, i) => i % 2 === 0)).toEqual(coarse);
    expect(coarse[1] / 0.02).toBeCloseTo(Math.sqrt(10), 10);
  });

  it.each([
    [{ from: 1, to: 2, steps: 1e15 }, /^spec:4: sweep\.z: this makes 1,000,000,000,000,000 conditions/],
    [{ from: 0, to: 2, steps: 3, scale: "log" }, "cannot reach or cross 0"],
    [{ from: 1, to: 2, step: 0.5 }, 'Did you mean "steps"'],
    [{ from: 1, to: 2, steps: 0.5 }, "a whole number, 2 or more"],
    [{ from: 1, steps: 2 }, "sweep.z.to: expected a number"],
  ])("refuses %j", (grid, message) => expect(() => valuesOf(grid)).toThrow(message));
});

describe("arithmetic", () => {
  it("is done wherever a number goes, and gives the number that one would type", () => {
    const spec = specWith({ s: [0.1, "1 / 4"] }, { ...noisy("3 * $s"), datasets: "2 * (1 + 2)" }, { dt: "1 / 8" });
    expect(sigmasOf(spec)).toEqual([0.3, 0.75]);
    expect(spec.conditions[0].source).toMatchObject({ datasets: 6, dt: 0.125 });
    expect(sigmasOf(specWith({ s: [4] }, noisy(["$s / 2", "$s"])))).toEqual([[2, 4]]);
    expect(sigmasOf(specWith({ s: [4], u: [noisy("$s + 1").truth] }, { truth: "$u" }))).toEqual([5]);
  });

  it("yields to a variable's whole name, and leaves text alone", () => {
    expect(sigmasOf(specWith({ a: [9], "a-1": [2] }, noisy("$a-1")))).toEqual([2]);
    expect(sigmasOf(specWith({ a: [9], "a-b": [2] }, noisy("$a-b * 3 + $a-1")))).toEqual([14]);
    const data = { files: ["1/2", "2 * $a", "$$a + 1", "$b"], sheet: "3-1", truth: undefined, increments: undefined };
    const { name, conditions } = specWith({ a: [1], b: ["$$a"] }, data, { name: "1 + 1" });
    expect([name, conditions[0].source]).toMatchObject([
      "1 + 1",
      { files: ["1/2", "2 * $a", "$a + 1", "$$a"], sheet: "3-1" },
    ]);
  });

  it("names the line of a mistake", () => {
    const text = "dt: 1\nsweep: { rate: [1] }\ndata:\n  increments: 2 * $rat\n";
    expect(() => parseSpec(text)).toThrow('spec:4: data.increments: $rat is no sweep variable. Did you mean "rate"?');
  });
});

it("several truths are a variable, and each has the source that it would have alone", () => {
  const truths = { quiet: noisy("$s").truth, loud: noisy("10 * $s").truth };
  const spec = specWith({ s: [1, 2] }, { truth: undefined, truths });
  expect(spec.variables).toEqual(["generator", "s"]);
  expect(spec.conditions.map(({ values }) => values.join())).toEqual(["quiet,1", "quiet,2", "loud,1", "loud,2"]);
  expect(spec.conditions[3].source).toEqual(specWith(undefined, noisy(20)).conditions[0].source);
  expect(() => specWith({ s: [-1] }, { truth: undefined, truths })).toThrow("data.truths.quiet.sigma");
  expect(() => specWith({ s: [1] }, { truths })).toThrow("truth or truths, not both");
  expect(specWith({ generator: [1] }).variables).toEqual(["generator"]);
});
