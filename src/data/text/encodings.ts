import { InputError } from "../../common/errors.js";

const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Files that are given by mistake, by their first bytes. */
const NOT_TEXT: readonly (readonly [start: string, what: string])[] = [
  ["PK\x03\x04", "a zip archive"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook in the old .xls format"],
  ["II*\0", "a TIFF image"],
  ["MM\0*", "a TIFF image"],
  ["\x89HDF", "an HDF5 file"],
];

const MAT_FILE =
  "this is a MATLAB .mat file, not a text file. With one entry for each spot in track, frame, x and y, this line of " +
  "MATLAB writes a table that vjump reads:\n" +
  "  writetable(table(track(:), frame(:), x(:), y(:), 'VariableNames', {'track', 'frame', 'x', 'y'}), 'tracks.csv')";

/** A whole file as text, with `\n` line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array, place: string, encoding?: string): string {
  return createDecoder(bytes, place, encoding)(bytes, true);
}

/** Takes a file's bytes in order, in pieces of any size, and gives their text with `\n` line ends. */
export type Decoder = (bytes: Uint8Array, last: boolean) => string;

/** @param head the file's first bytes, which settle its encoding where `encoding` does not */
export function createDecoder(head: Uint8Array, place: string, encoding?: string): Decoder {
  const label = markedEncoding(head, place) ?? encoding ?? evidentEncoding(head);
  const decode = label ? strictly(label, place) : utf8OrLegacy();
  let endedInReturn = false;
  return (bytes, last) => {
    const text = decode(bytes, last);
    if (text.includes("\0")) {
      // MATLAB's version 4 has no mark at its start.
      throw new InputError(place, /\.mat$/i.test(place) ? MAT_FILE : "this is not a text file: it holds NUL bytes.");
    }
    const fresh = endedInReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text) endedInReturn = text.endsWith("\r");
    return fresh.includes("\r") ? fresh.replace(/\r\n?/g, "\n") : fresh;
  };
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function markedEncoding(head: Uint8Array, place: string): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 20));
  if (/^MATLAB \d\.\d MAT-file/.test(start)) throw new InputError(place, MAT_FILE);
  const what = NOT_TEXT.find(([magic]) => start.startsWith(magic))?.[1];
  if (what) throw new InputError(place, `this is ${what}, not a text file. Save or export it as text, such as CSV.`);
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => head[i] === byte))?.[0];
  if (marked === "utf-32") throw new InputError(place, "this file is in UTF-32. Save it as UTF-8.");
  return marked;
}

/** UTF-16 without a mark has a zero in every other byte of its ASCII; XML may declare a code page. */
function evidentEncoding(head: Uint8Array): string | undefined {
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[1] > 4 * zeros[0]) return "utf-16le";
  if (zeros[0] > sample.length / 8 && zeros[0] > 4 * zeros[1]) return "utf-16be";
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...sample.subarray(0, 100)))?.[1];
  return declared && !/^utf/i.test(declared) && isEncoding(declared) ? declared : undefined;
}

function strictly(label: string, place: string): Decoder {
  const flag = "--encoding / data.encoding";
  if (!isEncoding(label)) {
    throw new InputError(
      place,
      `"${label}" is not an encoding. Give ${flag} a name such as windows-1252 or shift_jis.`,
    );
  }
  const decoder = new TextDecoder(label, { fatal: true });
  return (bytes, last) => {
    try {
      // Always as a stream: in one call, Node 20 reads windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : "");
    } catch {
      throw new InputError(place, `this is not valid ${decoder.encoding} text: it is damaged, or in another encoding.`);
    }
  };
}

/**
 * Decides line by line, so that a name pasted from another program spoils nothing around it. Digits and separators
 * are the same bytes in every code page: the fallback can misspell a name, but cannot change a number.
 */
function utf8OrLegacy(): Decoder {
  const [utf8, legacy] = [new TextDecoder("utf-8", { ignoreBOM: true }), new TextDecoder("windows-1252")];
  let held = new Uint8Array();
  return (bytes, last) => {
    const all = new Uint8Array(held.length + bytes.length);
    all.set(held);
    all.set(bytes, held.length);
    // A line that the piece cuts short waits for the next piece, unless it is too long to keep.
    const lineEnd = all.findLastIndex((byte) => byte === 10 || byte === 13) + 1;
    const end = last || all.length - lineEnd > 1 << 20 ? all.length : lineEnd;
    const whole = all.subarray(0, end);
    held = all.subarray(end);
    const text = utf8.decode(whole);
    if (!text.includes("\ufffd")) return text;
    const others = legacy.decode(whole, { stream: true }).split(/([\r\n])/);
    // A line is UTF-8 if the decoder added no mark of damage to those that the line itself spells out.
    const isUtf8 = (line: string, i: number) => line.split("\ufffd").length === others[i].split("ï¿½").length;
    return text
      .split(/([\r\n])/)
      .map((line, i) => (isUtf8(line, i) ? line : others[i]))
      .join("");
  };
}
