import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import type { Axis } from "../options.js";
import { isMissing, type NumberReader } from "../text/numbers.js";
import { COORDINATES, coordinatesOf, type Label, labelled, Spots } from "../tracks/spots.js";
import { quoted } from "../wording.js";
import type { Layout, SpotColumns } from "./layout.js";
import { RowOrder } from "./row-order.js";
import type { Row } from "./rows.js";
import { trackName } from "./track-name.js";

const FALSE = /^(0([.,]0*)?(e\+0+)?|false)$/i;
const TRUE = /^(1([.,]0*)?(e\+0+)?|true)$/i;

/** Turns a table's rows of data into spots. */
export class SpotReader {
  readonly spots: Spots;
  readonly labels: readonly Label[];
  untrackedSpots = 0;
  /** The number of the leftmost track, in a format that uses its columns again for further tracks. */
  firstTrack?: number;

  private readonly columnNames: readonly string[];
  /** [x, y, z] Whether the axis is made from it, so that a bad value is an error. */
  private readonly isUsed: readonly boolean[];
  /** [x, y, z] Whether any track has it. */
  private readonly isGiven: readonly boolean[];
  private readonly order?: RowOrder;
  /** The row's labels, and last its block. */
  private readonly current: string[];
  private key = { id: "", labelled: "" };
  private rowsInBlock = 0;
  private hiddenSpots = 0;
  private filledSpots = 0;
  /** How often a track has started under each labelled ID, in a format that shows it. */
  private readonly starts = new Map<string, number>();
  private readonly unplaced = { count: 0, line: 0 };

  constructor(
    private readonly layout: Layout,
    private readonly place: string,
    private readonly numbers: NumberReader,
    axis: Axis | undefined,
  ) {
    const [{ name, frame, time }] = layout.spots;
    this.spots = new Spots(place);
    this.labels = [...(layout.labels ?? []), { name: "block", kind: "block" }];
    this.current = this.labels.map(() => "");
    this.columnNames = layout.names.map((text, column) => `column ${text ? quoted(text) : column + 1}`);
    this.isUsed = COORDINATES.map((coordinate) => coordinatesOf(axis).used.includes(coordinate));
    this.isGiven = COORDINATES.map((_, k) => layout.spots.some(({ coordinates }) => coordinates[k] !== undefined));
    this.order = (name ?? frame ?? time) === undefined ? new RowOrder() : undefined;
  }

  read(row: Row, block: number): void {
    this.readLabels(row, block);
    for (let i = 0; i < this.layout.spots.length; i++) this.readSpot(row, this.layout.spots[i], i);
    this.rowsInBlock++;
  }

  warnings(): string[] {
    const { count, line } = this.unplaced;
    return [
      this.hiddenSpots > 0 && `left out ${counted(this.hiddenSpots, "spot")} in hidden tracks.`,
      this.filledSpots > 0 && `left out ${counted(this.filledSpots, "position")} that the tracker filled in.`,
      count > 0 && `left out ${counted(count, "row")} with no frame or time, first on line ${line}.`,
      ...(this.order?.warnings() ?? []),
    ].filter((warning) => typeof warning === "string");
  }

  /** An empty label goes on from the row above, as under a merged cell. */
  private readLabels({ cells }: Row, block: number): void {
    const { labels = [] } = this.layout;
    for (let i = 0; i <= labels.length; i++) {
      const cell = i < labels.length ? cells[labels[i].column] : String(block);
      const label = cell && (trackName(cell) ?? cell);
      if (!label || label === this.current[i]) continue;
      this.current[i] = label;
      this.key = { id: "", labelled: "" };
      if (i === labels.length) this.rowsInBlock = 0;
    }
  }

  private readSpot(row: Row, columns: SpotColumns, place: number): void {
    const { spots, numbers, columnNames } = this;
    const { line, cells } = row;
    const { name, frame, time, coordinates, value } = columns;
    // Beside others, a track has empty cells before it starts and after it ends.
    if (name !== undefined && isMissing(cells[value] ?? "")) return;
    const { visible, filled } = this.layout;
    const id = this.restarted(this.idOf(row, columns, place), row);
    if (id === undefined) this.untrackedSpots++;
    else if (visible !== undefined && FALSE.test(cells[visible])) this.hiddenSpots++;
    else if (filled !== undefined && this.isFilled(row, filled)) this.filledSpots++;
    else if ((frame ?? time) !== undefined && isMissing(cells[frame ?? time ?? 0] ?? "")) {
      if (this.unplaced.count++ === 0) this.unplaced.line = line;
    } else {
      if (id !== this.key.id) this.key = { id, labelled: labelled(this.current, id) };
      this.order?.see(this.key.labelled, line, spots.names.has(this.key.labelled));
      spots.add(this.key.labelled, line);
      if (frame !== undefined) spots.frames.push(numbers.readFrame(cells[frame], line, columnNames[frame]));
      else if (name !== undefined && time === undefined) spots.frames.push(this.rowsInBlock);
      if (time !== undefined) spots.times.push(numbers.readOrGap(cells[time] ?? "", line, columnNames[time]));
      for (let k = 0; k < this.isGiven.length; k++) {
        if (this.isGiven[k]) spots.coordinates[k].push(this.coordinate(row, coordinates[k], this.isUsed[k]));
      }
    }
  }

  private isFilled({ line, cells }: Row, column: number): boolean {
    if (FALSE.test(cells[column]) || isMissing(cells[column])) return false;
    if (TRUE.test(cells[column])) return true;
    const cause = `${quoted(cells[column])} in ${this.columnNames[column]} is neither true nor false. Write 1 or 0.`;
    throw new InputError(`${this.place}:${line}`, cause);
  }

  /** A second track under the ID `7` is `7 (2)`. */
  private restarted(id: string | undefined, { cells }: Row): string | undefined {
    if (id === undefined || this.layout.parent === undefined) return id;
    const key = labelled(this.current, id);
    const count = (this.starts.get(key) ?? 0) + Number(FALSE.test(cells[this.layout.parent]));
    this.starts.set(key, count);
    return count > 1 ? `${id} (${count})` : id;
  }

  private coordinate({ line, cells }: Row, column: number | undefined, isUsed: boolean): number {
    if (column === undefined) return Number.NaN;
    const cell = cells[column] ?? "";
    return isUsed ? this.numbers.readOrGap(cell, line, this.columnNames[column]) : this.numbers.readIfPlain(cell);
  }

  private idOf({ line, cells }: Row, columns: SpotColumns, place: number): string | undefined {
    const { name, track, trackPrefix, trackParts } = columns;
    if (track === undefined) return this.firstTrack === undefined ? (name ?? "1") : String(this.firstTrack + place);
    const [cell, at] = [cells[track] ?? "", (): string => `${this.place}:${line}`];
    if (!cell && this.order) {
      throw new InputError(at(), "the track is empty, and without frames the row cannot be placed. Fill it in.");
    }
    if (cell.length > 2 && /^((grand )?totals?|sum|mean|average):?$/i.test(cell)) {
      throw new InputError(at(), `${quoted(cell)} marks a summary, not a track. Remove the row.`);
    }
    if (trackParts) {
      // A plus within a part is escaped, so that no two lists of parts give one name.
      const parts = trackParts.map((column) => trackName(cells[column] ?? "")?.replace(/[+\\]/g, "\\$&"));
      return parts.includes(undefined) ? undefined : parts.join("+");
    }
    const id = trackName(cell);
    const prefix = trackPrefix === undefined ? name : cells[trackPrefix].toLowerCase();
    return id === undefined || prefix === undefined ? id : `${prefix}-${id}`;
  }
}
