import type { Study } from "../study/study.js";
import { short } from "./format.js";

/** The sweep variables worth showing. One that changes in step with an earlier one would only repeat it. */
export function axesOf({ variables, conditions }: Study): number[] {
  const distinct = (...axes: number[]): number =>
    new Set(conditions.map(({ values }) => JSON.stringify(axes.map((v) => values[v])))).size;
  const sizes = variables.map((_, v) => distinct(v));
  const repeats = (v: number, earlier: number): boolean =>
    sizes[v] === sizes[earlier] && distinct(v, earlier) === sizes[v];
  return [...variables.keys()].filter((v) => !variables.slice(0, v).some((_, earlier) => repeats(v, earlier)));
}

/** Such as `p = 0.1, N = 400`. */
export function conditionLabel({ variables }: Study, axes: readonly number[], values: readonly string[]): string {
  return axes.map((v) => `${variables[v]} = ${values[v]}`).join(", ");
}

export function isNumeric(values: readonly string[]): boolean {
  return values.every((value) => value.trim() !== "" && Number.isFinite(Number(value)));
}

/** A variable's distinct values, ascending where they are numbers. */
export function inOrder(values: readonly string[]): string[] {
  const distinct = [...new Set(values)];
  return isNumeric(distinct) ? distinct.sort((a, b) => Number(a) - Number(b)) : distinct;
}

/** [conditions][variables] As people read them. A grid's long decimals keep only the digits that tell them apart. */
export function shownValues({ variables, conditions }: Study): string[][] {
  const shortened = variables.map((_, v) => {
    const all = inOrder(conditions.map(({ values }) => values[v]));
    const rounded = (value: string, digits: number): string =>
      /^-?\d*\.\d{6,}(e.*)?$/.test(value) && isNumeric([value]) ? short(Number(value), digits) : value;
    const digits = [3, 4, 6, 9].find((n) => new Set(all.map((value) => rounded(value, n))).size === all.length);
    return (value: string): string => (digits ? rounded(value, digits) : value);
  });
  return conditions.map(({ values }) => values.map((value, v) => shortened[v](value)));
}
