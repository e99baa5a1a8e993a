// A pooled table holds several movies, and each may number its tracks from 1.

import type { Label, Recording, Spots } from "./spots.js";

/** The tracks of one movie. */
export interface Part {
  /** Its labels, as in `control/movie 1`. Those that are the same throughout the file are left out. */
  readonly name: string;
  /** What the table's own columns say, where it has such columns. */
  readonly group?: string;
  readonly replicate?: string;
}

export interface Pooling {
  /** In the order in which the file first has them. A file that is not pooled is one part, named "". */
  readonly parts: readonly Part[];
  /** The names of the labels that tell the parts apart. */
  readonly columns: readonly string[];
  partOf(track: string): Part;
}

/**
 * Gives the spots' tracks their final names. These are the file's own IDs unless an ID comes again under other labels,
 * and then each starts with its labels: `control/movie 1/7`.
 */
export function separateTracks({ spots, labels = [] }: Recording): Pooling {
  const ofKind = (...kinds: Label["kind"][]): number[] =>
    kinds.flatMap((kind) => [...labels.keys()].filter((label) => labels[label].kind === kind));
  const [groups, replicates] = [ofKind("group"), ofKind("replicate")];
  const partNamed = (name: string, key: readonly string[]): Part => ({
    name,
    group: join(key, groups) || undefined,
    replicate: join(key, replicates) || undefined,
  });

  const written = [...spots.names.keys()];
  const firstLabels = written[0]?.slice(0, written[0].lastIndexOf("\0") + 1) ?? "";
  // Most files are one movie, and may have a million tracks.
  if (written.every((key) => key.startsWith(firstLabels))) {
    const whole = written.length > 0 ? partNamed("", firstLabels.split("\0")) : { name: "" };
    rename(
      spots,
      written.map((key) => key.slice(firstLabels.length)),
    );
    return { parts: [whole], columns: [], partOf: () => whole };
  }

  // [tracks][labels + 1], with the ID last.
  const keys = written.map((key) => key.split("\0"));
  const id = labels.length;
  const distinct = (...columns: number[]): number => new Set(keys.map((key) => join(key, columns, "\0"))).size;

  const ids = distinct(id);
  // A column such as `image` may name each frame's own file. It parts nearly every spot from the rest of its track.
  const isPerFrame = (label: number): boolean =>
    ids <= spots.tracks.length / 2 && distinct(label, id) > 0.9 * spots.tracks.length;
  const varying = ofKind("group", "replicate", "movie", "block", "cluster").filter(
    (label) => distinct(label) > 1 && !isPerFrame(label),
  );
  const prefix = distinct(...varying, id) > ids ? varying : [];
  const stated = varying.filter((label) => !ofKind("block", "cluster").includes(label));
  const blocks = varying.filter((label) => ofKind("block").includes(label));
  // Blocks are movies where nothing else explains why an ID comes again, and each holds more than one track.
  const areMovies = ids > 1 && distinct(...stated, ...blocks, id) > distinct(...stated, id);
  const movie = areMovies ? [...stated, ...blocks] : stated;

  const names = keys.map((key) => join(key, [...prefix, id]));
  const [parts, byTrack] = [new Map<string, Part>(), new Map<string, Part>()];
  for (const [track, key] of keys.entries()) {
    const name = join(key, movie);
    const part = parts.get(name) ?? partNamed(name, key);
    parts.set(name, part);
    byTrack.set(names[track], part);
  }
  rename(spots, names);
  return {
    parts: [...parts.values()],
    columns: movie.map((label) => labels[label].name),
    partOf: (track) => byTrack.get(track) ?? { name: "" },
  };
}

/** A slash within a label is doubled, so that no two lists of labels give one name. */
function join(key: readonly string[], columns: readonly number[], separator = "/"): string {
  if (columns.length === 1) return key[columns[0]];
  return columns.map((column) => key[column].replaceAll("/", "//")).join(separator);
}

/** Tracks that get the same name become one. */
function rename(spots: Spots, names: readonly string[]): void {
  spots.names.clear();
  const numbers = names.map((name) => {
    const number = spots.names.get(name) ?? spots.names.size;
    spots.names.set(name, number);
    return number;
  });
  const tracks = spots.tracks.view();
  for (let spot = 0; spot < tracks.length; spot++) tracks[spot] = numbers[tracks[spot]];
}

/** The name of the replicate that a table's own column gives. Replicate 1 of one group is not replicate 1 of the next. */
export function replicateOf({ group, replicate }: Pick<Part, "group" | "replicate">): string | undefined {
  return replicate !== undefined && group !== undefined ? `${group}/${replicate}` : replicate;
}
