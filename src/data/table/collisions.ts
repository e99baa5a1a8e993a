// Spots of one track that share a frame are often two tracks, which a column that was not read tells apart.

import type { TextFile } from "../text/text-file.js";
import { listed, setting } from "../wording.js";
import type { Layout } from "./layout.js";
import { rowsOf } from "./rows.js";

const MOST_COLUMNS = 40;

/**
 * A sentence that names the one or two columns that would part such a track, if any do.
 *
 * @param frames the frame of each of the track's spots, by its line
 */
export async function partingAdvice(
  file: TextFile,
  { header, delimiter, spots: [{ track, trackParts }], unused = [] }: Layout,
  frames: ReadonlyMap<number, number>,
): Promise<string | undefined> {
  const columns = unused.slice(0, MOST_COLUMNS);
  if (!header || columns.length === 0) return undefined;
  const lines = [...frames.keys()].sort((a, b) => a - b);
  const spots: { frame: number; cells: string[] }[] = [];
  for await (const rows of rowsOf(file, delimiter, lines[0])) {
    for (const { line, cells } of rows) {
      const frame = frames.get(line);
      if (frame !== undefined) spots.push({ frame, cells: columns.map((column) => cells[column]) });
    }
    if (spots.length === frames.size) break;
  }

  const keys = (some: readonly number[], later = 0): string[] =>
    spots.map(({ frame, cells }) => [frame + later, ...some.map((i) => cells[i])].join("\0"));
  // A measurement or a spot's own ID parts the spots too, but unlike a track's name it does not go on to the next frame.
  const goesOn = (some: readonly number[]): boolean => {
    const seen = new Set(keys(some));
    return 2 * keys(some, 1).filter((key) => seen.has(key)).length >= spots.length;
  };
  const varying = [...columns.keys()].filter((i) => spots.some(({ cells }) => cells[i] !== spots[0].cells[i]));
  const singles = varying
    .map((i) => [i])
    .filter(goesOn)
    .slice(0, 8);
  const pairs = singles.flatMap((one, i) => singles.slice(i + 1).map((other) => [...one, ...other]));
  const found = [...singles, ...pairs].find((some) => new Set(keys(some)).size === spots.length && goesOn(some));
  if (!found) return undefined;

  const added = found.map((i) => columns[i]);
  const names = header.headings.map(({ text }) => text);
  // A name that a shell or the flag might misread is given by its number.
  const isPlain = (name: string) =>
    /^\p{L}[\p{L}\d_.-]{0,39}$/u.test(name) && names.indexOf(name) === names.lastIndexOf(name);
  const value = [...(trackParts ?? (track === undefined ? [] : [track])), ...added]
    .map((column) => (isPlain(names[column]) ? names[column] : column + 1))
    .join("+");
  const shown = added.map((column) => listed([names[column] || `column ${column + 1}`])).join(" and ");
  return `They differ in ${shown}. If that tells tracks apart, say so with ${setting("columns", `track=${value}`)}.`;
}
