import type { Sets } from "../device.js";
import { type Pipeline, pipelineOf } from "../pipeline.js";
import type { Order } from "../queue.js";
import { MAX_INDEX } from "../shaders/layout.js";

/** Sets of one shape, as they are written, and then their totals. */
export class Parcel {
  values: Float32Array;
  /** A set counts once this has been raised past it. */
  count = 0;
  readonly tables: Float32Array[] = [];
  totals: Float32Array = new Float32Array();

  constructor(
    readonly shape: Sets["shape"],
    readonly setSize: number,
  ) {
    this.values = new Float32Array(64 * setSize);
  }

  /** Makes room for the next set, and returns its place in `values`. */
  next(): number {
    const { values, count, setSize } = this;
    if (count * setSize === values.length) {
      this.values = new Float32Array(4 * values.length);
      this.values.set(values);
    }
    return count * setSize;
  }
}

/** What the fits on one thread have to ask of the device, until it is taken as one order. */
export class Outbox {
  private parcels = new Map<Pipeline, Parcel>();
  private added = new Map<number, Float32Array>();
  private readonly dropped: number[] = [];
  private readonly waiters: { resolve(): void; reject(error: unknown): void }[] = [];
  private datasets = 0;

  /**
   * @param floats the most that a dataset may have
   * @param onWait is called each time that a fit begins to wait
   */
  constructor(
    readonly floats: number,
    private readonly onWait: () => void,
  ) {}

  get waiting(): number {
    return this.waiters.length;
  }

  /** Returns the number by which sets name the dataset. */
  add(dataset: Float32Array): number {
    const id = this.datasets++ % MAX_INDEX;
    this.added.set(id, dataset);
    return id;
  }

  drop(id: number): void {
    if (!this.added.delete(id)) this.dropped.push(id);
  }

  parcelFor(shape: Sets["shape"], pipeline = pipelineOf(shape)): Parcel {
    const parcel = this.parcels.get(pipeline) ?? new Parcel(shape, pipeline.setSize);
    this.parcels.set(pipeline, parcel);
    return parcel;
  }

  /** Settles once the parcels that are being written have their totals. */
  answered(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ resolve, reject });
      this.onWait();
    });
  }

  /** The order, and what to call with its answer or its failure. */
  take(): { order: Order; answer(totals: readonly Float32Array[]): void; fail(error: unknown): void } {
    const [parcels, waiters] = [[...this.parcels.values()], this.waiters.splice(0)];
    const order = {
      parcels: parcels.map(({ shape, values, count, setSize, tables }) => ({
        shape,
        values: values.slice(0, count * setSize),
        tables,
      })),
      added: this.added,
      dropped: this.dropped.splice(0),
    };
    [this.parcels, this.added] = [new Map(), new Map()];
    return {
      order,
      answer(totals) {
        for (const [i, parcel] of parcels.entries()) parcel.totals = totals[i];
        for (const { resolve } of waiters) resolve();
      },
      fail(error) {
        for (const { reject } of waiters) reject(error);
      },
    };
  }
}
