/** A count as people write it: 1,600. */
export function grouped(count: number): string {
  return count.toLocaleString("en-US");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A few significant digits, and the unit if there is one. */
export function quantity(value: number, unit: string | null = null, digits = 6): string {
  return `${Number(value.toPrecision(digits))}${unit ? ` ${unit}` : ""}`;
}
