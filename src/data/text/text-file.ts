import { InputError, messageOf } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import type { ByteSource } from "../files.js";
import { NoIncrements } from "../no-increments.js";
import { createDecoder, type Decoder } from "./encodings.js";

/** A file that is known to be within the size limit, and can be read any number of times. */
export interface TextFile {
  readonly place: string;
  /** Once unpacked. */
  readonly bytes: number;
  /** What its first characters suggest. */
  readonly syntax: "xml" | "json" | "mdf" | "table";
  /** The text in pieces of a few tens of kilobytes, cut anywhere. */
  text(): AsyncGenerator<string>;
}

export const PIECE_BYTES = 1 << 16;

const OPENINGS = [
  ["xml", /^<(\?xml|!--|!DOCTYPE|Tracks\b|TrackMate\b|root\b|html\b)/i],
  ["json", /^\{\s*"/],
  ["mdf", /^MTrackJ\s+\S+\s+Data\s+File/i],
] as const;

export async function openText(file: ByteSource, encoding?: string): Promise<TextFile> {
  const { place } = file;
  const isPacked = await startsWith(file, "\x1f\x8b");
  let bytes = file.size;
  if (isPacked && bytes <= LIMITS.dataFileBytes) {
    // A gzip trailer holds only its last member's size, modulo 4 GB, so the size is found by unpacking.
    bytes = 0;
    for await (const piece of piecesOf(file, 1 << 20, isPacked)) {
      bytes += piece.length;
      if (bytes > LIMITS.dataFileBytes) break;
    }
  }
  if (bytes > LIMITS.dataFileBytes) {
    const limit = `${LIMITS.dataFileBytes / 1e9} GB (${grouped(LIMITS.dataFileBytes)} bytes)`;
    throw new InputError(place, `the file is past the limit of ${limit} for a data file, unpacked. Split it.`);
  }

  async function* text(): AsyncGenerator<string> {
    let decode: Decoder | undefined;
    for await (const piece of piecesOf(file, PIECE_BYTES, isPacked)) {
      decode ??= createDecoder(piece, place, encoding);
      yield decode(piece, false);
    }
    if (decode) yield decode(new Uint8Array(), true);
  }

  for await (const piece of text()) {
    const start = piece.trimStart();
    if (!start) continue;
    return { place, bytes, text, syntax: OPENINGS.find(([, opening]) => opening.test(start))?.[0] ?? "table" };
  }
  throw new NoIncrements(place, "the file is empty.");
}

/** @param magic one character for each byte */
export async function startsWith(file: ByteSource, magic: string): Promise<boolean> {
  for await (const head of piecesOf(file, magic.length)) return [...magic].every((c, i) => c.charCodeAt(0) === head[i]);
  return false;
}

/** A file's bytes, where a failure to read them is the user's to mend. */
export async function* piecesOf(file: ByteSource, pieceBytes: number, isPacked = false): AsyncGenerator<Uint8Array> {
  try {
    yield* isPacked ? file.gunzipped(pieceBytes) : file.stored(pieceBytes);
  } catch (error) {
    const cause = isPacked ? "the gzip data are damaged or cut short" : "the file cannot be read";
    throw new InputError(file.place, `${cause} (${messageOf(error)}).`);
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
