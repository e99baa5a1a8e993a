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

/** a, b and c */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** a, b, c and 7 more */
export function someOf(names: readonly string[]): string {
  return listed(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names);
}

/** Text from a file, made short and safe for a terminal. */
export function printable(text: string): string {
  return withoutControls(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}
