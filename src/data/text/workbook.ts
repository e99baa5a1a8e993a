import { InputError, messageOf } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped, printable } from "../../common/words.js";
import type { ByteSource } from "../files.js";
import type { ReadOptions } from "../options.js";
import { PIECE_BYTES, piecesOf, startsWith, type TextFile } from "./text-file.js";

/** A sheet as a table with tabs, in which each line has the number of its row. */
export interface Sheet extends TextFile {
  readonly sheet: string;
}

const REMEDY = "Save the sheet as CSV.";

export function isZip(file: ByteSource): Promise<boolean> {
  return startsWith(file, "PK\x03\x04");
}

/** @param mostBytes a lower limit than that of a workbook of tracks, which lowers that on its cells alike */
export async function sheetsOf(
  file: ByteSource,
  decimal?: ReadOptions["decimal"],
  mostBytes: number = LIMITS.workbookBytes,
): Promise<Sheet[]> {
  const { default: readWorkbook } = await import("read-excel-file/universal");
  const sheets = await withinLimits(file, mostBytes)
    .then((bytes) => readWorkbook(new Blob([bytes])))
    .catch((error: unknown) => {
      if (error instanceof InputError) throw error;
      const cause = `this Excel workbook or zip archive cannot be read (${printable(messageOf(error))}).`;
      throw new InputError(file.place, `${cause} ${REMEDY}`);
    });
  // A sheet that is only a chart has no data.
  return sheets.map(({ sheet, data = [] }) => {
    const whole = data.map((row) => `${row.map((cell) => textOf(cell, decimal)).join("\t")}\n`).join("");
    async function* text(): AsyncGenerator<string> {
      for (let at = 0; at < whole.length; at += PIECE_BYTES) yield whole.slice(at, at + PIECE_BYTES);
    }
    return { sheet, place: `${file.place}[${printable(sheet)}]`, bytes: whole.length, syntax: "table", text };
  });
}

/**
 * The workbook's XML, packed again without compression once its size is known. The library holds every sheet in
 * memory as a full rectangle, so that is measured too: one stray cell in a far corner makes billions.
 */
async function withinLimits(file: ByteSource, mostBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import("fflate");
  const check = (bytes: number): void => {
    if (bytes <= mostBytes) return;
    const limit = `${mostBytes / 1e6} MB`;
    throw new InputError(file.place, `the workbook is past the limit of ${limit}, unpacked. ${REMEDY}`);
  };
  check(file.size);
  const packed = new Uint8Array(file.size);
  let filled = 0;
  for await (const piece of piecesOf(file, 1 << 20)) {
    packed.set(piece, filled);
    filled += piece.length;
  }

  let bytes = 0;
  const parts = unzipSync(packed, {
    filter({ name, size, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      // No more than the stated size is ever unpacked.
      bytes += Math.max(size, originalSize);
      check(bytes);
      return true;
    },
  });
  if (!Object.hasOwn(parts, "xl/workbook.xml")) {
    throw new InputError(
      file.place,
      "this is a zip archive, but not an Excel workbook (.xlsx). Unpack it, or save it as CSV.",
    );
  }
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    const xml = strFromU8(part);
    cells += cellsSpanned(xml);
    // The library takes an error such as #N/A or #DIV/0! for an empty cell. As text, it is read as it is in CSV.
    const plain = xml.replace(/(<(?:\w+:)?c\s[^<>]*\bt=["'])e(?=["'])/g, "$1str");
    if (plain !== xml) parts[name] = strToU8(plain);
  }
  const mostCells = LIMITS.workbookCells * (mostBytes / LIMITS.workbookBytes);
  if (cells > mostCells) {
    const remedy = "Delete any stray rows and columns far from the table, or save the sheet as CSV.";
    throw new InputError(file.place, `the sheets span more than the limit of ${grouped(mostCells)} cells. ${remedy}`);
  }
  return new Uint8Array(zipSync(parts, { level: 0 }));
}

/** The area from A1 to the last row and column that a sheet's XML names, as in `r="C7"`. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, address] of xml.matchAll(/\sr\s*=\s*["']([^"'<>]*)/g)) {
    const letters = /^[A-Z]*/i.exec(address)?.[0] ?? "";
    const column = [...letters.toUpperCase()].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    rows = Math.max(rows, Number(address.slice(letters.length)) || 0);
    columns = Math.max(columns, column);
  }
  return rows * columns;
}

function textOf(cell: unknown, decimal: ReadOptions["decimal"]): string {
  if (typeof cell === "number") return decimal === "comma" ? String(cell).replace(".", ",") : String(cell);
  const text = (cell instanceof Date ? (cell.toJSON() ?? "") : String(cell ?? "")).replace(/\p{Cc}/gu, " ");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}
