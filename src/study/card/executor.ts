// A study on the GPU. The workers run the fitters, and this thread sends all that they ask to the card together.

import { addUse, type Device, type DeviceUse } from "../../../kernels/gpu/device.js";
import { Queue, type Sent } from "../../../kernels/gpu/queue.js";
import { estimated } from "../../model/model.js";
import { failedJob, type Job, sizeOf } from "../job.js";
import type { Store, TaskRecord } from "../store.js";
import type { Executor } from "../workspace.js";
import { suitsCard } from "./suits.js";
import type { StepReply, StepRequest } from "./worker.js";

/** The way to one worker, which keeps one `CardWorker`. */
export interface WorkerLine {
  /** Two may be under way. It rejects only with what would stop every other worker too, such as a `DeviceError`. */
  step(request: StepRequest, store: Store): Promise<StepReply | { readonly stopped: string }>;
  close(): Promise<void>;
}

export interface Crew {
  readonly workers: number;
  startWorker(): WorkerLine;
}

interface Assignment {
  readonly job: Job;
  resolve(record: TaskRecord): void;
  reject(error: unknown): void;
}

/** One worker's jobs in one team. */
interface Share {
  readonly jobs: Map<number, Assignment>;
  /** Those that the worker has yet to be given. */
  joining: Map<number, Job>;
  totals: readonly Float32Array[];
  readonly datasets: Map<number, Float32Array>;
}

interface Worker {
  line?: WorkerLine;
  /** [teams] */
  readonly shares: readonly Share[];
}

const TEAMS = [0, 1];
const MOST_JOBS = 1024;
/** What the datasets, parameter sets and draws of all the jobs under way may take, in bytes. */
const MEMORY = 2 ** 30;
/** More than a parameter set takes while it waits for its answer. */
const QUERY_BYTES = 1500;

export class CardExecutor implements Executor {
  readonly backend = "gpu";
  readonly device: string;
  readonly concurrency = MOST_JOBS;
  private readonly queue: Queue;
  private readonly workers: Worker[];
  private readonly isTurning = TEAMS.map(() => false);
  private jobs = 0;
  /** The card's use when the last record was made. */
  private counted: DeviceUse;

  constructor(
    private readonly card: Device,
    private readonly crew: Crew,
  ) {
    this.counted = { ...card.use };
    this.device = card.description;
    this.queue = new Queue(card);
    this.workers = Array.from({ length: crew.workers }, newWorker);
  }

  /** As many as fill a card, within the memory. */
  roomBeside(job: Job): number {
    const { mcmc, importance, models } = job.fitting;
    const k = Math.max(...models.map((model) => estimated(model).length));
    const chains = mcmc ?? importance?.fallback;
    const bytes = 64 * sizeOf(job) + QUERY_BYTES * 64 * k + (chains ? 8 * k * chains.chains * chains.samples : 0);
    // A step of MCMC asks little of each job, and one of importance sampling much.
    const wide = mcmc ? MOST_JOBS : importance ? 256 : 512;
    const enough = suitsCard(job.fitting) ? wide : 4 * this.workers.length;
    return Math.max(1, Math.min(enough, Math.floor(MEMORY / bytes)));
  }

  /** The job joins the smallest share at its team's next step. */
  run(job: Job, store: Store): Promise<TaskRecord> {
    const { team, share } = TEAMS.flatMap((team) =>
      this.workers.map(({ shares }) => ({ team, share: shares[team] })),
    ).reduce((least, one) => (one.share.jobs.size < least.share.jobs.size ? one : least));
    return new Promise((resolve, reject) => {
      share.jobs.set(this.jobs, { job, resolve, reject });
      share.joining.set(this.jobs++, job);
      if (!this.isTurning[team]) this.turn(team, store).catch((error) => this.rejectAll(error));
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => this.replace(worker, () => {})));
  }

  /** Steps a team on every worker, and makes one round trip of what they ask, until it has no jobs. */
  private async turn(team: number, store: Store): Promise<void> {
    this.isTurning[team] = true;
    try {
      for (;;) {
        const busy = this.workers.filter(({ shares }) => shares[team].jobs.size > 0);
        if (busy.length === 0) return;
        const sent = (await Promise.all(busy.map((worker) => this.step(worker, team, store)))).flat();
        const totals = await this.queue.evaluate(sent);
        for (const [i, { share }] of sent.entries()) share.totals = totals[i];
      }
    } finally {
      this.isTurning[team] = false;
    }
  }

  private async step(worker: Worker, team: number, store: Store): Promise<(Sent & { share: Share })[]> {
    const share = worker.shares[team];
    const { totals, joining: jobs, datasets } = share;
    share.joining = new Map();
    worker.line ??= this.crew.startWorker();
    const device = { description: this.device, floats: this.card.limits.floats };
    const reply = await worker.line.step({ team, device, totals, jobs }, store);
    if ("stopped" in reply) {
      await this.replace(worker, ({ job, resolve }) => resolve(failedJob(job, this, reply.stopped)));
      return [];
    }
    for (const [id, record] of reply.records) {
      // Fits share their round trips, so each record bears those since the last.
      const deviceUse = addUse(this.card.use, this.counted, -1);
      this.counted = { ...this.card.use };
      share.jobs.get(id)?.resolve(deviceUse.dispatches + deviceUse.batches > 0 ? { ...record, deviceUse } : record);
      share.jobs.delete(id);
    }
    return [{ order: reply.order, datasets, share }];
  }

  private rejectAll(error: unknown): Promise<unknown> {
    return Promise.all(this.workers.map((worker) => this.replace(worker, ({ reject }) => reject(error))));
  }

  /** Ends a worker and its jobs. Another starts when it is needed. */
  private async replace(worker: Worker, end: (assignment: Assignment) => void): Promise<void> {
    const place = this.workers.indexOf(worker);
    if (place < 0) return;
    this.workers[place] = newWorker();
    for (const { jobs } of worker.shares) for (const assignment of jobs.values()) end(assignment);
    await worker.line?.close();
  }
}

function newWorker(): Worker {
  return { shares: TEAMS.map(() => ({ jobs: new Map(), joining: new Map(), totals: [], datasets: new Map() })) };
}
