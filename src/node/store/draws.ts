import { createReadStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { parse } from "fast-csv";
import { digest } from "../../common/digest.js";
import { InputError, messageOf } from "../../common/errors.js";
import { estimated, type Model } from "../../model/model.js";
import { writeCsv } from "../write-csv.js";
import { fileSafe, writeWhole } from "./files.js";

/** Draws of one fit that the report keeps for its plots, over all chains. */
const THINNED = 1200;
/** The columns that come before the parameters. */
const PLACES = [".chain", ".iteration", ".draw"];

/**
 * Writes one fit's draws in the layout of R's `posterior`, and returns the file's name within `draws/`.
 *
 * @param draws [k][chains][samples]
 */
export async function saveDraws(
  folder: string,
  task: { key: string; dataset: string },
  model: Model,
  draws: Float64Array[][],
): Promise<string> {
  const name = `${fileSafe(task.dataset)}-${fileSafe(model.name)}-${digest(task.key, model.name).slice(0, 12)}.csv.gz`;
  function* rows(): Generator<(string | number)[]> {
    yield [...PLACES, ...estimated(model).map((parameter) => parameter.name)];
    for (const [chain, { length }] of draws[0].entries()) {
      for (let i = 0; i < length; i++) {
        yield [chain + 1, i + 1, chain * length + i + 1, ...draws.map((parameter) => parameter[chain][i])];
      }
    }
  }
  await writeWhole(folder, join("draws", name), async (out) => {
    const zip = createGzip({ level: 1 });
    await Promise.all([writeCsv(zip, rows()), pipeline(zip, out)]);
  });
  return name;
}

/** The draws that `saveDraws` wrote, as [k][draws] with the chains end to end. All have the same weight. */
export async function readDraws(folder: string, name: string): Promise<Float64Array[]> {
  const path = join(folder, "draws", name);
  const columns: number[][] = [];
  try {
    await pipeline(createReadStream(path), createGunzip(), parse({ skipRows: 1 }), async (rows) => {
      for await (const row of rows as AsyncIterable<string[]>) {
        for (let i = 0; i < row.length - PLACES.length; i++) {
          columns[i] ??= [];
          columns[i].push(Number(row[PLACES.length + i]));
        }
      }
    });
  } catch (error) {
    throw new InputError(path, `these draws cannot be read: ${messageOf(error)}. Fit again, into a new folder.`);
  }
  return columns.map((column) => Float64Array.from(column));
}

/** Evenly spaced draws of up to eight chains, to six digits. */
export function thin(draws: Float64Array[][]): number[][][] {
  return draws.map((parameter) => {
    const chains = parameter.slice(0, 8);
    const kept = Math.min(chains[0].length, Math.floor(THINNED / chains.length));
    return chains.map((chain) =>
      Array.from({ length: kept }, (_, i) => Number(chain[Math.floor((i * chain.length) / kept)].toPrecision(6))),
    );
  });
}
