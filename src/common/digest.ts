import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

const encoder = new TextEncoder();
/** Most parts are short, and a new array for each would cost more than its hashing. */
const scratch = new Uint8Array(4096);

/** 128 bits, in hexadecimal, that stand for JSON values and the bytes of typed arrays. */
export function digest(...parts: unknown[]): string {
  const hash = sha256.create();
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) {
      hash.update(utf8(`${part.byteLength}:`)).update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    } else {
      hash.update(utf8(`${JSON.stringify(part)}\n`));
    }
  }
  return bytesToHex(hash.digest().subarray(0, 16));
}

function utf8(text: string): Uint8Array {
  if (3 * text.length > scratch.length) return encoder.encode(text);
  return scratch.subarray(0, encoder.encodeInto(text, scratch).written);
}
