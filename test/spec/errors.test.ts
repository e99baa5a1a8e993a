import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { parseSpec } from "../../src/spec/load.js";
import { STUDY } from "../support/specs.js";

const read = (text, ...set) => parseSpec(text, { origin: "study.yaml", set });

describe("bad input names the file, the line and the cause", () => {
  const SPLIT =
    "  two: { states: { a: { velocity: 1, rate: 1, to: { b: 1 } }, b: { velocity: 2, rate: 1, to: { a: 1 } }, c: { velocity: 3, rate: 1, to: { d: 1 } }, d: { velocity: 4, rate: 1, to: { c: 1 } } }, sigma: 1 }\noptimize";
  it.each([
    ["increments: 150", "incremnts: 150", 6, 'no key "incremnts" here. Did you mean "increments"?'],
    ["dt: 0.3", "DT: 0.3", 1, 'Did you mean "dt"?'],
    ["backward: fit, pause:", "backward: fit, pauze:", 16, 'no state is named "pauze". Did you mean "pause"?'],
    ["forward: 0.7", "forward: 1.7", 11, "a probability lies between 0 and 1"],
    ["forward: 0.7, backward: rest", "forward: 0.7, backward: 0.6", 11, "sum to 1.3, which is above 1"],
    ["forward: 0.7, backward: rest", "forward: 0.7, backward: 0.2", 11, "sum to 0.9, not 1"],
    ["forward: fit, backward: rest", "forward: fit, backward: fit", 18, "needs another that is rest"],
    ["forward: fit, backward: rest", "forward: rest, backward: rest", 18, "only one probability of a row can be rest"],
    ["forward: fit, backward: rest", "pause: 0.1, backward: rest", 18, "cannot switch to itself"],
    ["dt: 0.3", "dt: 0", 1, 'expected a number above 0, but found "0"'],
    ["dt: 0.3", "dt: 0,3", 1, "Write a decimal point"],
    ["rate: 0.5", "rate: 0,5", 10, "write a decimal point"],
    ["[0, 0.2]", "[0, 0,2]", 3, "is 0,2 one number or two?"],
    ["dt: 0.3", 'dt: "0.3"', 1, "Quotes make a number text"],
    ["dt: 0.3", "dt:\u00a00.3", 1, "no-break space"],
    ["dt: 0.3", "dt: .inf", 1, "expected a number above 0"],
    ["dt: 0.3", "dt: 0.3\ndt: 1", 2, '"dt" is given twice'],
    ["dt: 0.3", "My study\ndt: 0.3", 1, "not valid YAML"],
    ["  datasets", "\tdatasets", 5, "Tabs are not allowed"],
    ["extends: EE", "extends: 00", 20, "cycle: 00 → 00"],
    ["extends: EE", "extends: EF", 20, 'Did you mean "EE"?'],
    ["backward: $p", "backward: $q", 9, '$q is no sweep variable. Did you mean "p"?'],
    ["backward: $p", "backwad: $p", 9, 'no state is named "backwad"'],
    ["dt: 0.3", "dt: 0.3\nsead: $p", 2, 'no key "sead" here'],
    ["  p: [", "  model: [", 3, "a column of the results"],
    ["[0, 0.2]", "[0, 0]", 2, "comes twice"],
    ["optimize", SPLIT, 21, "no single stationary distribution"],
    ["p_forward_backward: 0", "v_pause: 0", 20, "v_pause is not estimated"],
    ["p_forward_backward: 0", "sigma: 200", 20, "outside the prior of sigma"],
    ["[0, 4000]", "[4000, 0]", 16, "low below high"],
    ["velocity: 0, rate: fit", "velocity: 0, rate: [0, 1]", 18, "a rate must be above 0"],
    ["velocity: 0, rate: fit", "velocity: 0, rate: fit, diffusion: fit", 18, "Set switches: all"],
    ["sigma: 50", "sigma: fit", 12, "sigma has none"],
    ["sigma: [0, 100]", "sigma: 0", 19, "sigma must be above 0"],
    ["sigma: [0, 100]", "sigma: 9\n    order: [v_forward, v_backward]", 20, "leave no room"],
    ["  datasets: 3", "  files: [a.csv]", 6, "cannot go with data.files"],
    ["extend: 0", "start: best", 22, "expected one of mle, prior, truth"],
  ])("%s → %j", (from, to, line, cause) => {
    expect(STUDY).toContain(from);
    const attempt = () => read(STUDY.replace(from, () => to));
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(new RegExp(`^study.yaml:${line}: `));
    expect(attempt).toThrow(cause);
  });

  it("blames a --set for what it brought", () => {
    expect(() => read(STUDY, "mcmc.chain=2")).toThrow(/^--set mcmc.chain=2: mcmc.chain: .*"chains"/);
    expect(() => read(STUDY, "dt")).toThrow("expected key.path=value");
  });
});
