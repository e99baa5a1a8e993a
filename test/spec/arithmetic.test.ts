import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { calculate } from "../../src/spec/arithmetic.js";
import { Cursor, numberNode } from "../../src/spec/node.js";

const VARIABLES = new Map(Object.entries({ a: 3, b: -0.5 }).map(([name, value]) => [name, numberNode(value, "")]));
const read = (text) => calculate(text, VARIABLES, new Cursor(undefined));
const RUNS = { seed: 20, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };

/** JavaScript has the same grammar for these signs, once none can be read as `--`, `**` or a comment. */
const byJavaScript = (text) =>
  new Function("$a", "$b", `"use strict"; return (${text.replace(/(?<![\d.]e)[-+]|[*/]/gi, " $& ")})`)(3, -0.5);

function expectSame(value, text) {
  const wanted = byJavaScript(text);
  expect(Math.abs(value - wanted), text).toBeLessThanOrEqual(1e-13 * Math.abs(wanted));
}

it("gives any sum the value that JavaScript does", () => {
  const { sum } = fc.letrec((tie) => ({
    sum: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("$a", "$b", "2", "7", "0.3", ".5", "4.", "1e3", "2.5E-2"),
      fc.tuple(tie("sum"), fc.constantFrom(" + ", " - ", "*", " / ", "+"), tie("sum")).map((parts) => parts.join("")),
      tie("sum").map((inner) => `(${inner})`),
      tie("sum").map((inner) => `-${inner}`),
    ),
  }));
  const property = fc.property(sum, (text) => {
    try {
      expectSame(read(text), text);
    } catch (error) {
      if (!/divides by zero/.test(error.message)) throw error;
    }
  });
  fc.assert(property, RUNS);
});

it("refuses any other text, and does not misread what it takes", () => {
  const piece = fc.constantFrom(..."0129.e+-*/() $ab,_x^%\n−", "$a", "$b", "1e308", "1e-308", "9007199254740993");
  let taken = 0;
  const property = fc.property(fc.string({ unit: piece, maxLength: 8 }), (text) => {
    let value = Number.NaN;
    try {
      value = read(text);
    } catch (error) {
      return error instanceof InputError;
    }
    expectSame(value, text);
    taken++;
    return Number.isFinite(value);
  });
  fc.assert(property, RUNS);
  expect(taken).toBeGreaterThan(50);
});

it.each([
  ["1 / (3 - $a)", "divides by zero"],
  ["1 / (1 / 0)", "divides by zero"],
  ["1e308 * 10 / 100", "too large"],
  ["1e308 + 1e308 - 1e308", "too large"],
  ["1e-400 * 2", "too small"],
  ["1000-2000", "may be a range"],
  ["2024-01-05", "needs a number"],
  ["2 $a", "needs an operator"],
  ["2 ** 3", "needs a number"],
  ["$a * 1,5", "needs an operator"],
  ["process.exit(1)", "needs a number"],
  ["$constructor + 1", "no sweep variable"],
  ["(".repeat(299), "needs a number at its end"],
  [`${"(".repeat(1e5)}1${")".repeat(1e5)}`, "the limit on arithmetic"],
])("refuses case %#", (text, message) => expect(() => read(text)).toThrow(message));
