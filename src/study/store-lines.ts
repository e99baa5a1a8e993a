// The lines of the files in a folder's `store/`, as docs/cluster.md describes them. Node and the page both write them.

import type { Dataset } from "../data/dataset.js";

export const RECORDS = "store/runs";
/** Where the parts of a record's line begin. */
export const SUM_AT = '{"sum":"'.length;
export const RECORD_AT = SUM_AT + 32 + '","run":'.length;

/** @param sum the digest of the bytes of `json` */
export function recordLine(json: string, sum: string): string {
  return `{"sum":"${sum}","run":${json}}\n`;
}

/** @param digest that of the datasets' source */
export function datasetsFile(digest: string): string {
  return `store/data/${digest}.jsonl.gz`;
}

/** Numbers are little-endian doubles in base 64: exact, and far quicker than decimal. Each host has its own coder. */
export function* datasetLines(
  datasets: readonly Dataset[],
  toBase64: (bytes: Uint8Array) => string,
): Generator<string> {
  const pack = (values: Float64Array): string =>
    toBase64(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  for (const { increments, lengths, tracks, firstFrames, origins, incrementsY, originsY, spans } of datasets) {
    const numbers = { increments: pack(increments), firstFrames: pack(firstFrames), origins: pack(origins) };
    const plane = incrementsY && originsY && { incrementsY: pack(incrementsY), originsY: pack(originsY) };
    yield `${JSON.stringify({ lengths: [...lengths], tracks, ...numbers, ...plane, spans: spans && [...spans] })}\n`;
  }
}

export function parseDataset(line: string, fromBase64: (text: string) => Uint8Array): Dataset {
  const unpack = (text: string): Float64Array => new Float64Array(Uint8Array.from(fromBase64(text)).buffer);
  const { lengths, tracks, increments, firstFrames, origins, incrementsY, originsY, spans } = JSON.parse(line);
  const numbers = { increments: unpack(increments), firstFrames: unpack(firstFrames), origins: unpack(origins) };
  const plane = incrementsY && { incrementsY: unpack(incrementsY), originsY: unpack(originsY) };
  const gaps = spans && { spans: Int32Array.from(spans) };
  return { lengths: Int32Array.from(lengths), tracks, ...numbers, ...plane, ...gaps };
}
