import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { strToU8, zipSync } from "fflate";
import { inject } from "vitest";
import type { Dataset } from "../../src/data/dataset.js";
import type { DataSource } from "../../src/data/options.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { disk } from "../../src/node/input/disk.js";

export const SAMPLES = fileURLToPath(new URL("../fixtures/tracks/", import.meta.url));

export const CASES = fileURLToPath(new URL("../fixtures/reading-cases/", import.meta.url));

export function sample(name: string): string {
  return readFileSync(join(SAMPLES, name), "utf8");
}

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(inject("scratch"), "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function readAll(files: Record<string, string | Uint8Array>, options: Partial<DataSource> = {}) {
  return readDatasets({ files: Object.keys(files), folder: folderWith(files), place: "data.files", ...options }, disk);
}

/** Reads one file, named `a.csv` whatever it holds, into plain arrays. */
export async function read(contents: string | Uint8Array, options: Partial<DataSource> = {}) {
  const { datasets, files, warnings } = await readAll({ "a.csv": contents }, options);
  return { ...plain(datasets[0]), summary: files[0], warnings };
}

export function plain({ increments, lengths, tracks, firstFrames, origins }: Dataset) {
  return {
    increments: [...increments],
    lengths: [...lengths],
    tracks,
    firstFrames: [...firstFrames],
    origins: [...origins],
  };
}

/** An Excel workbook, from each sheet's rows as CSV. As in Excel's own, an empty cell is not stored. */
export function workbook(sheets: Record<string, string>): Uint8Array {
  const cell = (text: string, address: string): string => {
    if (text.startsWith("#")) return `<c r="${address}" t="e"><f>NA()</f><v>${text}</v></c>`;
    if (Number.isNaN(Number(text))) return `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
    return text && `<c r="${address}"><v>${text}</v></c>`;
  };
  const row = (line: string, i: number): string => {
    const cells = line.split(",").map((text, k) => cell(text, `${String.fromCharCode(65 + k)}${i + 1}`));
    return `<row r="${i + 1}">${cells.join("")}</row>`;
  };
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (write: (name: string, n: number) => string): string =>
    Object.keys(sheets)
      .map((name, i) => write(name, i + 1))
      .join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${relation}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((text, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet><sheetData>${text.split("\n").map(row).join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
