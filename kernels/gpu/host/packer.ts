import { joined } from "../../arrays.js";
import type { Query } from "../../backend.js";
import { COARSE } from "../../single/guard.js";
import { stationary } from "../../stationary.js";
import type { Limits, TableBatch, Threads } from "../device.js";
import { kernelsFor } from "../shaders/kernels.js";
import { HEADER, HOPELESS, hasTable, MAX_INDEX, type Shape, setSize, TOTAL } from "../shaders/layout.js";
import { workOfFrequency, workOfStep, workOfTerm } from "../shaders/work.js";
import { HostRows } from "./host-rows.js";
import type { Group, Placement } from "./placement.js";
import { SetWriter } from "./set-writer.js";

/** A frequency times a place in the table must be a whole number that a float holds. */
const MOST_FREQUENCIES = 1024;

/** [queries] What each query's sets add up to. An infinite error marks one that the device cannot answer. */
export interface Sums {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** Threads, the terms of their Fourier sums, and the floats of the host's tables. */
interface Load extends Threads {
  terms: number;
  tableSize: number;
}

const NO_LOAD: Readonly<Load> = { sets: 0, bands: 0, frequencies: 0, nodes: 0, segments: 0, terms: 0, tableSize: 0 };

/** Gathers parameter sets into one batch, for as long as every dispatch stays within the device's limits. */
export class Packer {
  private threads = NO_LOAD;
  private longest = 0;
  /** The most that one batch may have. */
  private readonly most: Omit<Load, "bands">;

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
    const [bands, nodes] = tabulated ? [tableLayout.bands, tableLayout.nodes] : [0, 0];
    const plus = (load: Load): Load => ({
      sets: load.sets + 1,
      bands: load.bands + bands,
      frequencies: load.frequencies + bands * tableLayout.frequencies,
      nodes: load.nodes + nodes,
      segments: load.segments + group.segments,
      terms: load.terms + nodes * tableLayout.frequencies,
      tableSize: load.tableSize + (table ? table.values.length : 0),
    });
    const total = plus(threads);
    if (!(tableLayout.frequencies <= MOST_FREQUENCIES)) return "refused";
    if (!this.holds(total)) return this.holds(plus(NO_LOAD)) ? "full" : "refused";

    sets[at + HEADER.firstSegment] = threads.segments;
    sets[at + HEADER.firstBand] = threads.bands;
    sets[at + HEADER.firstFrequency] = threads.frequencies;
    sets[at + HEADER.firstNode] = table ? threads.tableSize : threads.nodes;
    this.owners[threads.sets] = owner;
    this.counts[threads.sets] = group.count;
    this.offsets[threads.sets] = table ? table.offset : -group.count * Math.log(writer.unit);
    if (table) this.tables.push(table);
    this.threads = total;
    this.longest = Math.max(this.longest, group.longest);
    return "added";
  }

  batch(): TableBatch {
    const { shape, threads, longest, limits } = this;
    const steps = Math.min(limits.steps, Math.floor(limits.work / (threads.segments * workOfStep(shape))));
    const sets = this.sets.subarray(0, threads.sets * this.setSize);
    if (shape.method !== 2) return { shape, sets, threads, longest, steps };
    const tables = joined(
      Float32Array,
      this.tables.map(({ values }) => values),
    );
    return { shape, sets, tables, threads, longest, steps };
  }

  private holds({ frequencies, nodes, segments, terms, tableSize }: Load): boolean {
    const { most } = this;
    const hasThreads = frequencies <= most.frequencies && nodes <= most.nodes && segments <= most.segments;
    return hasThreads && terms <= most.terms && tableSize <= most.tableSize;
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
