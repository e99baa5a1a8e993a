import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { readSampleSheet } from "../../src/data/experiment/sample-sheet.js";
import { AXES } from "../../src/data/options.js";
import { disk } from "../../src/node/input/disk.js";
import { CASES, folderWith, read, SAMPLES } from "./helpers.js";

const DEBRIS = [...'",;\t\n\r .-<>/&{[\0', "", "9", "NaN", "1e308", "x", "None", "__proto__", "\ufeff", "<!--"];

/** Replaces up to `length` bytes, somewhere, with debris or with any bytes. */
const edit = fc.record({
  where: fc.nat(9999),
  length: fc.oneof(fc.nat(3), fc.nat(200)),
  insert: fc.oneof(
    fc.constantFrom(...DEBRIS).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  ),
});

const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

function damaged(whole: Uint8Array, changes: { where: number; length: number; insert: Uint8Array }[]): Buffer {
  let bytes = Buffer.from(whole);
  for (const { where, length, insert } of changes) {
    const at = Math.floor((where / 10_000) * bytes.length);
    bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);
  }
  return bytes;
}

function allowInputError(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}

/** `FUZZ=50 npx vitest run damage` tries fifty times as many. */
const runs = (count: number) => ({ seed: 1, numRuns: count * Number(process.env.FUZZ ?? 1) });

const FILES = [SAMPLES, CASES]
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  .filter((path) => !/batch$|expected/.test(path));

test.each(FILES.map((path) => [basename(path), path]))(
  "damaged %s gives a sound dataset or an InputError",
  async (name, path) => {
    const values = /bare|indexed/.test(name) ? "increments" : undefined;
    const columns = /two-part/.test(name) ? { track: "PairID+SisterID" } : undefined;
    const property = fc.asyncProperty(
      edits,
      fc.constantFrom(undefined, undefined, undefined, ...AXES),
      fc.constantFrom(undefined, [3, 4] as const),
      async (changes, axis, origin) => {
        const result = await read(damaged(readFileSync(path), changes), { values, columns, axis, origin }).catch(
          allowInputError,
        );
        if (!result) return;
        const { increments, lengths, firstFrames, origins } = result;
        expect([...increments, ...origins].every(Number.isFinite) && firstFrames.every(Number.isInteger)).toBe(true);
        expect(Math.min(...lengths)).toBeGreaterThan(0);
        expect(lengths.reduce((a, b) => a + b)).toBe(increments.length);
      },
    );
    await fc.assert(property, runs(15));
  },
);

test("a damaged sample sheet gives sound rows or an InputError", async () => {
  const sheet = Buffer.from("file,group,dt,scale,origin_x,origin_y\na.csv,wt,0.2,1,3,4\nb.csv,ko,0.5,0.1,5,6\n");
  const property = fc.asyncProperty(edits, async (changes) => {
    const folder = folderWith({ "a.csv": "", "b.csv": "", "sheet.csv": damaged(sheet, changes) });
    const result = await readSampleSheet(await disk.named("sheet.csv", folder, "analyse"), disk, {}).catch(
      allowInputError,
    );
    for (const { file, group, dt = 1, scale = 1 } of result?.samples ?? []) {
      expect([/[ab]\.csv$/.test(file), group !== "", dt > 0, scale > 0]).toEqual([true, true, true, true]);
    }
  });
  await fc.assert(property, runs(50));
});

interface Spot {
  track: number;
  frame: number;
  x: number;
}

const byTrack = (spots: Spot[]) =>
  [...new Set(spots.map(({ track }) => track))].map((id) => spots.filter(({ track }) => track === id));

/** Each program's table of some spots, as rows of cells. */
const WRITERS: Record<string, (spots: Spot[]) => unknown[][]> = {
  pylake: (spots) => [
    ["# Exported with pylake v1.5.0 | track coordinates v4"],
    [
      "# track index",
      "time (pixels)",
      "coordinate (pixels)",
      "time (seconds)",
      "position (kbp)",
      "counts (summed over 5 pixels)",
    ],
    ...spots.map(({ track, frame, x }) => [track, ...[frame, 10 * x, frame / 8, x].map((v) => v.toExponential(18)), 7]),
  ],
  btrack: (spots) => [
    ["ID", "t", "x", "y", "parent", "dummy"],
    ...spots.flatMap(({ track, frame, x }, i) => [
      [track, frame, x, 5, track, "False"],
      ...(spots[i + 1]?.frame === frame + 1 && spots[i + 1].track === track
        ? []
        : [[track, frame + 1, 99, 5, track, "True"]]),
    ]),
  ],
  CellProfiler: (spots) => [
    ["ImageNumber", "ObjectNumber", "Location_Center_X", "TrackObjects_Label_50"],
    ...spots.toSorted((a, b) => a.frame - b.frame).map(({ track, frame, x }, i) => [frame, i % 3, x, track]),
  ],
  FIESTA: (spots) =>
    byTrack(spots).flatMap((own) => [
      [`Molecule ${own[0].track} - a.stk - `],
      ["frame", "time[s]", "x-position[nm]", "z-position[nm]", "distance(to origin)[nm]"],
      ...own.map(({ frame, x }) => [frame.toFixed(6), frame / 8, x.toFixed(6), "NaN", 0]),
      [],
    ]),
  "two-part": (spots) => [
    ["A", "B", "frame", "x"],
    ...spots.map(({ track, frame, x }) => [track >> 1, track & 1, frame, x]),
  ],
};

test.each(Object.keys(WRITERS))("any tracks that are written as %s come back as they were", async (name) => {
  const steps = fc.array(fc.tuple(fc.constantFrom(1, 1, 2, 7), fc.integer({ min: -9999, max: 9999 })), {
    minLength: 1,
  });
  const tracks = fc.array(steps, { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(tracks, fc.constantFrom(..."\t,;| "), async (drawn, delimiter) => {
    const spots = drawn.flatMap((own, track) => {
      let frame = track;
      // The first step is one frame, so that every table has an increment.
      return [[0, 0], ...own].map(([step, x], i) => {
        frame += i === 1 ? 1 : step;
        return { track, frame, x: x / 4 };
      });
    });
    fc.pre(name !== "FIESTA" || delimiter !== " ");
    const text = WRITERS[name](spots)
      .map((cells) => `${cells.join(delimiter)}\n`)
      .join("");
    const { increments } = await read(text, { columns: name === "two-part" ? { track: "A+B" } : undefined });
    const follows = (spot: Spot, before?: Spot) => spot.track === before?.track && spot.frame === before.frame + 1;
    expect(increments).toEqual(
      spots.flatMap((spot, i) => (follows(spot, spots[i - 1]) ? spot.x - spots[i - 1].x : [])),
    );
  });
  await fc.assert(property, runs(15));
});
