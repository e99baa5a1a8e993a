import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import type { ReadOptions } from "../../src/data/options.js";
import { read, sample } from "./helpers.js";

const increments = { values: "increments" } as const;

test.each<[what: string, contents: string | Uint8Array, message: RegExp, options?: ReadOptions]>([
  ["an empty file", " \n", /empty/],
  ["a header alone", "track,x\n", /:1: there are no rows/],
  ["text in a number column", "x\n1\n\nabout 2\n", /:4: "about 2" in column "x" is not a number/],
  ["infinity", "x\n1\n1e999\n", /:3: "1e999"/],
  ["hexadecimal", "x\n1\n0x10\n", /:3: "0x10"/],
  ["infinity where a header could be", "Inf\n2\n3\n", /:1: "Inf"/, increments],
  ["a damaged first value", "296.5-\n2\n3\n", /:1: "296.5-"/, increments],
  ["a bare column of unknown meaning", "1.5\n2.5\n", /--values.*data\.values/],
  ["values against the header", "x\n1\n2\n", /--columns dx=NAME/, increments],
  ["an axis for increments", "dx,dy\n1,2\n", /--axis/, { axis: "principal" }],
  ["a comma that may be either", "x\n1,250\n1,500\n", /:2: "1,250".*--decimal.*data\.decimal/],
  ["an index or decimal commas", "0,5\n1,7\n2,4\n", /--decimal/, increments],
  ["tracks or decimal commas", "1,5\n1,7\n2,4\n2,9\n", /--decimal/, increments],
  ["two unknown columns or decimal commas", "a,b\n5,5\n1,7\n9,4\n", /--decimal/, increments],
  ["two columns that look like thousands", "1,250.5\n1,300.5\n2,410.5\n", /no header.*--columns/, increments],
  ["an index without values", ",0\n0,\n1,\n", /no increments/, increments],
  ["both decimal marks", "frame;x\n0;1.5\n1;2,5\n", /:3: "2,5"/],
  ["decimal commas between commas", "frame,x\n0,1,5\n1,2,5\n", /:2: .*3 cells/],
  ["a row cut short", "frame,x,y\n0,1.5,2\n1,2.", /:3: .*2 cells/],
  ["an unclosed quotation mark", 'x,note\n1,a\n2,"b\n3,c\n', /:3: a quotation mark/],
  ["ditto marks", 'x,note\n1,a\n2,"\n3,"\n4,b\n', /:3: a quotation mark/],
  ["a row of totals", "track,dx\n1,2\n1,3\nTotal,5\n", /:4: "Total"/],
  ["a second header in another order", "frame,x\n0,1\n1,2\nx,frame\n0,5\n", /:4: the header comes again/],
  ["numbers above the header", "0,1\nframe,x\n1,2\n2,3\n", /:1: .*above the header/],
  ["unknown names", "a,b,c\n1,2,3\n", /"a", "b", "c".*--columns/],
  ["a misspelt name", "frame,POS\n0,1\n", /Did you mean "POS"/, { columns: { x: "POZ" } }],
  ["two columns for x", "x (px),x (µm)\n10,1\n20,2\n", /each could be x.*--columns/],
  ["a fractional frame", "frame,x\n0,1\n0.3,2\n", /:3: .*--columns t=NAME/],
  ["frames in steps of two", "frame,x\n0,1\n2,2\n4,3\n", /consecutive.*--columns t=NAME/],
  ["tracks without a track column", "cargo,frame,x\n1,0,1\n1,1,2\n2,0,5\n2,1,6\n", /--columns track=cargo/],
  ["a step of half a frame", "t,x\n0,0\n1,1\n2,2\n3,3\n4,4\n4.5,5\n5.5,6\n", /:7: the time 4.5 follows 4/],
  ["spots that were never linked", "y,x,mass,ep,frame\n1,1,9,0.1,0\n2,2,9,0.1,1\n", /no column gives track/],
  ["a workbook", "PK\x03\x04\x14\0", /Excel workbook/],
  ["gzip cut short", gzipSync(sample("plain.csv")).subarray(0, 40), /gzip/],
  ["XML cut short", sample("trackmate-tracks.xml").replace("</Tracks>", ""), /cut short/],
  ["text in XML", sample("trackmate-tracks.xml").replace("11.75", "big"), /:5: "big" in attribute x/],
  ["a link to no spot", sample("trackmate-session.xml").replace('TARGET_ID="77"', 'TARGET_ID="7"'), /no spot has/],
  ["other XML", '<?xml version="1.0"?>\n<svg/>', /:2: .*<svg>/],
  ["XML entities", '<!DOCTYPE a [<!ENTITY b "c">]><Tracks/>', /damaged/],
  ["a title of endless digits", `${"1".repeat(200_000)}x\n1\n2\n`, /:1: .*neither a number nor a header/],
  ["endless columns", `${"x,".repeat(20_001)}\n1\n`, /:1: .*20,000 columns/],
  ["an endless line", "1".repeat(3 << 20), /over 1 MB/],
])("refuses %s", async (_, contents, message, options) => {
  const error = await read(contents, options).catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(String(error)).toMatch(message);
});
