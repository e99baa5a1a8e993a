import type { Backend, Increments, Likelihood, LikelihoodKind, Query } from "../backend.js";
import { lossBits } from "../single/guard.js";
import { stationary } from "../stationary.js";
import { type Adapter, openAdapter } from "./adapter.js";
import { Kernels, type Resident } from "./kernels.js";
import { type Placement, paginate } from "./pages.js";
import { ITEM_SIZE } from "./shader.js";
import { Task } from "./task.js";

/** GPU.js in its `webgpu` mode: every parameter set of a batch, on all their datasets, in one dispatch. */
export class GpuBackend implements Backend {
  readonly name = "gpu";
  readonly device: string;
  readonly kernels: Kernels;
  handedOver = 0;

  private constructor(
    readonly adapter: Adapter,
    readonly fallback: Backend,
    capacity?: number,
  ) {
    this.device = adapter.description;
    this.kernels = new Kernels(adapter, capacity);
  }

  /**
   * @param fallback takes the rare parameter sets that the shaders cannot vouch for. They are counted.
   * @param capacity a limit on the floats in one buffer, below the device's own
   */
  static async open(fallback: Backend, capacity?: number): Promise<GpuBackend> {
    return new GpuBackend(await openAdapter(), fallback, capacity);
  }

  load(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    if (kind.likelihood === "positions") return this.fallback.load(datasets, kind);
    return new GpuLikelihood(this, datasets, kind);
  }
}

/** Tasks that fit one dispatch, each with the index of its query. */
interface Dispatch {
  readonly page: number;
  readonly tasks: [number, Task][];
  floats: number;
  threads: number;
}

class GpuLikelihood implements Likelihood {
  private readonly placements: Placement[];
  private readonly pages: Float32Array[];
  private readonly resident: Resident[] = [];
  private readonly fallback: Likelihood;

  constructor(
    private readonly backend: GpuBackend,
    datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
  ) {
    const { placements, pages } = paginate(datasets, kind.likelihood === "marginal", backend.kernels.capacity);
    this.placements = placements;
    this.pages = pages;
    this.fallback = backend.fallback.load(datasets, kind);
  }

  async evaluate(queries: readonly Query[], out: Float64Array): Promise<void> {
    const unsettled: number[] = [];
    for (const dispatch of this.divide(queries, out, unsettled)) {
      const results = await this.send(dispatch, queries[0].motion.rates.length);
      let first = 0;
      for (const [i, task] of dispatch.tasks) {
        const value = task.read(results, first);
        if (value === undefined) unsettled.push(i);
        else out[i] = value;
        first += task.stretches.length;
      }
    }

    if (unsettled.length === 0) return;
    this.backend.handedOver += unsettled.length;
    const values = new Float64Array(unsettled.length);
    const retries = unsettled.map((i) => queries[i]);
    await this.fallback.evaluate(retries, values);
    for (const [k, i] of unsettled.entries()) out[i] = values[k];
  }

  release(): void {
    for (const buffer of this.resident.splice(0)) buffer?.delete();
    this.fallback.release();
  }

  /** Splits the queries only where they lie on different pages, or would overflow a buffer. */
  private divide(queries: readonly Query[], out: Float64Array, unsettled: number[]): Dispatch[] {
    const { capacity } = this.backend.kernels;
    const dispatches: Dispatch[] = [];
    const open = new Map<number, Dispatch>();
    for (const [i, { dataset, motion }] of queries.entries()) {
      const place = this.placements[dataset];
      const start = stationary(motion);
      out[i] = -Infinity;
      if (!start) continue;
      const task = Task.inRange(motion, place.unit) ? new Task(motion, start, place, this.kind.switches) : undefined;
      if (!task || task.size > capacity) {
        unsettled.push(i);
        continue;
      }
      let dispatch = open.get(place.page);
      const threads = task.stretches.length;
      if (!dispatch || dispatch.floats + task.size > capacity || 4 * (dispatch.threads + threads) > capacity) {
        dispatch = { page: place.page, tasks: [], floats: 0, threads: 0 };
        open.set(place.page, dispatch);
        dispatches.push(dispatch);
      }
      dispatch.tasks.push([i, task]);
      dispatch.floats += task.size;
      dispatch.threads += threads;
    }
    return dispatches;
  }

  private async send({ page, tasks, floats, threads }: Dispatch, states: number): Promise<Float32Array[]> {
    const { kernels } = this.backend;
    const sets = new Float32Array(floats);
    const items = new Float32Array(threads * ITEM_SIZE);
    let [offset, item] = [0, 0];
    for (const [, task] of tasks) {
      task.write(sets, offset);
      let { first } = task.place;
      for (const length of task.stretches) {
        items[item++] = offset;
        items[item++] = first;
        items[item++] = length;
        first += length;
      }
      offset += task.size;
    }
    this.resident[page] ??= await kernels.upload(this.pages[page]);
    const { likelihood, switches } = this.kind;
    const shape = {
      states,
      withTable: switches !== 1,
      marginal: likelihood === "marginal",
      loss: 2 ** -lossBits(switches),
    };
    return kernels.forward(shape, this.resident[page], items, sets);
  }
}
