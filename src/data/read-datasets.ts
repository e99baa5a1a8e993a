import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { parseString } from "fast-csv";
import { InputError } from "../errors.js";
import type { NamedDataset } from "./dataset.js";
import { decodeText } from "./decode.js";
import { findFiles } from "./find-files.js";
import type { DataSource } from "./options.js";
import type { FileSummary } from "./summary.js";

export async function readDatasets(
  source: DataSource,
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const groups = new Map<string, [track: string, increments: number[]][]>();
  for (const file of await findFiles(source)) {
    const bytes = await readFile(file.path);
    const text = decodeText(bytes[0] === 0x1f ? gunzipSync(bytes) : bytes, file.place, source.encoding);
    const [header, ...rows]: string[][] = await parseString(text, { ignoreEmpty: true }).toArray();
    const [trackAt, xAt, dxAt] = ["track", "x", "dx"].map((name) => header.indexOf(name));
    if (xAt < 0 && dxAt < 0 && !source.values) throw new InputError(file.place, "give --values / data.values.");
    const tracks = new Map<string, number[]>();
    for (const row of rows) {
      const track = row[trackAt] ?? "1";
      if (!tracks.has(track)) tracks.set(track, []);
      tracks.get(track)?.push(Number(row.at(Math.max(xAt, dxAt))) * (source.scale ?? 1));
    }
    for (const [track, values] of tracks) {
      const name = source.per === "all" ? "all" : source.per === "track" ? `${file.name}#${track}` : file.name;
      const positions = xAt >= 0 || source.values === "positions";
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name)?.push([track, positions ? values.slice(1).map((x, i) => x - values[i]) : values]);
    }
  }
  const datasets = [...groups].map(([name, tracks]) => ({
    name,
    increments: Float64Array.from(tracks.flatMap(([, increments]) => increments)),
    lengths: Int32Array.from(tracks, ([, increments]) => increments.length),
    tracks: tracks.map(([track]) => track),
    firstFrames: new Float64Array(tracks.length),
    origins: new Float64Array(tracks.length),
  }));
  return { datasets, files: [], warnings: [] };
}
