import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../src/common/errors.js";
import { parseSpec } from "../../src/spec/load.js";
import { STUDY } from "../support/specs.js";

const read = (text, ...set) => parseSpec(text, { origin: "study.yaml", set });

describe("an error that names the place", () => {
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
