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

/** Parameter sets of one shape. It is plain data, so a worker can post it. */
export interface Sets {
  readonly shape: Shape | CameraShape;
  /** [sets × setSize] Each begins with its `PLACE`. */
  readonly values: Float32Array;
  /** [sets] Under `switches: 2` only: the tables that the host made. */
  readonly tables: readonly Float32Array[];
}

/** Sets that go through the kernels together, on the data of one page. */
export interface Batch extends Sets {
  readonly page: Page;
  /** [setSize] How many threads each kernel needs, by the column that holds a set's first. */
  readonly threads: Float64Array;
  /** The increments in the longest segment, and the most of them that one dispatch may take. */
  readonly longest: number;
  readonly steps: number;
}

/** A buffer of data that stay on the device. */
export interface Page {
  write(address: number, values: Float32Array): void;
  /** What has been asked of it is still done. */
  release(): void;
}

/** A card holds about twice this many threads at once. */
export const WIDE = 20_000;

/** What a device has been asked to do. */
export const NO_USE = {
  /** Round trips. Each is any number of dispatches, and one read-back. */
  batches: 0,
  dispatches: 0,
  sets: 0,
  threads: 0,
  /** The sets whose filter was dispatched on `WIDE` threads or more. */
  wideSets: 0,
};
export type DeviceUse = typeof NO_USE;

/** a + times · b */
export function addUse(a: DeviceUse, b: DeviceUse, times = 1): DeviceUse {
  const sum = { ...a };
  for (const key of Object.keys(NO_USE) as (keyof DeviceUse)[]) sum[key] += times * b[key];
  return sum;
}

/** Where the arithmetic is done. */
export interface Device {
  readonly description: string;
  /** False for a program that executes the shaders on the processor. */
  readonly hardware: boolean;
  readonly limits: Limits;
  /** Since it was opened. */
  readonly use: Readonly<DeviceUse>;
  allocate(floats: number): Page;
  /** One round trip. Returns the totals of every set of every batch, end to end. */
  run(batches: readonly Batch[]): Promise<Float32Array>;
}
