/** A file, with as much of its path as the browser tells. */
export type Given = readonly [path: string, blob: Blob];

/** The files that were dropped, and those within folders that were, but for hidden ones. */
export async function droppedFiles({ items }: DataTransfer): Promise<Given[]> {
  // The items are gone after the first `await`.
  const tops = Array.from(items, (item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  const found = tops.map(([entry, file]): Promise<Given[]> | Given[] =>
    entry?.isDirectory ? within(entry) : file ? [named(file)] : [],
  );
  return (await Promise.all(found)).flat();
}

/** A backslash would part folders once the download is unpacked on Windows. */
export function named(file: File, path = file.name): Given {
  return [path.replaceAll("\\", "_").trim(), file];
}

async function within(entry: FileSystemEntry): Promise<Given[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends));
    return [named(file, entry.fullPath.slice(1))];
  }
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Given[]];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (some.length === 0) return found;
    for (const child of some) found.push(...(await within(child)));
  }
}
