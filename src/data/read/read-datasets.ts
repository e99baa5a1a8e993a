import { groupedBy, sumOver } from "../../../kernels/arrays.js";
import { InputError, suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { printable } from "../../common/words.js";
import type { Dataset, NamedDataset } from "../dataset.js";
import type { Files } from "../files.js";
import type { DataSource } from "../options.js";
import type { FileSummary } from "../summary.js";
import { type Part, replicateOf } from "../tracks/pooling.js";
import { byTrack, pool, splitBy } from "../tracks/segments.js";
import { quoted, setting } from "../wording.js";
import { type ReadFile, readFiles } from "./read-files.js";
import { tooManyIncrements } from "./size-check.js";
import { poolingWarnings } from "./warnings.js";

/** Tracks of one file, and the name of the dataset that they go into. */
interface Share {
  readonly name: string;
  readonly data: Dataset;
  readonly file: FileSummary;
  /** The place in `files` of the entry that asked for them. */
  readonly entry: number;
}

/** Reads track files into the datasets that `source.per` asks for, in an order that depends only on their names. */
export async function readDatasets(
  source: DataSource,
  from: Files,
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const shares: Share[] = [];
  const files: FileSummary[] = [];
  const warnings: string[] = [];
  for await (const contents of readFiles(source, from, (warning) => warnings.push(warning))) {
    files.push(contents.summary);
    warnings.push(...contents.warnings);
    for (const share of sharesOf(contents, source)) shares.push(share);
  }

  shares.sort((a, b) => a.entry - b.entry);
  const byName = groupedBy(shares, ({ name }) => name);
  const datasets = Array.from(byName, ([name, together]) => {
    const sources = [...new Set(together.map(({ file }) => file))];
    if (sources.length > 1) warnings.push(...poolingWarnings(sources));
    return { name, ...pooled(together, sources.length > 1, source) };
  });
  return { datasets, files, warnings };
}

function* sharesOf({ file, dataset, pooling, summary }: ReadFile, { per = "file" }: DataSource): Generator<Share> {
  const parts = file.uses.some(({ part }) => part)
    ? splitBy(dataset, (track) => pooling.partOf(track).name)
    : undefined;
  for (const { entry, part, dataset: given } of file.uses) {
    const data = part ? parts?.get(part) : dataset;
    if (!data) {
      const known = [...(parts?.keys() ?? [])].filter(Boolean).map(printable);
      throw new InputError(
        file.place,
        `no part with increments is named ${quoted(part ?? "")}. ${suggest(part ?? "", known)}`,
      );
    }
    const share = (name: string, some: Dataset): Share => ({ name, data: some, file: summary, entry });
    const within = (name?: string): string => (name ? `${summary.name}#${name}` : summary.name);
    const nameOf = (one: Part): string =>
      per === "group" ? (one.group ?? summary.name) : (replicateOf(one) ?? within(one.name));

    if (per === "track") for (const track of byTrack(data)) yield share(within(track.tracks[0]), track);
    else if (per === "all") yield share("all", data);
    else if (per === "file" || given !== undefined) yield share(given ?? within(part), data);
    else for (const [name, some] of splitBy(data, (track) => nameOf(pooling.partOf(track)))) yield share(name, some);
  }
}

function pooled(shares: readonly Share[], spansFiles: boolean, { place, per }: DataSource): Dataset {
  if (shares.length === 1) return shares[0].data;
  const size = sumOver(shares, ({ data }) => data.increments.length);
  if (size > LIMITS.increments) throw tooManyIncrements(place, per);
  const [planar, linear] = [true, false].map((is) => shares.find(({ file }) => (file.axis === "plane") === is));
  if (planar && linear) {
    const cause = `the tracks of ${planar.file.name} lie in the plane and those of ${linear.file.name} along a line`;
    throw new InputError(place, `${cause}, so they cannot be pooled. Choose one ${setting("axis")} for both.`);
  }
  // Track 1 of one file is not track 1 of the next.
  const apart = ({ data, file }: Share): Dataset => ({
    ...data,
    tracks: data.tracks.map((id) => `${file.name}#${id}`),
  });
  return pool(shares.map((share) => (spansFiles ? apart(share) : share.data)));
}
