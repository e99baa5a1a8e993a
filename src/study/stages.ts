import { Journal } from "../node/store/journal.js";
import { pendingTasks, type Shard } from "./pending.js";
import type { Study, Task } from "./study.js";
import { testedFits } from "./surrogates.js";

export interface Stage {
  readonly tasks: AsyncIterable<Task>;
  /** A surrogate that cannot be fitted is left out of its test, and is no failure of the study. */
  readonly mayFail: boolean;
}

/**
 * The pending tasks, in stages that must each end before the next is read. The datasets come first, since the
 * surrogates of a test are simulated from their fits.
 */
export function stagesOf(study: Study, journal: Journal, shard: Shard, folder: string): Stage[] {
  const datasets = { tasks: pendingDatasets(study, journal, shard), mayFail: false };
  if (!study.conditions.some(({ tests }) => tests)) return [datasets];
  return [datasets, { tasks: pendingSurrogates(study, shard, folder), mayFail: true }];
}

async function* pendingDatasets(study: Study, journal: Journal, shard: Shard): AsyncGenerator<Task> {
  for await (const task of pendingTasks(study, journal, shard)) if (!task.surrogate) yield task;
}

/** A dataset on which either model failed has no statistic to judge, and so gets no surrogates. */
async function* pendingSurrogates(study: Study, shard: Shard, folder: string): AsyncGenerator<Task> {
  const journal = await Journal.open(folder);
  try {
    for await (const task of pendingTasks(study, journal, shard)) {
      const { surrogate } = task;
      const record = surrogate && journal.read(surrogate.of.key);
      const [simpler] = (record && testedFits(record, surrogate.test)) ?? [];
      if (surrogate && simpler)
        yield { ...task, surrogate: { ...surrogate, theta: simpler.estimates.map(({ mle }) => mle) } };
    }
  } finally {
    journal.close();
  }
}
