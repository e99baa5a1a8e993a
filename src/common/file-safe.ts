/** Users' text as part of a file's name: letters and digits only, so that it can be no path, flag or command. */
export function fileSafe(text: string, length = 24): string {
  const safe = text.replace(/[^\p{L}\p{N}_.+-]+/gu, "_").replace(/^[.+-]+|\.+$/g, "_");
  return [...safe].slice(0, length).join("") || "_";
}
