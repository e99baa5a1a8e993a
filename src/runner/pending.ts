import type { BackendName } from "../../kernels/backend.js";
import { paced } from "../common/paced.js";
import type { Journal } from "../store/journal.js";
import { type Run, runsOf, type Study } from "../store/study.js";

/** One of `count` parts of a study, numbered from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/**
 * A study's runs, with the part from 0 of `parts` that each falls in. They are shared out in turn, so the parts are alike.
 * A run with the same data and settings as an earlier one is a `copy`, and shares its result.
 */
export async function* inShards(
  study: Study,
  parts: number,
): AsyncGenerator<{ run: Run; part: number; copy: boolean }> {
  const seen = new Map<string, number>();
  for await (const run of paced(runsOf(study))) {
    const earlier = seen.get(run.key);
    const part = earlier ?? seen.size % parts;
    seen.set(run.key, part);
    yield { run, part, copy: earlier !== undefined };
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
