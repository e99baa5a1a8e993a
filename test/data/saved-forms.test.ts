import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/data/text/encodings.js";
import { read, sample } from "./helpers.js";

type Form = (text: string) => string | Uint8Array;

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const semicolons = (text: string) => text.replace(/[,\t]/g, ";");

const ANY_FILE: Record<string, Form> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16 without a mark": utf16,
  "big-endian UTF-16 without a mark": (text) => utf16(text).swap16(),
  "a legacy code page": (text) => Buffer.from(text, "latin1"),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "empty rows": (text) => text.replaceAll("\n", "\n\n  \n"),
  "lower case": (text) => text.toLowerCase(),
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))]),
};

const TABLE: Record<string, Form> = {
  tabs: (text) => text.replaceAll(",", "\t"),
  semicolons,
  "semicolons and decimal commas": (text) => semicolons(text).replaceAll(".", ","),
  "quoted decimal commas": (text) => text.replace(/-?\d+\.\d+/g, (number) => `"${number.replace(".", ",")}"`),
  "upper case": (text) => text.toUpperCase().replaceAll("Μ", "µ"),
  "a title": (text) => `"Axon" tracks, x and time\nExported,2024\n\n${text}`,
  "spaces around cells": (text) => text.replaceAll(",", " , "),
  "a typographic minus": (text) => text.replace(/-(?=\d)/g, "−"),
};

const TABLES = [
  "plain.csv",
  "plain-times.csv",
  "trackmate-7.csv",
  "trackmate-6.csv",
  "mosaic.tsv",
  "imaris.csv",
  "manual-tracking.csv",
  "trackpy.csv",
  "kymobutler.csv",
  "kymobutler-early.csv",
  "increments.csv",
  "indexed.csv",
  "bare.csv",
];

describe.each([...TABLES, "trackmate-tracks.xml", "trackmate-session.xml", "kymobutler.json"])("%s", (name) => {
  const options = /bare|indexed/.test(name) ? ({ values: "increments" } as const) : {};
  const forms = Object.entries(TABLES.includes(name) ? { ...ANY_FILE, ...TABLE } : ANY_FILE);

  test.each(forms)("reads the same with %s", async (_, save) => {
    const { warnings, ...clean } = await read(sample(name), options);
    expect(await read(save(sample(name)), options)).toMatchObject(clean);
  });
});

test.each(["plain.csv", "plain-times.csv", "trackpy.csv", "indexed.csv"])(
  "%s reads the same in any order",
  async (name) => {
    const options = name === "indexed.csv" ? ({ values: "increments" } as const) : {};
    const [header, ...rows] = sample(name).trimEnd().split("\n");
    const shuffled = [...rows.filter((_, i) => i % 2 === 1).reverse(), ...rows.filter((_, i) => i % 2 === 0)];
    expect(await read([header, ...shuffled].join("\n"), options)).toEqual(await read(sample(name), options));
  },
);

test.each([
  ['x\n"1,200.5"\n"1,300.5"\n', undefined, 100],
  ["frame;x\n0;1.200,5\n1;1\u00a0300,5\n", undefined, 100],
  ["x\n1,250\n1,500\n", "comma", 0.25],
  ["x\n1,250\n1,500\n", "point", 250],
  ["frame\tx\ty\n0\t1,250\t0,5\n1\t1,500\t0,5\n", undefined, 0.25],
] as const)("the numbers of %j are settled", async (text, decimal, increment) => {
  expect((await read(text, { decimal })).increments).toEqual([increment]);
});

test("decodeText takes a mark first, then the given encoding, then UTF-8 or Windows-1252 by line", () => {
  expect(decodeText(Buffer.from("\ufeffé\r\n"), "a", "shift_jis")).toBe("é\n");
  expect(decodeText(Uint8Array.of(0x93, 0xfa), "a", "shift_jis")).toBe("日");
  expect(decodeText(Uint8Array.of(0xc2, 0xb5, 0x0d, 0xb5, 0x80), "a")).toBe("µ\nµ€");
  expect(() => decodeText(Uint8Array.of(65), "a", "klingon")).toThrow("--encoding");
});
