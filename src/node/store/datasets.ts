// A copy of the measured data, so that a report needs nothing but its folder.

import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { InputError, messageOf } from "../../common/errors.js";
import type { Dataset } from "../../data/dataset.js";
import type { Measured } from "../../study/study.js";
import { writeWhole } from "./files.js";

function nameOf(source: Measured): string {
  return join("store", "data", `${source.digest}.jsonl.gz`);
}

export async function keepDatasets(folder: string, source: Measured, datasets: readonly Dataset[]): Promise<void> {
  if (existsSync(join(folder, nameOf(source)))) return;
  function* lines(): Generator<string> {
    for (const { increments, lengths, tracks, firstFrames, origins, incrementsY, originsY, spans } of datasets) {
      const numbers = { increments: pack(increments), firstFrames: pack(firstFrames), origins: pack(origins) };
      const plane = incrementsY && originsY && { incrementsY: pack(incrementsY), originsY: pack(originsY) };
      yield `${JSON.stringify({ lengths: [...lengths], tracks, ...numbers, ...plane, spans: spans && [...spans] })}\n`;
    }
  }
  await writeWhole(folder, nameOf(source), (out) => pipeline(lines, createGzip({ level: 1 }), out));
}

export async function readKept(folder: string, source: Measured): Promise<Dataset[]> {
  const path = join(folder, nameOf(source));
  const datasets: Dataset[] = [];
  try {
    const text = createGunzip();
    createReadStream(path)
      .on("error", (error) => text.destroy(error))
      .pipe(text);
    for await (const line of createInterface({ input: text })) {
      const { lengths, tracks, increments, firstFrames, origins, incrementsY, originsY, spans } = JSON.parse(line);
      const numbers = { increments: unpack(increments), firstFrames: unpack(firstFrames), origins: unpack(origins) };
      const plane = incrementsY && { incrementsY: unpack(incrementsY), originsY: unpack(originsY) };
      const gaps = spans && { spans: Int32Array.from(spans) };
      datasets.push({ lengths: Int32Array.from(lengths), tracks, ...numbers, ...plane, ...gaps });
    }
  } catch (error) {
    throw new InputError(
      path,
      `the stored copy of the data cannot be read (${messageOf(error)}). Delete it, and run the study again.`,
    );
  }
  return datasets;
}

/** Little-endian doubles in base 64: exact, and far quicker than decimal. */
function pack(values: Float64Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64");
}

function unpack(text: string): Float64Array {
  return new Float64Array(Uint8Array.from(Buffer.from(text, "base64")).buffer);
}
