import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { digest } from "../../src/common/digest.js";

it("is Node's SHA-256 of the same bytes, for text of any length and for part of an array", () => {
  const property = fc.property(fc.string({ unit: "binary" }), fc.nat(400), fc.uint8Array(), (word, times, bytes) => {
    const [text, part] = [word.repeat(times), bytes.subarray(1)];
    const hash = createHash("sha256")
      .update(`${JSON.stringify([text, times])}\n${part.length}:`)
      .update(part);
    expect(digest([text, times], part)).toBe(hash.digest("hex").slice(0, 32));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
