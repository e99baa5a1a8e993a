import { InputError } from "../../common/errors.js";
import { isNumber } from "../text/numbers.js";
import { unitOf } from "../units.js";
import { quoted } from "../wording.js";
import { continuesHeader, type Header, isUnitCell } from "./header.js";
import { headingOf } from "./heading.js";
import type { Layout } from "./layout.js";
import type { Row } from "./rows.js";

/** The most rows that a title between two blocks may take. */
const TITLE_ROWS = 12;
const STARTS_AS_NUMBER = /^[-+−]?[.,]?\d/;

/**
 * Passes on a table's rows of data, without the titles and headers that part its blocks. A row that is not plainly
 * data is held until the next shows which it was: a title if a header follows, and otherwise a gap or an error.
 */
export class StackedBlocks {
  /** The number of the block that is being read, from 1. */
  block = 1;
  /** The cells that a row of that block has. */
  width: number;
  private held: Row[] = [];
  private isUnderHeader = false;
  private readonly columns: readonly number[];

  constructor(
    private readonly layout: Layout,
    private readonly place: string,
    private readonly pass: (row: Row) => void,
  ) {
    this.width = layout.names.length;
    // A block of tracks side by side may have fewer tracks than the first.
    const [{ track, frame, time, coordinates }] = layout.spots;
    this.columns = [track, frame, time, ...coordinates].filter((column) => column !== undefined);
  }

  take(row: Row): void {
    const { header } = this.layout;
    if (!header || this.isData(row)) {
      this.finish();
      this.pass(row);
    } else if (this.isUnderHeader && continuesHeader(row, header)) this.checkUnit(row);
    else if (this.isHeader(row, header)) {
      this.held = this.held.filter((one) => !isTitle(one));
      this.finish();
      this.checkUnit(row);
      this.block++;
      // Blocks may differ in the columns that follow those that are read.
      const width = row.cells.findLastIndex(Boolean) + 1;
      if (header.format.hasTrackInEachBlock && this.columns.every((column) => column < width)) this.width = width;
      this.isUnderHeader = true;
    } else if (this.held.push(row) > TITLE_ROWS) this.pass(this.held.shift() ?? row);
  }

  /** Passes on the rows that are held. */
  finish(): void {
    this.isUnderHeader = false;
    if (this.held.length > 0) for (const row of this.held.splice(0)) this.pass(row);
  }

  private isData({ cells }: Row): boolean {
    return this.layout.spots.some(
      ({ value, frame, time }) =>
        STARTS_AS_NUMBER.test(cells[value] ?? "") && STARTS_AS_NUMBER.test(cells[frame ?? time ?? value] ?? ""),
    );
  }

  private isHeader({ line, cells }: Row, { headings }: Header): boolean {
    const keys = cells.map((cell) => headingOf(cell).key);
    const named = this.columns.filter((column) => headings[column].key);
    if (named.length === 0 || !named.every((column) => keys.includes(headings[column].key))) return false;
    if (named.every((column) => keys[column] === headings[column].key)) return true;
    if (named.length === 1) return false;
    const remedy = "Give every block the same columns in the same order, or save each in a file of its own.";
    throw new InputError(
      `${this.place}:${line}`,
      `the header comes again, with its columns in other places. ${remedy}`,
    );
  }

  private checkUnit({ line, cells }: Row): void {
    const { spots, spaceUnit } = this.layout;
    const cell = cells[spots[0].value] ?? "";
    const unit = isUnitCell(cell) ? unitOf(cell) : headingOf(cell).unit;
    if (!unit || !spaceUnit || unit === spaceUnit) return;
    const cause = `this block's lengths are in ${quoted(unit)} and the first block's in ${quoted(spaceUnit)}.`;
    throw new InputError(`${this.place}:${line}`, `${cause} Convert them, or save each in a file of its own.`);
  }
}

function isTitle({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  return filled.length === 1 || (!isNumber(filled[0] ?? "") && filled.filter(isNumber).length < 2);
}
