import { digest } from "../common/digest.js";
import { InputError, messageOf } from "../common/errors.js";
import { fileSafe } from "../common/file-safe.js";
import { estimated, type Model } from "../model/model.js";
import type { Store } from "./store.js";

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
  store: Pick<Store, "write">,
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
  await store.write(`draws/${name}`, rows());
  return name;
}

/** The draws that `saveDraws` wrote, as [k][draws] with the chains end to end. All have the same weight. */
export async function readDraws(store: Store, name: string): Promise<Float64Array[]> {
  let columns: number[][] | undefined;
  try {
    for await (const row of store.rows(`draws/${name}`)) {
      if (columns) for (const [i, column] of columns.entries()) column.push(Number(row[PLACES.length + i]));
      else columns = row.slice(PLACES.length).map(() => []);
    }
  } catch (error) {
    const cause = `these draws cannot be read: ${messageOf(error)}. Fit again, into a new folder.`;
    throw new InputError(store.placeOf(`draws/${name}`), cause);
  }
  return (columns ?? []).map((column) => Float64Array.from(column));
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
