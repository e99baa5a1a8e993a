import { printable } from "../common/words.js";

/** A setting under both of its names, since the reader does not know whether a flag or a spec called it. */
export function setting(key: string, example?: string): string {
  return `--${key}${example ? ` ${example}` : ""} / data.${key}`;
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 12).map(quoted).join(", ") + (names.length > 12 ? ", …" : "");
}
