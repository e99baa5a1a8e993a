import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import type { ReadOptions } from "../options.js";
import { NumberReader } from "../text/numbers.js";
import type { TextFile } from "../text/text-file.js";
import type { Recording } from "../tracks/spots.js";
import { listed, quoted, setting } from "../wording.js";
import { partingAdvice } from "./collisions.js";
import type { Layout } from "./layout.js";
import { type Row, rowsOf } from "./rows.js";
import { SpotReader } from "./spot-reader.js";
import { StackedBlocks } from "./stacked-blocks.js";

/** A table whose layout is known, with the rows of data near its top. */
export interface Recognised {
  readonly layout: Layout;
  readonly sample: readonly Row[];
}

export async function readTable(
  file: TextFile,
  { layout, sample }: Recognised,
  options: ReadOptions,
): Promise<Recording> {
  const numbers = new NumberReader(file.place, options.decimal);
  const ids = new Set([
    ...layout.spots.flatMap(({ track, trackParts }) => trackParts ?? track),
    ...(layout.labels ?? []).map(({ column }) => column),
  ]);
  const columns = [...layout.spots.map(({ value }) => value), ...[...layout.names.keys()].filter((i) => !ids.has(i))];
  numbers.learn(
    columns.flatMap((column) => sample.map(({ cells }) => cells[column] ?? "")),
    layout.delimiter,
  );

  const reader = new SpotReader(layout, file.place, numbers, options.axis);
  const blocks: StackedBlocks = new StackedBlocks(layout, file.place, (row) => {
    checkShape(row, layout, blocks.width, file.place);
    reader.read(row, blocks.block);
  });
  let isAside = false;
  reading: for await (const rows of rowsOf(file, layout.delimiter, layout.firstLine)) {
    for (const row of rows) {
      // A lone `""` is how pandas writes a missing value in a single column.
      if (!row.cells.some(Boolean) && !(row.cells.length === 1 && layout.names.length === 1)) continue;
      isAside = layout.header?.format.startsAside?.(row.cells) ?? isAside;
      if (isAside) continue;
      const section = layout.header?.format.section?.(row.cells);
      if (section === undefined) blocks.take(row);
      else if (section === "end") break reading;
      else {
        blocks.finish();
        reader.firstTrack = section.firstTrack;
      }
    }
  }
  blocks.finish();

  const { spots, untrackedSpots, labels } = reader;
  if (layout.isIndex) countFromZero(spots.frames.view());
  const { format, values, spaceUnit, timeUnit } = layout;
  const warnings = [
    ...layout.warnings,
    ...doubtsAbout(layout, blocks.block),
    ...numbers.warnings,
    ...reader.warnings(),
  ];
  const isOneSpotARow = layout.spots.length === 1;
  const advise = isOneSpotARow
    ? (frames: ReadonlyMap<number, number>) => partingAdvice(file, layout, frames)
    : undefined;
  return { format, values, spots, untrackedSpots, labels, spaceUnit, timeUnit, warnings, partingAdvice: advise };
}

/** A row with a cell too many or too few has its values under the wrong names. */
function checkShape({ line, cells }: Row, { delimiter, spots }: Layout, width: number, place: string): void {
  const filled = cells.findLastIndex(Boolean) + 1;
  // Beside other tracks a row may end with the last that it has. Spaces cannot show which cells are empty.
  const mayEndEarly = spots[0].name !== undefined && delimiter !== " ";
  if (filled > width || (cells.length < width && !mayEndEarly)) {
    const hint = filled > width && delimiter === "," ? " Decimal commas need semicolons or tabs between cells." : "";
    const size = counted(filled > width ? filled : cells.length, "cell");
    const cause = `${quoted(cells.join(delimiter === "\t" ? " " : delimiter))} has ${size}, but the table has ${counted(width, "column")}`;
    throw new InputError(`${place}:${line}`, `${cause}.${hint}`);
  }
  // Two stray quotation marks, such as ditto marks, make one cell of the rows between them.
  if (cells.some((cell) => cell.includes("\n") && cell.split(delimiter).length >= width)) {
    throw new InputError(`${place}:${line}`, "a quotation mark opens here and takes in the rows below. Remove it.");
  }
}

function countFromZero(indices: Float64Array): void {
  const least = indices.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  for (let i = 0; i < indices.length; i++) indices[i] -= least;
}

/** A track or frame column under an unknown name would otherwise turn into false increments unseen. */
function doubtsAbout(
  { header, unused: columns = [], spots: [{ name, track, frame, time }] }: Layout,
  blocks: number,
): string[] {
  const unused = columns.map((column) => header?.headings[column].text || `column ${column + 1}`);
  const hasTrack = (name ?? track) !== undefined || blocks > 1 || header?.format.hasTrackInEachBlock;
  const isTimed = (frame ?? time) !== undefined;
  if (unused.length === 0 || (hasTrack && isTimed)) return [];
  const reading = [!hasTrack && "one track", !isTimed && "consecutive frames"].filter(Boolean).join(" of ");
  const roles = [!hasTrack && "track", !isTimed && "frame"].filter(Boolean);
  const suspects = unused.length === 1 ? quoted(unused[0]) : `one of ${listed(unused)}`;
  return [
    `the rows were read as ${reading}. If ${suspects} gives the ${roles.join(" or ")}, ` +
      `name it with ${setting("columns", `${roles[0]}=NAME`)}.`,
  ];
}
