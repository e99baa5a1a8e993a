import { expect, it } from "vitest";
import { exp2, log2, SCRATCH, TABLES } from "../../../kernels/program/elementary.js";
import { Random } from "../../../src/model/random.js";

const compiled = (expression) =>
  new Function(...Object.keys(TABLES), `return (x) => { ${SCRATCH} return ${expression("x")}; };`)(
    ...Object.values(TABLES),
  );
const random = new Random("elementary");
const powers = [1e-9, 1, 40, 999].flatMap((reach) => Array.from({ length: 5000 }, () => random.between(-reach, reach)));

it("gives powers of two to the last digits, and whole ones exactly", () => {
  const power = compiled(exp2);
  expect(Math.max(...powers.map((x) => Math.abs(power(x) / 2 ** x - 1)))).toBeLessThan(7e-16);
  expect([0, -500, 3, Number.NaN].map(power)).toEqual([1, 2 ** -500, 8, Number.NaN]);
});

it("gives logarithms to the last digits, and the library's at the ends of the range", () => {
  const log = compiled(log2);
  const errorAt = (x) => Math.abs(log(x) - Math.log2(x)) / Math.max(1, Math.abs(Math.log2(x)));
  expect(Math.max(...powers.map((x) => errorAt(2 ** x)))).toBeLessThan(5e-16);
  const ends = [1, 0.25, 0, -1, 5e-324, 1.7e308, Infinity, Number.NaN];
  expect(ends.map(log)).toEqual(ends.map(Math.log2));
});
