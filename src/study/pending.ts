import type { BackendName } from "../../kernels/backend.js";
import { paced } from "../common/paced.js";
import { EarlierFits } from "./earlier-fits.js";
import type { Store } from "./store.js";
import { datasetsIn, type Study, type Task, tasksOf } from "./study.js";
import { surrogatesOf } from "./surrogates.js";

/** One of `count` parts of a study, numbered from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

interface Placed {
  readonly task: Task;
  /** From 0. */
  readonly part: number;
  /** It has the same data and settings as an earlier task, and shares its result. */
  readonly copy: boolean;
}

/**
 * A study's tasks, with the one of `parts` that each falls in. They are shared out in turn, so the parts are alike.
 * A test's surrogates follow their dataset. Where there are more parts than datasets, they spread over the spare
 * parts, each of which fits the dataset too unless it is stored, so that no shard waits for another.
 *
 * @param block see `tasksOf`. It changes the order, and no task's part.
 */
export function inShards(study: Study, parts: number, block?: number): AsyncGenerator<Placed> {
  return paced(placed(study, parts, block));
}

function* placed(study: Study, parts: number, block?: number): Generator<Placed> {
  const datasets = datasetsIn(study);
  const partOf = new Map<string, number>();
  for (const { key } of parts > 1 ? tasksOf(study) : []) if (!partOf.has(key)) partOf.set(key, partOf.size % parts);
  const [seen, surrogatesSeen] = [new Set<string>(), new Set<string>()];
  for (const task of tasksOf(study, block)) {
    const part = partOf.get(task.key) ?? 0;
    yield { task, part, copy: seen.has(task.key) };
    seen.add(task.key);

    const { tests = [] } = task.condition;
    const sharing = Math.ceil((parts - part) / datasets);
    const most = Math.max(0, ...tests.map(({ replicates }) => replicates));
    for (let spare = 1; spare < Math.min(sharing, most); spare++)
      yield { task, part: part + datasets * spare, copy: surrogatesSeen.has(`${task.key}/${spare}`) };
    for (const test of tests) {
      let number = 0;
      for (const surrogate of surrogatesOf(task, test)) {
        const spare = number++ % sharing;
        yield { task: surrogate, part: part + datasets * spare, copy: surrogatesSeen.has(surrogate.key) };
        surrogatesSeen.add(surrogate.key).add(`${task.key}/${spare}`);
      }
    }
  }
}

/** A task with a failed fit is tried again. */
export function isDone(store: Store, { key }: Task): boolean {
  return store.entries.get(key)?.failed === false;
}

/** The conditions take turns, so that a study that is stopped has some of each. */
export async function* pendingTasks(study: Study, store: Store, shard: Shard): AsyncGenerator<Task> {
  for await (const { task, part, copy } of inShards(study, shard.count, shard.count)) {
    if (part === shard.index - 1 && !copy && !isDone(store, task)) yield task;
  }
}

export interface Tally {
  /** Of this shard. */
  readonly fits: number;
  readonly pendingFits: number;
  readonly pendingTasks: number;
  readonly firstPending?: Task;
  /** By key, how many copies a pending task has, if any. */
  readonly copies: ReadonlyMap<string, number>;
  /** Stored tasks that are of no use to this study. */
  readonly unrelatedTasks: number;
  /** The back end of its oldest stored task. */
  readonly began?: BackendName;
}

export async function tally(study: Study, store: Store, shard: Shard): Promise<Tally> {
  let [fits, pendingFits, pendingTasks] = [0, 0, 0];
  let firstPending: Task | undefined;
  const stored = new Set<string>();
  const copies = new Map<string, number>();
  const earlier = new EarlierFits(study, store);
  for await (const { task, part, copy } of inShards(study, shard.count)) {
    for (const { key } of [task, ...earlier.recordsFor(task)]) if (store.entries.has(key)) stored.add(key);
    if (part !== shard.index - 1) continue;
    fits += task.condition.fitting.models.length;
    if (isDone(store, task)) continue;
    firstPending ??= task;
    pendingFits += task.condition.fitting.models.length - earlier.keptFor(task).fits.length;
    if (copy) copies.set(task.key, (copies.get(task.key) ?? 0) + 1);
    else pendingTasks++;
  }
  const unrelatedTasks = store.entries.size - stored.size;
  const counts = { fits, pendingFits, pendingTasks, firstPending, copies, unrelatedTasks };
  for (const [key, { backend }] of store.entries) if (stored.has(key)) return { ...counts, began: backend };
  return counts;
}
