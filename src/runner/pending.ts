import type { BackendName } from "../../kernels/backend.js";
import { paced } from "../common/paced.js";
import type { Journal } from "../store/journal.js";
import { replicatesOf } from "../store/replicates.js";
import { datasetCount, type Run, runsOf, type Study } from "../store/study.js";

/** One of `count` parts of a study, numbered from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

interface Placed {
  readonly run: Run;
  /** From 0. */
  readonly part: number;
  /** It has the same data and settings as an earlier run, and shares its result. */
  readonly copy: boolean;
}

/**
 * A study's runs, with the one of `parts` that each falls in. They are shared out in turn, so the parts are alike.
 * A test's replicates follow their dataset. Where there are more parts than datasets, they spread over the spare
 * parts, each of which fits the dataset too unless it is stored, so that no shard waits for another.
 */
export function inShards(study: Study, parts: number): AsyncGenerator<Placed> {
  return paced(placed(study, parts));
}

function* placed(study: Study, parts: number): Generator<Placed> {
  const datasets = study.conditions.reduce((sum, { source }) => sum + datasetCount(source), 0);
  const seen = new Map<string, number>();
  const replicatesSeen = new Set<string>();
  for (const run of runsOf(study)) {
    const earlier = seen.get(run.key);
    const part = earlier ?? seen.size % parts;
    seen.set(run.key, part);
    yield { run, part, copy: earlier !== undefined };

    const { tests = [] } = run.condition;
    const sharing = Math.ceil((parts - part) / datasets);
    const most = Math.max(0, ...tests.map(({ replicates }) => replicates));
    for (let spare = 1; spare < Math.min(sharing, most); spare++)
      yield { run, part: part + datasets * spare, copy: replicatesSeen.has(`${run.key}/${spare}`) };
    for (const test of tests) {
      let number = 0;
      for (const replicate of replicatesOf(run, test)) {
        const spare = number++ % sharing;
        yield { run: replicate, part: part + datasets * spare, copy: replicatesSeen.has(replicate.key) };
        replicatesSeen.add(replicate.key).add(`${run.key}/${spare}`);
      }
    }
  }
}

/** A run with a failed fit is tried again. */
export function isDone(journal: Journal, { key }: Run): boolean {
  return journal.entries.get(key)?.failed === false;
}

export async function* pendingRuns(study: Study, journal: Journal, shard: Shard): AsyncGenerator<Run> {
  for await (const { run, part, copy } of inShards(study, shard.count)) {
    if (part === shard.index - 1 && !copy && !isDone(journal, run)) yield run;
  }
}

export interface Tally {
  /** Of this shard. */
  readonly fits: number;
  readonly pendingFits: number;
  readonly pendingRuns: number;
  readonly firstPending?: Run;
  /** By key, how many copies a pending run has, if any. */
  readonly copies: ReadonlyMap<string, number>;
  /** Stored runs that are no part of this study. */
  readonly unrelatedRuns: number;
  /** The back end of its oldest stored run. */
  readonly began?: BackendName;
}

export async function tally(study: Study, journal: Journal, shard: Shard): Promise<Tally> {
  let [fits, pendingFits, pendingRuns] = [0, 0, 0];
  let firstPending: Run | undefined;
  const stored = new Set<string>();
  const copies = new Map<string, number>();
  for await (const { run, part, copy } of inShards(study, shard.count)) {
    if (journal.entries.has(run.key)) stored.add(run.key);
    if (part !== shard.index - 1) continue;
    fits += run.condition.fitting.models.length;
    if (isDone(journal, run)) continue;
    firstPending ??= run;
    pendingFits += run.condition.fitting.models.length;
    if (copy) copies.set(run.key, (copies.get(run.key) ?? 0) + 1);
    else pendingRuns++;
  }
  const counts = {
    fits,
    pendingFits,
    pendingRuns,
    firstPending,
    copies,
    unrelatedRuns: journal.entries.size - stored.size,
  };
  for (const [key, { backend }] of journal.entries) if (stored.has(key)) return { ...counts, began: backend };
  return counts;
}
