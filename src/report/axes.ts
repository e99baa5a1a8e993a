import type { Study } from "../study/study.js";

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
