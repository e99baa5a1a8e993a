// A worker's side of a study on the GPU. It holds many jobs, and at each step takes all of them to their next question.

import type { Backend } from "../../../kernels/backend.js";
import { Outbox } from "../../../kernels/gpu/host/outbox.js";
import { GpuBackend } from "../../../kernels/gpu/index.js";
import type { Order } from "../../../kernels/gpu/queue.js";
import { type Job, runJob } from "../job.js";
import type { Store, TaskRecord } from "../store.js";

/** Both this and its reply are plain data, for `postMessage`. */
export interface StepRequest {
  /** Jobs are in two teams. The workers step one while the card answers the other. */
  readonly team: number;
  readonly device: { readonly description: string; readonly floats: number };
  /** The answer to the team's last order. */
  readonly totals: readonly Float32Array[];
  /** Those that join it, by number. */
  readonly jobs: ReadonlyMap<number, Job>;
}

export interface StepReply {
  readonly order: Order;
  /** Of the jobs that have ended, by number. */
  readonly records: ReadonlyMap<number, TaskRecord>;
}

type Writer = Pick<Store, "write">;

export class CardWorker {
  private readonly teams: Team[] = [];

  /** @param simd takes the sets that the card cannot */
  constructor(private readonly simd: Backend) {}

  /** Draws are written to `store` before it returns. After a rejection this worker is of no more use. */
  step(request: StepRequest, store: Writer): Promise<StepReply> {
    this.teams[request.team] ??= new Team(request.device.floats, this.simd);
    return this.teams[request.team].step(request, store);
  }
}

class Team {
  private readonly outbox: Outbox;
  private jobs = 0;
  /** What a job that had been here from the first would have had of the worker's time. */
  private secondsEach = 0;
  private answer?: (totals: readonly Float32Array[]) => void;
  /** The step that is under way. */
  private current!: {
    store: Writer;
    ended: [number, TaskRecord, number][];
    resolve(): void;
    reject(error: unknown): void;
  };

  constructor(
    floats: number,
    private readonly simd: Backend,
  ) {
    this.outbox = new Outbox(floats, () => this.endIfAllWait());
  }

  async step({ device, totals, jobs }: StepRequest, store: Writer): Promise<StepReply> {
    this.jobs += jobs.size;
    const [started, sharing] = [performance.now(), this.jobs];
    await new Promise<void>((resolve, reject) => {
      this.current = { store, ended: [], resolve, reject };
      this.answer?.(totals);
      for (const [id, job] of jobs)
        this.start(id, job, device.description).catch((error) => this.current.reject(error));
    });
    this.secondsEach += (performance.now() - started) / 1000 / sharing;
    const { order, answer } = this.outbox.take();
    this.answer = answer;
    const records = new Map<number, TaskRecord>();
    for (const [id, record, before] of this.current.ended)
      records.set(id, { ...record, seconds: Number((this.secondsEach - before).toFixed(4)) });
    return { order, records };
  }

  private async start(id: number, job: Job, device: string): Promise<void> {
    const before = this.secondsEach;
    const write: Store["write"] = (name, contents) => this.current.store.write(name, contents);
    const record = await runJob(new GpuBackend(device, this.outbox, this.simd), job, { write });
    this.current.ended.push([id, record, before]);
    this.jobs--;
    this.endIfAllWait();
  }

  private endIfAllWait(): void {
    if (this.outbox.waiting === this.jobs) this.current.resolve();
  }
}
