import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../src/common/errors.js";
import { estimated } from "../../src/model/model.js";
import { jsonSchema } from "../../src/spec/json-schema.js";
import { loadSpec, parseSpec } from "../../src/spec/load.js";
import { runsOf } from "../../src/store/study.js";
import { folderWith } from "../support/command.js";
import { STUDY } from "../support/specs.js";

const read = (text, ...set) => parseSpec(text, { origin: "study.yaml", set });

describe("a spec", () => {
  it("has the defaults of the manual", () => {
    const { name, criteria, conditions } = read(STUDY.replace(/optimize.*\nmcmc.*\n/, ""));
    expect({ name, criteria }).toEqual({ name: "study", criteria: ["AIC", "BIC"] });
    expect(conditions[0].source.tracks).toBe(1);
    expect(conditions[0].fitting).toMatchObject({
      seed: 1,
      likelihood: "track",
      switches: 1,
      starts: "auto",
      mcmc: { chains: 4, burnin: 10_000, updates: 10, samples: 10_000, scale: 1, start: "mle", extend: 3 },
    });
  });

  it("keeps names as they were written, and in their order", () => {
    const { models } = read(
      STUDY.replace("optimize", "  10: { extends: 00 }\n  1e3: { extends: 10 }\n  2: { extends: 1e3 }\noptimize"),
    ).conditions[0].fitting;
    expect(models.map(({ name }) => name)).toEqual(["EE", "00", "10", "1e3", "2"]);
    const names = "v_forward v_backward rate_forward rate_backward rate_pause p_pause_forward sigma";
    expect(estimated(models[4]).map(({ name }) => name)).toEqual(names.split(" "));
  });

  it("sweeps every combination, or a list, and any value", () => {
    const grid = read(STUDY, "sweep.kind=[track, marginal]", "likelihood=$kind");
    expect(grid.conditions.map(({ values, fitting }) => [...values, fitting.likelihood].join())).toEqual([
      "0,track,track",
      "0,marginal,marginal",
      "0.2,track,track",
      "0.2,marginal,marginal",
    ]);
    const list = read(STUDY, "sweep=[{ p: 0, size: 10 }, { size: 20, p: 0.1 }]", "data.increments=$size");
    expect(list.conditions.map(({ values, source }) => [...values, source.increments])).toEqual([
      ["0", "10", 10],
      ["0.1", "20", 20],
    ]);
  });

  it("gives the same datasets to conditions that differ only in how they are fitted", () => {
    const runs = [...runsOf(read(STUDY, "sweep.kind=[track, marginal]", "likelihood=$kind", "data.datasets=1"))];
    expect(new Set(runs.map(({ address }) => address)).size).toBe(2);
    expect(runs[0].address).toBe(runs[1].address);
    expect(new Set(runs.map(({ key }) => key)).size).toBe(4);
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${STUDY}`)],
    ["UTF-16", Buffer.from(`\ufeff${STUDY}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${STUDY}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(`# in µm\n${STUDY}`, "latin1")],
    ["Windows line ends", STUDY.replaceAll("\n", "\r\n")],
    ["old Mac line ends", STUDY.replaceAll("\n", "\r")],
    ["empty rows", STUDY.replaceAll("\n", "\n \n")],
    ["keys out of order", `${STUDY.replace("dt: 0.3\n", "")}dt: 0.3`],
    ["JSON", JSON.stringify(parse(STUDY, { stringKeys: true }))],
  ])("reads the same with %s", (_, bytes) => {
    expect(loadSpec(join(folderWith({ "study.yaml": bytes }), "study.yaml")).conditions).toEqual(
      read(STUDY).conditions,
    );
  });

  it("fits its own JSON Schema, which catches a misspelling", () => {
    const validate = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(jsonSchema())));
    expect(validate(parse(STUDY)), JSON.stringify(validate.errors)).toBe(true);
    expect(validate(parse(STUDY.replace("velocity: 0", "velocty: 0")))).toBe(false);
    expect(validate(parse(STUDY.replace("dt: 0.3", "dt: 0")))).toBe(false);
  });
});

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

  it("is all that a damaged spec can give", () => {
    const junk = [
      "",
      "\n",
      ":",
      "[",
      "]",
      "{",
      "}",
      ",",
      "$",
      "$p",
      "&a ",
      "*a",
      "- ",
      "? ",
      "!!set ",
      "~",
      "1e400",
      "-1",
      "rest",
      "fit",
      "__proto__",
      "constructor",
      "\0",
      '"',
      "<<",
    ];
    const edit = fc.tuple(fc.nat(STUDY.length), fc.nat(12), fc.constantFrom(...junk));
    let refused = 0;
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (sofar, [at, length, insert]) => sofar.slice(0, at) + insert + sofar.slice(at + length),
        STUDY,
      );
      try {
        read(text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^study.yaml:\d+: /);
        refused++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
    expect(refused).toBeGreaterThan(750);
  });

  it("is all that a wrong value anywhere can give", () => {
    const paths = (value, path) =>
      typeof value === "object"
        ? Object.entries(value).flatMap(([key, child]) => [[...path, key], ...paths(child, [...path, key])])
        : [];
    const wrong = [
      "~",
      "[]",
      "{}",
      "[[1]]",
      "-1",
      "0",
      "1e300",
      "x",
      "rest",
      "fit",
      "true",
      "$p",
      "{ constructor: 1 }",
    ];
    const outcomes = paths(parse(STUDY, { stringKeys: true }), []).flatMap((path) =>
      wrong.map((value) => {
        try {
          return read(STUDY, `${path.join(".")}=${value}`) && "read";
        } catch (error) {
          return error instanceof InputError ? "refused" : `${path}=${value}: ${error}`;
        }
      }),
    );
    expect([...new Set(outcomes)].sort()).toEqual(["read", "refused"]);
  });
});
