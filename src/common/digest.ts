import { createHash } from "node:crypto";

/** 128 bits, in hexadecimal, that stand for JSON values and the bytes of typed arrays. */
export function digest(...parts: unknown[]): string {
  const hash = createHash("sha256");
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) {
      hash.update(`${part.byteLength}:`).update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    } else {
      hash.update(`${JSON.stringify(part)}\n`);
    }
  }
  return hash.digest("hex").slice(0, 32);
}
