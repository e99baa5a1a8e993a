// A store in memory as the folder that the command would have written.

import { zipSync } from "fflate";
import { csvBlob } from "../../common/csv.js";
import { digest } from "../../common/digest.js";
import { fileSafe } from "../../common/file-safe.js";
import { VERSION } from "../../common/package-info.js";
import type { MemoryStore } from "../../study/memory-store.js";
import { datasetLines, datasetsFile, RECORDS, recordLine } from "../../study/store-lines.js";
import { commandLine, OUT, type Work } from "../work.js";

/** One folder, with the results, all that they were made from, and the command that makes them. */
export async function zipOf(work: Work, store: MemoryStore): Promise<Blob> {
  const commands = [
    `# In this folder, with vjump ${VERSION}, this command does what the page did.`,
    `# It reuses the fits in ${OUT}, unless the browser rounded the data otherwise. The Monte Carlo error then differs.`,
    commandLine(work),
    "# This one writes the tables and the report again, without fitting.",
    `vjump report ${OUT}\n`,
  ];
  const files = new Map(work.inputs).set("command.txt", new Blob([commands.join("\n")]));
  for await (const [name, blob] of folderOf(store)) files.set(`${OUT}/${name}`, blob);
  const entries: Record<string, Uint8Array> = {};
  for (const [path, blob] of files)
    entries[`${fileSafe(work.name, 60)}/${path}`] = new Uint8Array(await blob.arrayBuffer());
  return new Blob([zipSync(entries, { level: 1 })], { type: "application/zip" });
}

async function* folderOf(store: MemoryStore): AsyncGenerator<[name: string, contents: Blob]> {
  for (const name of store.files.keys()) yield [name, await fileOf(store, name)];
  for (const [source, datasets] of store.measured)
    yield [datasetsFile(source), await gzipped(new Blob([...datasetLines(datasets, toBase64)]))];
  const encoder = new TextEncoder();
  const lines = Array.from(store.entries.values(), ({ json }) => recordLine(json, digest(encoder.encode(json))));
  yield [`${RECORDS}/page.jsonl`, new Blob(lines)];
}

export async function fileOf(store: MemoryStore, name: string): Promise<Blob> {
  const text = store.text(name);
  const blob = text === undefined ? await csvBlob(store.rows(name)) : new Blob([text]);
  return name.endsWith(".gz") ? gzipped(blob) : blob;
}

function gzipped(blob: Blob): Promise<Blob> {
  return new Response(blob.stream().pipeThrough(new CompressionStream("gzip"))).blob();
}

function toBase64(bytes: Uint8Array): string {
  let binary = "";
  // A call takes only so many arguments.
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}
