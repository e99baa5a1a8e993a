import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

const encoder = new TextEncoder();
/** Most parts are short, and a new array for each would cost more than its hashing. */
const scratch = new Uint8Array(4096);

interface Sha256 {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** 128 bits, in hexadecimal, that stand for JSON values and the bytes of typed arrays. */
export function digest(...parts: unknown[]): string {
  return digestBy(sha256.create(), parts);
}

/** The same by another SHA-256. Node's own is ten times as fast on many megabytes. */
export function digestBy(hash: Sha256, parts: readonly unknown[]): string {
  let text = "";
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) {
      hash.update(utf8(`${text}${part.byteLength}:`));
      hash.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
      text = "";
    } else text += `${JSON.stringify(part)}\n`;
  }
  hash.update(utf8(text));
  return bytesToHex(hash.digest().subarray(0, 16));
}

function utf8(text: string): Uint8Array {
  if (3 * text.length > scratch.length) return encoder.encode(text);
  return scratch.subarray(0, encoder.encodeInto(text, scratch).written);
}
