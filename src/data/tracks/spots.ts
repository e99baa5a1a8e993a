import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import type { ReadOptions } from "../options.js";

/** What a format's reader returns: the file's spots in the file's order, and what it says about them. */
export interface Recording {
  readonly format: string;
  readonly values: NonNullable<ReadOptions["values"]>;
  readonly spots: Spots;
  readonly untrackedSpots: number;
  readonly spaceUnit?: string;
  readonly timeUnit?: string;
  readonly frameInterval?: number;
  /** Sentences, without the file's name. */
  readonly warnings: readonly string[];
}

/** A list of numbers that grows outside the JavaScript heap. */
export class Column<Values extends Float64Array | Int32Array> {
  length = 0;
  private store: Values;

  constructor(private readonly Store: new (length: number) => Values) {
    this.store = new Store(256);
  }

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new this.Store(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  view(): Values {
    return this.store.subarray(0, this.length) as Values;
  }
}

/** One entry a spot in each column. A reader leaves `frames` or `times` empty where the file has none. */
export class Spots {
  /** Each track's name, and the number that stands for it in `tracks`. */
  readonly names = new Map<string, number>();
  readonly tracks = new Column(Int32Array);
  readonly lines = new Column(Int32Array);
  readonly frames = new Column(Float64Array);
  readonly times = new Column(Float64Array);
  /** One column, or up to three for the principal axis. NaN marks an empty cell. */
  readonly coordinates: readonly Column<Float64Array>[];

  constructor(
    private readonly place: string,
    dimensions: number,
  ) {
    this.coordinates = Array.from({ length: dimensions }, () => new Column(Float64Array));
  }

  /** Starts a spot; the caller pushes its frame, time and coordinates. */
  add(track: string, line: number): void {
    let number = this.names.get(track);
    if (number === undefined) {
      number = this.names.size;
      if (number === LIMITS.increments) {
        throw new InputError(this.place, `the file is past the limit of ${grouped(number)} tracks. Split it.`);
      }
      this.names.set(track, number);
    }
    this.tracks.push(number);
    this.lines.push(line);
  }
}

/** The coordinates that an axis is made from. */
export function coordinatesOf(axis: ReadOptions["axis"] = "x"): ("x" | "y" | "z")[] {
  return axis === "principal" ? ["x", "y", "z"] : [axis];
}
