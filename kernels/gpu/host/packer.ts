import type { Query } from "../../backend.js";
import { COARSE } from "../../single/guard.js";
import { stationary } from "../../stationary.js";
import type { Limits, TableBatch, Threads } from "../device.js";
import { kernelsFor } from "../shaders/kernels.js";
import { HEADER, HOPELESS, hasTable, MAX_INDEX, type Shape, setSize, TOTAL } from "../shaders/layout.js";
import { workOfFrequency, workOfStep, workOfTerm } from "../shaders/work.js";
import { HostRows } from "./host-rows.js";
import type { Group, Placement } from "./pages.js";
import { SetWriter } from "./set-writer.js";

/** A frequency times a place in the table must be a whole number that a float holds. */
const MOST_FREQUENCIES = 1024;

/** [queries] What each query's sets add up to. An infinite error marks one that the device cannot answer. */
export interface Sums {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** Gathers parameter sets into one batch, for as long as every dispatch stays within the device's limits. */
export class Packer {
  private readonly threads: Threads = { sets: 0, bands: 0, frequencies: 0, nodes: 0, segments: 0 };
  /** The terms of all the Fourier sums, and the floats of all the host's tables. */
  private terms = 0;
  private tableSize = 0;
  private longest = 0;
  /** The most of each that one batch may have. */
  private readonly most: Omit<Threads, "bands"> & { terms: number; tableSize: number };

  private readonly writer: SetWriter;
  private readonly tabulated: boolean;
  private readonly setSize: number;
  private readonly sets: Float32Array<ArrayBuffer>;
  /** [sets] Each one's query, its increments, and what turns its log-likelihood into the data's own unit. */
  private readonly owners: Int32Array;
  private readonly counts: Int32Array;
  private readonly offsets: Float64Array;
  private readonly tables: HostRows[] = [];

  /** @param expected how many sets to make room for */
  constructor(
    readonly shape: Shape,
    readonly page: number,
    private readonly limits: Limits,
    expected: number,
  ) {
    const { floats, work } = limits;
    const { coefficients, table, pass } = kernelsFor(shape);
    this.most = {
      sets: Math.min(expected, Math.floor(floats / coefficients.width)),
      frequencies: Math.min(floats / (table?.spectra.width ?? 1), work / workOfFrequency(shape)),
      nodes: floats / (table?.nodes.width ?? 1),
      segments: Math.min(floats / pass.width, work / workOfStep(shape)),
      terms: work / workOfTerm(shape),
      tableSize: floats,
    };
    this.writer = new SetWriter(shape);
    this.tabulated = hasTable(shape);
    this.setSize = setSize(shape.states);
    this.sets = new Float32Array(this.most.sets * this.setSize);
    this.owners = new Int32Array(this.most.sets);
    this.counts = new Int32Array(this.most.sets);
    this.offsets = new Float64Array(this.most.sets);
  }

  get isEmpty(): boolean {
    return this.threads.sets === 0;
  }

  /** A set is `refused` if no batch could take it. That depends on the set alone, and never on its neighbours. */
  add(owner: number, query: Query, place: Placement, group: Group): "added" | "full" | "refused" {
    const { threads, most, writer, sets, tabulated } = this;
    if (threads.sets === most.sets) return "full";
    const at = threads.sets * this.setSize;
    if (!writer.write(query, place, group, sets, at)) return "refused";
    const start = this.shape.method === 2 && stationary(query.motion);
    const table = start && new HostRows(query.motion, start, place);

    const { tableLayout } = writer;
    const bands = tabulated ? tableLayout.bands : 0;
    const nodes = tabulated ? tableLayout.nodes : 0;
    const frequencies = bands * tableLayout.frequencies;
    const terms = nodes * tableLayout.frequencies;
    const tableSize = table ? table.values.length : 0;
    const fitsAlone =
      tableLayout.frequencies <= MOST_FREQUENCIES &&
      frequencies <= most.frequencies &&
      nodes <= most.nodes &&
      terms <= most.terms &&
      tableSize <= most.tableSize &&
      group.segments <= most.segments;
    if (!fitsAlone) return "refused";
    const fits =
      threads.frequencies + frequencies <= most.frequencies &&
      threads.nodes + nodes <= most.nodes &&
      this.terms + terms <= most.terms &&
      this.tableSize + tableSize <= most.tableSize &&
      threads.segments + group.segments <= most.segments;
    if (!fits) return "full";

    sets[at + HEADER.firstSegment] = threads.segments;
    sets[at + HEADER.firstBand] = threads.bands;
    sets[at + HEADER.firstFrequency] = threads.frequencies;
    sets[at + HEADER.firstNode] = table ? this.tableSize : threads.nodes;
    this.owners[threads.sets] = owner;
    this.counts[threads.sets] = group.count;
    this.offsets[threads.sets] = table ? table.offset : -group.count * Math.log(writer.unit);
    if (table) this.tables.push(table);

    threads.sets++;
    threads.segments += group.segments;
    threads.bands += bands;
    threads.frequencies += frequencies;
    threads.nodes += nodes;
    this.terms += terms;
    this.tableSize += tableSize;
    this.longest = Math.max(this.longest, group.longest);
    return "added";
  }

  batch(): TableBatch {
    const { shape, threads, longest, limits } = this;
    const steps = Math.min(limits.steps, Math.floor(limits.work / (threads.segments * workOfStep(shape))));
    const sets = this.sets.subarray(0, threads.sets * this.setSize);
    if (shape.method !== 2) return { shape, sets, threads, longest, steps };
    const tables = new Float32Array(this.tableSize);
    let at = 0;
    for (const { values } of this.tables) {
      tables.set(values, at);
      at += values.length;
    }
    return { shape, sets, tables, threads, longest, steps };
  }

  /** Adds what the device gave for each set to its query's sums. */
  read(totals: Float32Array, { values, errors }: Sums): void {
    for (let set = 0, at = 0; set < this.threads.sets; set++, at += TOTAL.size) {
      const coarse = totals[at + TOTAL.coarse];
      const error = totals[at + TOTAL.error];
      const whole = totals[at + TOTAL.count] === this.counts[set] && Math.abs(coarse) < MAX_INDEX && error < HOPELESS;
      const ofSpline = this.shape.method === 2 ? this.tables[set].splineError(totals[at + TOTAL.risk], error) : 0;
      values[this.owners[set]] += COARSE * coarse + totals[at + TOTAL.fine] + this.offsets[set];
      errors[this.owners[set]] += whole ? error + ofSpline : Infinity;
    }
  }
}
