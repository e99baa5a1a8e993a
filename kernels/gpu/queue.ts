// The sets of every worker, model and dataset become as few and as wide batches as the device's limits allow.

import { groupedBy, sumOver } from "../arrays.js";
import type { Batch, Device, Page, Sets } from "./device.js";
import { type Cost, type Pipeline, pipelineOf, setsIn } from "./pipeline.js";
import { PLACE } from "./shaders/layout.js";

/** The floats of a page, unless its datasets need more. */
const PAGE = 2 ** 21;

/**
 * What one outbox asks. Its sets name their datasets by number, count their `bounds` from the dataset's start, and
 * hold their count of threads in place of each first thread.
 */
export interface Order {
  readonly parcels: readonly Sets[];
  /** The datasets that are new since its last order, and those that it is done with. */
  readonly added: ReadonlyMap<number, Float32Array>;
  readonly dropped: readonly number[];
}

/** An order, with every dataset that its outbox has. The queue keeps those up to date. */
export interface Sent {
  readonly order: Order;
  readonly datasets: Map<number, Float32Array>;
}

interface Queued extends Sets, Pick<Sent, "datasets"> {
  /** [sets] Where each one's totals lie among the device's, or −1 if it is too large for any batch. */
  readonly places: Int32Array;
}

/** The batches of one round trip, and the floats of their totals. */
interface Trip {
  readonly batches: Batch[];
  readonly fullPages: Page[];
  size: number;
}

export class Queue {
  /** Datasets are laid end to end. When the page is full, those still in use go to a new one as they are needed. */
  private page?: { readonly buffer: Page; readonly floats: number; used: number };
  private addresses = new WeakMap<Float32Array, number>();

  constructor(private readonly device: Device) {}

  /** One round trip. Returns [orders][parcels] the totals of each set, which are NaN if the device cannot take it. */
  async evaluate(sent: readonly Sent[]): Promise<Float32Array[][]> {
    const parcels = sent.map(({ order, datasets }) => {
      for (const [id, values] of order.added) datasets.set(id, values);
      for (const id of order.dropped) datasets.delete(id);
      return order.parcels.map((sets) => ({ datasets, places: new Int32Array(setsIn(sets)).fill(-1), ...sets }));
    });
    const trip: Trip = { batches: [], fullPages: [], size: 0 };
    for (const [pipeline, alike] of groupedBy(parcels.flat(), ({ shape }) => pipelineOf(shape)))
      this.pack(pipeline, alike, trip);
    const pending = trip.batches.length > 0 ? this.device.run(trip.batches) : new Float32Array();
    for (const page of trip.fullPages) page.release();
    const totals = await pending;
    return parcels.map((own) => own.map((parcel) => totalsOf(parcel, totals)));
  }

  /** A batch ends where a dispatch would pass a limit, or the page changes. */
  private pack(pipeline: Pipeline, parcels: readonly Queued[], trip: Trip): void {
    const { setSize, totalSize, ofSet, ofThreads, stepWork } = pipeline;
    const { limits } = this.device;
    const mostOf = ({ floats, work }: Cost): number => Math.min(limits.floats / floats, limits.work / work);
    const [mostSets, most] = [mostOf(ofSet), ofThreads.map(mostOf)];
    const columns = ofThreads.map(({ column }) => column);
    const packed = new Float32Array(sumOver(parcels, ({ values }) => values.length));
    const [threads, none] = [new Float64Array(setSize), new Float64Array(setSize)];
    const tables: Float32Array[] = [];
    let [first, end, longest] = [0, 0, 0];

    const fits = (values: Float32Array, at: number, beside: Float64Array): boolean => {
      for (let k = 0; k < columns.length; k++)
        if (!(beside[columns[k]] + values[at + columns[k]] <= most[k])) return false;
      return true;
    };
    const endBatch = (): void => {
      if (end === first || !this.page) return;
      const steps = Math.min(limits.steps, Math.floor(limits.work / (threads[PLACE.firstSegment] * stepWork)));
      const sets = { shape: parcels[0].shape, values: packed.subarray(first, end), tables: tables.splice(0) };
      trip.batches.push({ page: this.page.buffer, threads: threads.slice(), longest, steps, ...sets });
      threads.fill(0);
      [first, longest] = [end, 0];
    };

    for (const { values, tables: own, datasets, places } of parcels) {
      let [id, address] = [-1, 0];
      for (let set = 0, at = 0; set < places.length; set++, at += setSize) {
        if (!fits(values, at, none)) continue;
        if (!fits(values, at, threads) || (end - first) / setSize + 1 > mostSets) endBatch();
        if (values[at + PLACE.dataset] !== id) {
          id = values[at + PLACE.dataset];
          address = this.addressOf(datasets.get(id) as Float32Array, trip, endBatch);
        }
        for (let k = 0; k < setSize; k++) packed[end + k] = values[at + k];
        packed[end + PLACE.bounds] += address;
        for (const column of columns) {
          packed[end + column] = threads[column];
          threads[column] += values[at + column];
        }
        if (own.length > 0) tables.push(own[set]);
        longest = Math.max(longest, values[at + PLACE.longest]);
        places[set] = trip.size;
        trip.size += totalSize;
        end += setSize;
      }
    }
    endBatch();
  }

  /** Sends a dataset to the device, unless it is there. */
  private addressOf(data: Float32Array, trip: Trip, beforeNewPage: () => void): number {
    const known = this.addresses.get(data);
    if (known !== undefined) return known;
    if (!this.page || this.page.used + data.length > this.page.floats) {
      beforeNewPage();
      if (this.page) trip.fullPages.push(this.page.buffer);
      const wanted = Math.max(PAGE, data.length, 2 * (this.page?.floats ?? 0));
      const floats = Math.min(wanted, this.device.limits.floats);
      this.page = { buffer: this.device.allocate(floats), floats, used: 0 };
      this.addresses = new WeakMap();
    }
    const { buffer, used } = this.page;
    buffer.write(used, data);
    this.addresses.set(data, used);
    this.page.used += data.length;
    return used;
  }
}

function totalsOf({ shape, places }: Queued, totals: Float32Array): Float32Array {
  const { totalSize } = pipelineOf(shape);
  const own = new Float32Array(places.length * totalSize).fill(Number.NaN);
  for (let set = 0; set < places.length; set++)
    if (places[set] >= 0) for (let k = 0; k < totalSize; k++) own[set * totalSize + k] = totals[places[set] + k];
  return own;
}
