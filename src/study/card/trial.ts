// Whether a card is worth using is found by beginning the study itself on each, for a moment. Nothing of that is kept.

import { sumOver } from "../../../kernels/arrays.js";
import { type Backend, DeviceError } from "../../../kernels/backend.js";
import type { Batch, Device } from "../../../kernels/gpu/device.js";
import { setsIn } from "../../../kernels/gpu/pipeline.js";
import { paced } from "../../common/paced.js";
import { mean } from "../../common/statistics.js";
import { type Job, sizeOf } from "../job.js";
import { MemoryStore } from "../memory-store.js";
import { jobOf, schedule } from "../scheduler.js";
import { tasksOf } from "../study.js";
import { type Executor, inThreadExecutor, type Workload } from "../workspace.js";
import { CardExecutor, type Crew } from "./executor.js";

export interface Pace {
  /** Increments a second, over all parameter sets. */
  readonly speed: number;
  /** Infinite if no task ended. */
  readonly secondsPerTask: number;
}

/** On this thread alone. */
export function paceOfProcessor(simd: Backend, work: Workload, seconds: number): Promise<Pace> {
  return paceOf(work, seconds, (count) =>
    inThreadExecutor({
      name: simd.name,
      device: simd.device,
      handedOver: 0,
      load(datasets, kind) {
        const likelihood = simd.load(datasets, kind);
        return {
          async evaluate(queries, out) {
            await likelihood.evaluate(queries, out);
            count(queries.length);
          },
          release: () => likelihood.release(),
        };
      },
    }),
  );
}

/** With all the workers, and as many jobs at once as the study would have. */
export function paceOfCard(card: Device, crew: Crew, work: Workload, seconds: number): Promise<Pace> {
  return paceOf(work, seconds, (count) => {
    async function run(batches: readonly Batch[]): Promise<Float32Array> {
      const totals = await card.run(batches);
      count(sumOver(batches, setsIn));
      return totals;
    }
    return new CardExecutor({ ...card, allocate: (floats) => card.allocate(floats), run }, crew);
  });
}

/** A fit takes any other error for its own failure. */
class TimeUp extends DeviceError {}

/** @param open gives an executor that calls `count` with the size of each batch, once that is answered */
async function paceOf(
  work: Workload,
  seconds: number,
  open: (count: (sets: number) => void) => Executor,
): Promise<Pace> {
  const marks: { time: number; sets: number }[] = [];
  const sizes: number[] = [];
  let [ended, isWhole] = [0, true];
  const executor = open((sets) => {
    const time = performance.now() / 1000;
    marks.push({ time, sets: sets + (marks.at(-1)?.sets ?? 0) });
    if (marks.length > 4 && time - marks[0].time > seconds) throw new TimeUp();
  });
  async function* jobs(): AsyncGenerator<Job> {
    for await (const task of paced(tasksOf(work.prepared.study, 1))) {
      const job = jobOf(work.prepared, task);
      yield { ...job, featured: false, fitting: { ...job.fitting, saveDraws: false } };
      if (sizes.push(sizeOf(job)) === work.tasks) return;
    }
  }
  // Workers that hand every set to `simd` would never be counted.
  const signal = AbortSignal.timeout(Math.ceil(1000 * (3 * seconds + 2)));
  try {
    await schedule({ store: new MemoryStore(), jobs: jobs(), executor, signal, onRecord: () => ended++ });
  } catch (error) {
    if (!(error instanceof TimeUp) && error !== signal.reason) throw error;
    isWhole = false;
  } finally {
    await executor.close();
  }
  const [first, last] = [marks[0], marks[marks.length - 1]];
  if (marks.length < 2) return { speed: 0, secondsPerTask: 0 };
  // Code is still being compiled at first.
  const from = isWhole ? first : (marks.findLast(({ time }) => time <= (first.time + last.time) / 2) ?? first);
  return {
    speed: (mean(sizes) * (last.sets - from.sets)) / (last.time - from.time),
    secondsPerTask: (last.time - first.time) / ended,
  };
}
