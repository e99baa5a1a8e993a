import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { grouped } from "../../common/words.js";
import type { Axis, ReadOptions } from "../options.js";
import { setting } from "../wording.js";

/** What a format's reader returns: the file's spots in the file's order, and what it says about them. */
export interface Recording {
  readonly format: string;
  readonly values: NonNullable<ReadOptions["values"]>;
  readonly spots: Spots;
  readonly untrackedSpots: number;
  /** What else tells tracks apart. With any, each track's name is made by `labelled`. */
  readonly labels?: readonly Label[];
  readonly spaceUnit?: string;
  readonly timeUnit?: string;
  readonly frameInterval?: number;
  /** Sentences, without the file's name. */
  readonly warnings: readonly string[];
  /** How a track whose spots share frames could be parted, given the frame on each of its lines. */
  partingAdvice?(frames: ReadonlyMap<number, number>): Promise<string | undefined>;
}

/** A column, or a level of a file, under which the IDs of tracks may start again. */
export interface Label {
  readonly name: string;
  /** A `cluster` lies within one movie. A `block` of a stacked table is a movie only if IDs do start again. */
  readonly kind: "group" | "replicate" | "movie" | "cluster" | "block";
}

/** Joins a track's labels and its ID with a character that no text file holds. */
export function labelled(labels: readonly string[], id: string): string {
  return `${labels.join("\0")}\0${id}`;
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

/** One entry a spot in each column. A reader leaves a column empty where the file has no such thing. */
export class Spots {
  /** Each track's name, and the number that stands for it in `tracks`. */
  readonly names = new Map<string, number>();
  readonly tracks = new Column(Int32Array);
  readonly lines = new Column(Int32Array);
  readonly frames = new Column(Float64Array);
  readonly times = new Column(Float64Array);
  /** x, y and z. Increments are in the first. NaN marks a missing value. */
  readonly coordinates = COORDINATES.map(() => new Column(Float64Array));

  constructor(private readonly place: string) {}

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

  /** Adds a spot with its frame and as many of x, y and z as the format has. */
  addWhole(track: string, line: number, frame: number, position: readonly number[]): void {
    this.add(track, line);
    this.frames.push(frame);
    for (let k = 0; k < position.length; k++) this.coordinates[k].push(position[k]);
  }
}

export const COORDINATES = ["x", "y", "z"] as const;

export type Coordinate = (typeof COORDINATES)[number];

/** The coordinates that a file must have for an axis, and those that the axis is made from if the file has them. */
export function coordinatesOf(axis: Axis = "x"): { required: Coordinate[]; used: Coordinate[] } {
  if (axis === "principal" || axis === "auto") return { required: ["x"], used: [...COORDINATES] };
  const required: Coordinate[] = axis === "path" || axis === "radial" || axis === "plane" ? ["x", "y"] : [axis];
  return { required, used: required };
}

/** Refuses an axis that a file with one coordinate cannot give. */
export function requireOnlyX(axis: Axis | undefined, place: string, cause: string): void {
  if (coordinatesOf(axis).required.every((coordinate) => coordinate === "x")) return;
  throw new InputError(place, `${cause}, so ${setting("axis")} cannot be ${axis}.`);
}
