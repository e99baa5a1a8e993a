import type { Line, Operand, Routine } from "./program.js";
import type { Real } from "./real.js";

/**
 * The lines that work out some values and write them to cells, all as if at once. What is asked for twice is done once.
 *
 * @param places where the values are that need no working out
 */
export function linesFor(writes: readonly (readonly [cell: number, value: Real])[], places: Places): Routine {
  const lines: { -readonly [Key in keyof Line]: Line[Key] }[] = [];
  const [results, byText] = [new Map<Real, Operand>(), new Map<string, Operand>()];
  const operandFor = (value: Real): Operand =>
    value.constant === undefined
      ? (places.get(value) ?? (results.get(value) as Operand))
      : { from: "constant", at: value.constant };
  const add = (operator: Line["operator"], operands: Operand[]): Operand => ({
    from: "line",
    at: lines.push({ operator, operands }) - 1,
  });

  for (const value of needed(writes, places)) {
    if (!value.operator) throw new Error("a program uses a number that is not among its inputs");
    const operands = value.operands.map(operandFor);
    const names = operands.map(({ from, at }) => from + at);
    const text = value.operator + (value.operator === "add" || value.operator === "multiply" ? names.sort() : names);
    const result = byText.get(text) ?? add(value.operator, operands);
    byText.set(text, result);
    results.set(value, result);
  }

  // A result is written where it is made, unless the cell's old value is still to be read.
  const sources = writes
    .map(([, value]) => operandFor(value))
    .map((one) => (one.from === "cell" ? add("copy", [one]) : one));
  const lastRead: number[] = [];
  for (const [i, { operands }] of lines.entries())
    for (const { from, at } of operands) if (from === "cell") lastRead[at] = i;
  for (const [i, [cell]] of writes.entries()) {
    const { from, at } = sources[i];
    const isFree = from === "line" && lines[at].cell === undefined && at >= (lastRead[cell] ?? 0);
    lines[isFree ? at : add("copy", [sources[i]]).at].cell = cell;
  }
  return lines;
}

type Places = ReadonlyMap<Real, Operand>;

/** In the order in which they were recorded. */
function needed(writes: readonly (readonly [number, Real])[], places: Places): Real[] {
  const found = new Set<Real>();
  for (const pending = writes.map(([, value]) => value); pending.length > 0; ) {
    const value = pending.pop() as Real;
    if (found.has(value) || places.has(value) || value.constant !== undefined) continue;
    found.add(value);
    pending.push(...value.operands);
  }
  return [...found].sort((a, b) => a.order - b.order);
}
