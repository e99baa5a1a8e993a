// A record's key covers all of its task's models, so adding one changes every key. The manifest therefore remembers the
// lists of models that its folder has held, and the fits to keep are found under the keys that those gave.

import type { Fitting } from "../spec/spec.js";
import { type Lineup, lineupOf, lineupsOf, readManifest } from "./manifest.js";
import type { Store, StoredFit, TaskRecord } from "./store.js";
import { keyOf, type Study, type Task } from "./study.js";
import { surrogateKey, testedFits } from "./surrogates.js";

/** Each costs a digest for every task, so only those that share the most models are tried. */
const MOST_TRIED = 8;

export interface Kept {
  /** In the order of the task's models. */
  readonly fits: readonly StoredFit[];
  /** A record that has them all, so that nothing is left to fit. */
  readonly whole?: TaskRecord;
}

/** The fits that earlier studies in a store made of a study's models, to the same data and with the same settings. */
export class EarlierFits {
  private readonly relatives = new Map<Fitting, { settings: string; shared: string[] }[]>();

  constructor(
    { conditions, isRound }: Study,
    private readonly store: Store,
  ) {
    const manifest = isRound ? undefined : readManifest(store);
    if (!manifest) return;
    const own = new Map([...new Set(conditions.map(({ fitting }) => fitting))].map((one) => [one, lineupOf(one)]));
    // One condition must not take from another, or a result would depend on the order of the work.
    const current = new Set([...own.values()].map(([settings]) => settings));
    const earlier = lineupsOf(manifest).filter(([settings]) => !current.has(settings));
    for (const [fitting, [, ...models]] of own) {
      const sharing = ([settings, ...theirs]: Lineup) => ({
        settings,
        shared: fitting.models.filter((_, m) => theirs.includes(models[m])).map(({ name }) => name),
      });
      const related = earlier.map(sharing).filter(({ shared }) => shared.length > 0);
      this.relatives.set(fitting, related.sort((a, b) => b.shared.length - a.shared.length).slice(0, MOST_TRIED));
    }
  }

  /** The stored records that have fits for a task, each with the names of the models that it has them for. */
  recordsFor({ surrogate, ...task }: Task): { key: string; shared: string[]; tested: string }[] {
    const of = surrogate?.of ?? task;
    return (this.relatives.get(of.condition.fitting) ?? []).flatMap(({ settings, shared }) => {
      const tested = keyOf(settings, of);
      const key = surrogate ? surrogateKey(tested, surrogate.test, surrogate.number) : tested;
      return this.store.entries.has(key) ? { key, shared, tested } : [];
    });
  }

  keptFor(task: Task): Kept {
    const { models } = task.condition.fitting;
    const found = new Map<string, StoredFit>();
    for (const { key, shared, tested } of this.recordsFor(task)) {
      const record = this.store.record(key);
      if (!record || !this.isSimulatedAlike(task, tested)) continue;
      const keptFrom = { version: record.version, backend: record.backend };
      const fits = models.flatMap(({ name }) => {
        const fit = record.fits.find(({ model }) => model === name);
        return fit && fit.status !== "failed" && shared.includes(name) ? { keptFrom, ...fit } : [];
      });
      if (fits.length === models.length) return { fits, whole: record };
      // A surrogate's data depend on its key, so its two fits are kept together or not at all.
      for (const fit of task.surrogate ? [] : fits) if (!found.has(fit.model)) found.set(fit.model, fit);
    }
    return { fits: models.flatMap(({ name }) => found.get(name) ?? []) };
  }

  /** Earlier surrogates serve unless the maximum that they were simulated from has since been raised. */
  private isSimulatedAlike({ surrogate }: Task, tested: string): boolean {
    if (!surrogate) return true;
    const [now, then] = [surrogate.of.key, tested].map((key) => {
      const record = this.store.record(key);
      return record && testedFits(record, surrogate.test)?.[0].logLikelihood;
    });
    return now === undefined || now === then;
  }
}
