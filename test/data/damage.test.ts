import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { readSampleSheet } from "../../src/data/experiment/sample-sheet.js";
import { AXES } from "../../src/data/options.js";
import { disk } from "../../src/node/input/disk.js";
import { CASES, folderWith, read, SAMPLES } from "./helpers.js";

const DEBRIS = [...'",;\t\n\r .-<>/&{[\0', "", "9", "NaN", "1e308", "x", "None", "__proto__", "\ufeff", "<!--"];

/** Replaces up to `length` bytes, somewhere, with debris or with any bytes. */
const edit = fc.record({
  where: fc.nat(9999),
  length: fc.oneof(fc.nat(3), fc.nat(200)),
  insert: fc.oneof(
    fc.constantFrom(...DEBRIS).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  ),
});

const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

function damaged(whole: Uint8Array, changes: { where: number; length: number; insert: Uint8Array }[]): Buffer {
  let bytes = Buffer.from(whole);
  for (const { where, length, insert } of changes) {
    const at = Math.floor((where / 10_000) * bytes.length);
    bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);
  }
  return bytes;
}

function allowInputError(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}

/** `FUZZ=50 npx vitest run damage` tries fifty times as many. */
const runs = (count: number) => ({ seed: 1, numRuns: count * Number(process.env.FUZZ ?? 1) });

const FILES = [SAMPLES, CASES]
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  .filter((path) => !/batch$|expected/.test(path));

test.each(FILES.map((path) => [basename(path), path]))(
  "damaged %s gives a sound dataset or an InputError",
  async (name, path) => {
    const values = /bare|indexed/.test(name) ? "increments" : undefined;
    const columns = /two-part/.test(name) ? { track: "PairID+SisterID" } : undefined;
    const property = fc.asyncProperty(
      edits,
      fc.constantFrom(undefined, undefined, undefined, ...AXES),
      fc.constantFrom(undefined, [3, 4] as const),
      async (changes, axis, origin) => {
        const result = await read(damaged(readFileSync(path), changes), { values, columns, axis, origin }).catch(
          allowInputError,
        );
        if (!result) return;
        const { increments, lengths, firstFrames, origins } = result;
        expect([...increments, ...origins].every(Number.isFinite) && firstFrames.every(Number.isInteger)).toBe(true);
        expect(Math.min(...lengths)).toBeGreaterThan(0);
        expect(lengths.reduce((a, b) => a + b)).toBe(increments.length);
      },
    );
    await fc.assert(property, runs(15));
  },
);

test("a damaged sample sheet gives sound rows or an InputError", async () => {
  const sheet = Buffer.from("file,group,dt,scale,origin_x,origin_y\na.csv,wt,0.2,1,3,4\nb.csv,ko,0.5,0.1,5,6\n");
  const property = fc.asyncProperty(edits, async (changes) => {
    const folder = folderWith({ "a.csv": "", "b.csv": "", "sheet.csv": damaged(sheet, changes) });
    const result = await readSampleSheet(await disk.named("sheet.csv", folder, "analyse"), disk, {}).catch(
      allowInputError,
    );
    for (const { file, group, dt = 1, scale = 1 } of result?.samples ?? []) {
      expect([/[ab]\.csv$/.test(file), group !== "", dt > 0, scale > 0]).toEqual([true, true, true, true]);
    }
  });
  await fc.assert(property, runs(50));
});
