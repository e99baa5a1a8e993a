import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import { recognise } from "../formats/tables/recognise.js";
import type { DataSource, ReadOptions } from "../options.js";
import type { Layout, SpotColumns } from "../table/layout.js";
import { blocksOf, type Row, withSingleDelimiters } from "../table/rows.js";
import { trackName } from "../table/track-name.js";
import type { TextFile } from "../text/text-file.js";
import { JITTER, usualStep } from "../tracks/timing.js";

/** A row takes a digit and a line end at least. */
const LEAST_ROW_BYTES = 2;
/** Past this many tracks the tally starts afresh, which bounds its memory and can only lose increments. */
const REMEMBERED_TRACKS = 100_000;

export function tooManyIncrements(place: string, per: DataSource["per"]): InputError {
  const remedy =
    per === "track" ? "Split the track." : "Split the data, or fit each track apart with --per track / data.per.";
  return new InputError(place, `a dataset is past the limit of ${grouped(LIMITS.increments)} increments. ${remedy}`);
}

/**
 * Refuses files that are sure to be past the limit on increments, in a fraction of the time that parsing takes. It
 * skims only tracks and frames and keeps nothing; the exact count is checked once the files are read.
 */
export async function refuseOversized(files: readonly TextFile[], source: DataSource): Promise<void> {
  if (source.frames || source.min_frames) return;
  for (const together of source.per === "all" ? [files] : files.map((file) => [file])) {
    if (together.reduce((sum, { bytes }) => sum + bytes, 0) <= LEAST_ROW_BYTES * LIMITS.increments) continue;
    const tally = new Tally();
    for (const file of together) {
      tally.forgetTracks();
      for await (const _ of file.syntax === "table" ? skimTable(file, source, tally) : skimXml(file, tally)) {
        const count = source.per === "track" ? tally.longest : tally.total;
        if (count > LIMITS.increments) throw tooManyIncrements(file.place, source.per);
      }
    }
  }
}

interface TrackTally {
  spots: number;
  first: number;
  last: number;
  previous: number;
  /** Spots that came one frame from the row before them. */
  adjacent: number;
  increments: number;
}

/** A lower bound on the increments, before spots that share a frame are left out. */
class Tally {
  total = 0;
  longest = 0;
  private readonly tracks = new Map<string, TrackTally>();

  forgetTracks(): void {
    this.tracks.clear();
  }

  trackNamed(name: string): TrackTally {
    let track = this.tracks.get(name);
    if (track) return track;
    if (this.tracks.size === REMEMBERED_TRACKS) this.forgetTracks();
    track = { spots: 0, first: Infinity, last: -Infinity, previous: Number.NaN, adjacent: 0, increments: 0 };
    // A long substring would keep its whole block of text alive; a copy does not.
    this.tracks.set(name.length > 12 ? structuredClone(name) : name, track);
    return track;
  }

  addIncrement(track: TrackTally): void {
    this.raise(track, track.increments + 1);
  }

  addPosition(track: TrackTally, frame: number): void {
    if (Math.abs(Math.abs(frame - track.previous) - 1) <= JITTER) track.adjacent++;
    track.previous = frame;
    track.first = Math.min(track.first, frame);
    track.last = Math.max(track.last, frame);
    // In any order of rows, each frame that is missing from the track's span costs two of its steps at most.
    const span = Math.round(track.last - track.first);
    const missing = span - track.spots++;
    this.raise(track, Math.min(span, Math.max(track.adjacent, span - 2 * Math.max(missing, 0))));
  }

  private raise(track: TrackTally, increments: number): void {
    if (!(increments > track.increments)) return;
    this.total += increments - track.increments;
    this.longest = Math.max(this.longest, increments);
    track.increments = increments;
  }
}

/** Yields after each block. A row that is not plainly one of data is passed over. */
async function* skimTable(file: TextFile, options: ReadOptions, tally: Tally): AsyncGenerator<void> {
  const { layout, sample } = await recognise(file, options);
  // Of tracks side by side, the first is enough for a lower bound.
  const [columns] = layout.spots;
  const clock = columns.frame ?? columns.time;
  const interval = columns.frame === undefined ? sampledInterval(sample, columns) : 1;
  const captured = [columns.track, clock].filter((column) => column !== undefined).sort((a, b) => a - b);
  const [trackAt, clockAt] = [columns.track, clock].map((column) => captured.indexOf(column ?? -1) + 1);
  const row = rowPattern(layout, captured);
  let name: string | undefined;
  let track: TrackTally | undefined;

  for await (const block of blocksOf(file, layout.firstLine)) {
    const [text] = withSingleDelimiters(block.text, layout.delimiter);
    for (let match = row.exec(text); match; match = row.exec(text)) {
      const cell = trackAt > 0 ? match[trackAt] : "1";
      if (cell !== name) track = trackName(unquoted(cell).trim()) === undefined ? undefined : tally.trackNamed(cell);
      name = cell;
      if (!track) continue;
      if (layout.values === "increments") tally.addIncrement(track);
      else tally.addPosition(track, clockAt > 0 ? roughNumber(match[clockAt]) / interval : track.spots);
    }
    yield;
  }
}

/** Matches a row as far as is needed, if its value has a digit, and captures the given columns. */
function rowPattern({ delimiter, spots: [{ value }] }: Layout, captured: readonly number[]): RegExp {
  const separator = delimiter === " " ? "\t" : delimiter;
  const cells = Array.from({ length: Math.max(value, ...captured) + 1 }, (_, column) => {
    const cell = `"[^"\\n]*"|[^"\\n${separator}]*`;
    if (column === value) return `(?="? *[+-]?\\.?\\d)(?:${cell})`;
    return captured.includes(column) ? `(${cell})` : `(?:${cell})`;
  });
  return new RegExp(`^${cells.join(`[${separator}]`)}`, "gm");
}

function sampledInterval(sample: readonly Row[], { track = -1, time = -1 }: SpotColumns): number {
  const previous = new Map<string | undefined, number>();
  const steps = Float64Array.from(sample, ({ cells }) => {
    const now = roughNumber(cells[time] ?? "");
    const step = Math.abs(now - (previous.get(cells[track]) ?? now));
    previous.set(cells[track], now);
    return step;
  });
  return usualStep(steps.filter((step) => step > 0)) ?? Number.NaN;
}

/** TrackMate's export of tracks. A session file meets the limit on bytes first. */
async function* skimXml(file: TextFile, tally: Tally): AsyncGenerator<void> {
  const tag = /<particle[\s>]|<detection t="(\d+)"/g;
  let [particles, held] = [0, ""];
  let track = tally.trackNamed("0");
  for await (const piece of file.text()) {
    const all = held + piece;
    const end = all.lastIndexOf(">") + 1 || all.length;
    const text = all.slice(0, end);
    held = all.slice(end);
    for (let match = tag.exec(text); match; match = tag.exec(text)) {
      if (match[1]) tally.addPosition(track, Number(match[1]));
      else track = tally.trackNamed(String(++particles));
    }
    yield;
  }
}

function roughNumber(cell: string): number {
  const value = Number(cell);
  return Number.isNaN(value) ? Number(unquoted(cell).replace(",", ".")) : value;
}

function unquoted(cell: string): string {
  return cell.startsWith('"') ? cell.slice(1, -1) : cell;
}
