import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { AXES } from "../../src/data/options.js";
import { read, SAMPLES, sample } from "./helpers.js";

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

test.each(readdirSync(SAMPLES))("damaged %s gives a sound dataset or an InputError", async (name) => {
  const values = /bare|indexed/.test(name) ? "increments" : undefined;
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(undefined, undefined, undefined, ...AXES),
    async (edits, axis) => {
      let bytes = Buffer.from(sample(name));
      for (const { where, length, insert } of edits) {
        const at = Math.floor((where / 10_000) * bytes.length);
        bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);
      }
      const result = await read(bytes, { values, axis }).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
      });
      if (!result) return;
      const { increments, lengths, firstFrames, origins } = result;
      expect([...increments, ...origins].every(Number.isFinite) && firstFrames.every(Number.isInteger)).toBe(true);
      expect(Math.min(...lengths)).toBeGreaterThan(0);
      expect(lengths.reduce((a, b) => a + b)).toBe(increments.length);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
