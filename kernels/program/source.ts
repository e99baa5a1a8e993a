// A routine as JavaScript, in the part of that language which GPU.js also reads.

import type { Line, Operand, Routine } from "./program.js";

const EXPRESSIONS: Record<Line["operator"], (a: string, b: string, c: string) => string> = {
  copy: (a) => a,
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  min: (a, b) => `Math.min(${a}, ${b})`,
  max: (a, b) => `Math.max(${a}, ${b})`,
  sqrt: (a) => `Math.sqrt(${a})`,
  floor: (a) => `Math.floor(${a})`,
  exp2: (a) => `Math.exp(${Math.LN2} * ${a})`,
  log2: (a) => `${Math.LOG2E} * Math.log(${a})`,
  ifPositive: (a, b, c) => `${a} > 0 ? ${b} : ${c}`,
};

/** How the source names a cell, and a number of the tape's row. */
export type Names = Readonly<Record<"cell" | "row", (at: number) => string>>;

export function sourceOf(routine: Routine, names: Names): string {
  const nameOf = ({ from, at }: Operand): string =>
    from === "line" ? `v${at}` : from === "constant" ? `(${at})` : names[from](at);
  const statement = ({ operator, operands, cell }: Line, i: number): string => {
    const [a, b, c] = operands.map(nameOf);
    return `const v${i} = ${EXPRESSIONS[operator](a, b, c)};${cell === undefined ? "" : ` ${names.cell(cell)} = v${i};`}`;
  };
  return routine.map(statement).join("\n");
}
