// `vjump analyse` on simulated tracks of the kinds that real files show, and on other people's own.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { reportOf } from "../../dist/src/analysis/report/report.js";
import { spellsOf } from "../../dist/src/analysis/runs.js";
import { parseCsv, SHARED, sharedCsv, worst } from "../tools.js";
import { analysed, fileWith } from "./in-process.js";

const pathOf = (...parts) => join(SHARED, "data", ...parts);

async function* expectedIn(folder, more = {}) {
  const rows = await sharedCsv(`${folder}/expected.csv`);
  for (const [file, flags] of new Map(rows.map((row) => [row.file, row.flags]))) {
    const options = Array.from(flags.matchAll(/--(\S+) (\S+)/g), ([, key, value]) => [key, Number(value) || value]);
    const analysis = await analysed({ files: [pathOf(folder, file)], ...Object.fromEntries(options) });
    for (const { measure, low, high } of rows.filter((row) => row.file === file)) {
      const value = analysis.replicates[0].measures[measure]?.estimate ?? Number.NaN;
      yield { what: `analyse, ${file} (${analysis.model}): ${measure}`, value, least: Number(low), most: Number(high) };
    }
    if (more[file]) yield await more[file](analysis, pathOf(folder, file));
  }
}

export async function* motionCases() {
  yield* expectedIn("motion-cases");
  const [drifting, blinking] = ["drift-subtracted.csv", "blinking-alternate.csv"].map((file) =>
    pathOf("motion-cases", file),
  );
  const [first] = reportOf(await analysed({ files: [drifting], dt: 0.2 })).findings.filter(
    (one) => one.severity === "grave",
  );
  yield {
    what: "analyse, drift-subtracted.csv: shared steps are said first",
    value: Number(first?.kind === "shared steps"),
    least: 1,
  };
  const [{ data }] = (await analysed({ files: [blinking], dt: 0.1 })).replicates;
  yield { what: "analyse, blinking-alternate.csv: tracks that count", value: new Set(data.tracks).size, least: 40 };
}

export function otherPeoplesTracks() {
  return expectedIn("measured", { "cplass-sim13.csv.gz": framesRight });
}

/** The file's own column `running` is the truth for the step into each frame. */
async function framesRight({ replicates: [replicate] }, path) {
  const rows = await parseCsv(gunzipSync(readFileSync(path)).toString());
  const truths = new Map(rows.map(({ track, frame, running }) => [`${track} ${frame}`, running === "1"]));
  let [right, all] = [0, 0];
  for (const { track, state, firstFrame, lastFrame } of spellsOf(replicate)) {
    for (let frame = firstFrame + 1; frame <= lastFrame; frame++, all++)
      right += Number(truths.get(`${track} ${frame}`) === (state === 0));
  }
  return { what: "  frames decoded right", value: (100 * right) / all, least: 93, unit: "%" };
}

/** An estimate is a median of 700 effective draws, which two fits repeat to a fortieth of its interval's width. */
export async function* turnedTracks() {
  for (const [file, dt] of [
    ["curved-gliders.csv", 0.2],
    ["runs-along-x.csv", 0.4],
    ["few-runners.csv", 0.06],
  ]) {
    const [header, ...lines] = readFileSync(pathOf("motion-cases", file), "utf8").trim().split("\n");
    const turned = lines.map((line) => {
      const [track, frame, x, y] = line.split(",");
      return [track, frame, 0.6 * x + 0.8 * y, 0.8 * x - 0.6 * y].join();
    });
    const [a, b] = await Promise.all(
      [lines, turned].map((rows) => analysed({ files: [fileWith([header, ...rows].join("\n"))], dt })),
    );
    const gaps = Object.entries(a.replicates[0].measures).flatMap(([name, { estimate, low, high }]) =>
      high > low ? (b.replicates[0].measures[name]?.estimate - estimate) / (high - low) : [],
    );
    yield {
      what: `analyse, ${file} turned and mirrored: the same model`,
      value: Number(a.model === b.model),
      least: 1,
    };
    yield { what: "  largest change in an estimate, in widths of its interval", value: worst(gaps), most: 0.1 };
  }
}
