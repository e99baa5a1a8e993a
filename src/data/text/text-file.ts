import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { codeOf, InputError, messageOf } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import { NoIncrements } from "../no-increments.js";
import { createDecoder, type Decoder } from "./encodings.js";

export interface DataFile {
  /** Absolute. */
  readonly path: string;
  /** The path as an error shows it. */
  readonly place: string;
  /** The file's name, with as many folders as tell it from the others. */
  readonly name: string;
}

/** A file that is known to be within the size limit, and can be read any number of times. */
export interface TextFile extends DataFile {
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

export async function openText(file: DataFile, encoding?: string): Promise<TextFile> {
  const { packed, bytes } = await measure(file).catch((error) => {
    throw unreadable(file, error);
  });

  async function* text(): AsyncGenerator<string> {
    let decode: Decoder | undefined;
    try {
      for await (const piece of unpacked(file.path, packed, PIECE_BYTES)) {
        decode ??= createDecoder(piece, file.place, encoding);
        yield decode(piece, false);
      }
    } catch (error) {
      throw unreadable(file, error);
    }
    if (decode) yield decode(new Uint8Array(), true);
  }

  for await (const piece of text()) {
    const start = piece.trimStart();
    if (!start) continue;
    return { ...file, bytes, text, syntax: OPENINGS.find(([, opening]) => opening.test(start))?.[0] ?? "table" };
  }
  throw new NoIncrements(file.place, "the file is empty.");
}

/** A gzip trailer holds only its last member's size, modulo 4 GB, so the size is found by unpacking. */
async function measure({ path, place }: DataFile): Promise<{ packed: boolean; bytes: number }> {
  const status = await stat(path);
  if (!status.isFile()) throw new InputError(place, "this is a pipe or a device. Save the data to a file first.");
  const handle = await open(path);
  const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
  const packed = buffer[0] === 0x1f && buffer[1] === 0x8b;

  let bytes = status.size;
  if (packed && bytes <= LIMITS.dataFileBytes) {
    bytes = 0;
    for await (const piece of unpacked(path, packed, 1 << 20)) {
      bytes += piece.length;
      if (bytes > LIMITS.dataFileBytes) break;
    }
  }
  if (bytes <= LIMITS.dataFileBytes) return { packed, bytes };
  const limit = `${LIMITS.dataFileBytes / 1e9} GB (${grouped(LIMITS.dataFileBytes)} bytes)`;
  throw new InputError(place, `the file is past the limit of ${limit} for a data file, unpacked. Split it.`);
}

function unpacked(path: string, packed: boolean, pieceBytes: number): AsyncIterable<Buffer> {
  const stored = createReadStream(path, { highWaterMark: pieceBytes });
  // An error in either stream reaches whoever iterates over the last.
  return packed ? pipeline(stored, createGunzip({ chunkSize: pieceBytes }), () => {}) : stored;
}

export function unreadable({ place }: DataFile, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = codeOf(error)?.startsWith("Z_") ? "the gzip data are damaged or cut short" : "the file cannot be read";
  return new InputError(place, `${cause} (${messageOf(error)}).`);
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
