// A routine as JavaScript, in the part of that language which GPU.js also reads.

import type { Line, Operand, Routine } from "./program.js";

const EXPRESSIONS: Record<Exclude<Line["operator"], keyof Dialect>, (a: string, b: string, c: string) => string> = {
  copy: (a) => a,
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  min: (a, b) => `Math.min(${a}, ${b})`,
  max: (a, b) => `Math.max(${a}, ${b})`,
  sqrt: (a) => `Math.sqrt(${a})`,
  floor: (a) => `Math.floor(${a})`,
  ifPositive: (a, b, c) => `${a} > 0 ? ${b} : ${c}`,
};

/** How the source names a cell and a number of the tape's row, and how it takes powers and logarithms. */
export type Dialect = Readonly<
  Record<"cell" | "row", (at: number) => string> & Record<"exp2" | "log2", (a: string) => string>
>;

export function sourceOf(routine: Routine, dialect: Dialect): string {
  const expressions = { ...EXPRESSIONS, ...dialect };
  const nameOf = ({ from, at }: Operand): string =>
    from === "line" ? `v${at}` : from === "constant" ? `(${at})` : dialect[from](at);
  const statement = ({ operator, operands, cell }: Line, i: number): string => {
    const [a, b, c] = operands.map(nameOf);
    return `const v${i} = ${expressions[operator](a, b, c)};${cell === undefined ? "" : ` ${dialect.cell(cell)} = v${i};`}`;
  };
  return routine.map(statement).join("\n");
}
