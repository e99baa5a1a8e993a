/** Something that the user gave is wrong. The command line prints the message alone and exits 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** @param place where the fault is, such as `study.yaml:14` or `--workers` */
  constructor(place: string, cause: string) {
    super(`${place}: ${cause}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `ENOENT`-style code of a system error. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** The remedy for an unknown name, as a sentence: the nearest known name, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none.";
  const distances = known.map((other) => editDistance(name.slice(0, 64).toLowerCase(), other.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b));
  if (least <= Math.max(1, Math.ceil(name.length / 3))) return `Did you mean "${known[distances.indexOf(least)]}"?`;
  return `Choose from ${known.slice(0, 24).join(", ")}.`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}
