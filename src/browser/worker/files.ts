import { InputError, suggest } from "../../common/errors.js";
import type { ByteSource, Files } from "../../data/files.js";
import { naturalOrder } from "../../data/order.js";

/** The files that a page was given, by their paths. `used` gathers those that were asked for. */
export function filesOf(blobs: ReadonlyMap<string, Blob>, signal?: AbortSignal): Files & { used: Map<string, Blob> } {
  const used = new Map<string, Blob>();
  async function matching(written: string, _folder: string, place: string): Promise<ByteSource[]> {
    const path = written.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
    const pattern = patternOf(path);
    const found = [...blobs].filter(([one]) => (blobs.has(path) ? one === path : pattern.test(one)));
    if (found.length === 0) {
      const remedy = blobs.size > 1 ? suggest(path, [...blobs.keys()]) : "Drop it on the page.";
      throw new InputError(place, `the page has no file "${written}". ${remedy}`);
    }
    for (const [one, blob] of found) used.set(one, blob);
    return found.sort(([a], [b]) => naturalOrder(a, b)).map(([one, blob]) => sourceOf(one, blob, signal));
  }
  return { used, matching, named: async (...asked) => (await matching(...asked))[0] };
}

function patternOf(glob: string): RegExp {
  const wildcards: Record<string, string> = { "**/": "(?:.*/)?", "*": "[^/]*", "?": "[^/]" };
  return new RegExp(`^${glob.replace(/\*\*\/|\W/g, (sign) => wildcards[sign] ?? `\\${sign}`)}$`);
}

export function sourceOf(path: string, blob: Blob, signal?: AbortSignal): ByteSource {
  async function* stored(pieceBytes: number): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < blob.size; at += pieceBytes) {
      signal?.throwIfAborted();
      yield new Uint8Array(await blob.slice(at, at + pieceBytes).arrayBuffer());
    }
  }
  async function* gunzipped(): AsyncGenerator<Uint8Array> {
    const reader = blob.stream().pipeThrough(new DecompressionStream("gzip"), { signal }).getReader();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value;
  }
  return { path, identity: path, folder: ".", place: path, size: blob.size, stored, gunzipped };
}
