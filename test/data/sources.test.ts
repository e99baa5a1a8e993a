// The readers use nothing of Node. Here they are held to Node's own tools, and given files as a page would give them.

import { isUtf8 } from "node:buffer";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { parseString } from "fast-csv";
import { expect, test } from "vitest";
import { readDatasets } from "../../src/data/read/read-datasets.js";
import { rowsOf } from "../../src/data/table/rows.js";
import { decodeText } from "../../src/data/text/encodings.js";
import { readAll, sample, workbook } from "./helpers.js";

const RUNS = { seed: 1, numRuns: 500 * Number(process.env.FUZZ ?? 1) };
const textOf = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((some) => some.join(""));

test("rows are split as fast-csv splits them, and refused where it refuses them", async () => {
  const texts = textOf(["a", "1", " ", "\u00a0", "\t", ",", ",", "|", "\n", '"', '""', '"b,c"', '"d\ne"']);
  const property = fc.asyncProperty(texts, fc.constantFrom(",", "\t", "|"), async (rest, delimiter) => {
    const text = `x\n${rest}\n`;
    const split = async () => {
      const all = [];
      for await (const rows of rowsOf({ text: () => [text] }, delimiter, 1)) all.push(...rows);
      return all.map(({ cells }) => cells);
    };
    const trimmed = (rows) => rows.map((cells) => cells.map((cell) => (cell.includes("\n") ? cell : cell.trim())));
    const expected = await parseString(text, { delimiter })
      .toArray()
      .then(trimmed, () => "refused");
    expect(await split().catch(() => "refused")).toEqual(expected);
  });
  await fc.assert(property, RUNS);
});

test("each line is read as UTF-8 if it is valid, and otherwise as Windows-1252", () => {
  const legacy = new TextDecoder("windows-1252");
  const property = fc.property(textOf(["a", "\n", "\xb5", "\xc2", "\xe2\x82", "\x80", "\xef\xbf\xbd"]), (bytes) => {
    const lines = `x${bytes}`.split("\n").map((line) => Buffer.from(line, "latin1"));
    const expected = lines.map((line) => (isUtf8(line) ? line.toString() : legacy.decode(line, { stream: true })));
    expect(decodeText(Buffer.from(`x${bytes}`, "latin1"), "a.csv")).toBe(expected.join("\n"));
  });
  fc.assert(property, RUNS);
});

test("a browser's files give what the same files on disk give", async () => {
  const contents = {
    "a.csv.gz": gzipSync(sample("trackmate-7.csv")),
    "b.xml": sample("trackmate-session.xml"),
    "c.xlsx": workbook({ Tracks: sample("plain.csv") }),
  };
  const sourceOf = (file) => ({
    ...Object.fromEntries(["path", "identity", "place"].map((key) => [key, file.name])),
    size: file.size,
    stored: () => file.stream(),
    gunzipped: () => file.stream().pipeThrough(new DecompressionStream("gzip")),
  });
  const dropped = { matching: async (name) => [sourceOf(new File([contents[name]], name))] };
  const source = { files: Object.keys(contents), folder: "", place: "files" };
  expect(await readDatasets(source, dropped)).toEqual(await readAll(contents));
});
