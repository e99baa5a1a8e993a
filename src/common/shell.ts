/** One word of a shell command, whatever it holds. Nothing is special within single quotes but the quote itself. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
