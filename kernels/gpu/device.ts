import type { CameraShape } from "../camera/parameters.js";
import type { Shape } from "./shaders/layout.js";

/** What one dispatch may take. */
export interface Limits {
  /** Floats in one buffer. */
  readonly floats: number;
  /** Arithmetic operations of all its threads together. */
  readonly work: number;
  /** Increments that one thread takes, one after another. */
  readonly steps: number;
}

/** How many threads the kernels need. Each has one row of output. */
export interface Threads {
  sets: number;
  bands: number;
  frequencies: number;
  nodes: number;
  segments: number;
}

/** Parameter sets of one shape, to be tried on the data of one page. It is plain data, so a worker can post it. */
export type Batch = TableBatch | CameraBatch;

export interface TableBatch {
  readonly shape: Shape;
  /** [threads.sets × setSize] */
  readonly sets: Float32Array<ArrayBuffer>;
  /** Under `switches: 2` only: the tables that the host made. */
  readonly tables?: Float32Array;
  readonly threads: Threads;
  /** The increments in the longest segment, and the most of them that one dispatch may take. */
  readonly longest: number;
  readonly steps: number;
}

export interface CameraBatch extends Pick<TableBatch, "sets" | "longest" | "steps"> {
  readonly camera: CameraShape;
  readonly threads: Pick<Threads, "sets" | "segments">;
}

/** Data that stay on the device. */
export interface Page {
  /** Returns the row of the last kernel for each set. */
  evaluate(batch: Batch): Promise<Float32Array<ArrayBuffer>>;
  release(): void;
}

/** Where the arithmetic is done: the GPU itself, or a worker's line to the thread that holds it. */
export interface Device {
  readonly description: string;
  readonly limits: Limits;
  upload(data: Float32Array): Page;
}
