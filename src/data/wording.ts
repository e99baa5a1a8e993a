/** A setting under both of its names, since the reader does not know whether a flag or a spec called it. */
export function setting(key: string, example?: string): string {
  return `--${key}${example ? ` ${example}` : ""} / data.${key}`;
}

/** Text from a file, made short and safe for a terminal. */
export function printable(text: string): string {
  return withoutControls(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 12).map(quoted).join(", ") + (names.length > 12 ? ", …" : "");
}
