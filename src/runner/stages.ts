import { Journal } from "../store/journal.js";
import { testedFits } from "../store/replicates.js";
import type { Run, Study } from "../store/study.js";
import { pendingRuns, type Shard } from "./pending.js";

export interface Stage {
  readonly runs: AsyncIterable<Run>;
  /** A replicate that cannot be fitted is left out of its test, and is no failure of the study. */
  readonly mayFail: boolean;
}

/**
 * The pending runs, in stages that must each end before the next is read. The datasets come first, since the
 * replicates of a test are simulated from their fits.
 */
export function stagesOf(study: Study, journal: Journal, shard: Shard, folder: string): Stage[] {
  const datasets = { runs: pendingDatasets(study, journal, shard), mayFail: false };
  if (!study.conditions.some(({ tests }) => tests)) return [datasets];
  return [datasets, { runs: pendingReplicates(study, shard, folder), mayFail: true }];
}

async function* pendingDatasets(study: Study, journal: Journal, shard: Shard): AsyncGenerator<Run> {
  for await (const run of pendingRuns(study, journal, shard)) if (!run.replicate) yield run;
}

/** A dataset on which either model failed has no statistic to judge, and so gets no replicates. */
async function* pendingReplicates(study: Study, shard: Shard, folder: string): AsyncGenerator<Run> {
  const journal = await Journal.open(folder);
  try {
    for await (const run of pendingRuns(study, journal, shard)) {
      const { replicate } = run;
      const record = replicate && journal.read(replicate.of.key);
      const [simpler] = (record && testedFits(record, replicate.test)) ?? [];
      if (replicate && simpler)
        yield { ...run, replicate: { ...replicate, theta: simpler.estimates.map(({ mle }) => mle) } };
    }
  } finally {
    journal.close();
  }
}
