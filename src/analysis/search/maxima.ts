// The best fit so far of each candidate to each replicate. The study runner finds them, and the store keeps them.

import type { Motion } from "../../../kernels/motion.js";
import type { Dataset } from "../../data/dataset.js";
import type { Score } from "../../inference/criteria.js";
import { motionAt } from "../../model/model.js";
import type { Prepared } from "../../runner/prepare.js";
import { Journal } from "../../store/journal.js";
import { type Measured, runsOf } from "../../store/study.js";
import type { Candidate } from "../candidates.js";
import { checked, searchSpec, type Values } from "../specs.js";

/** One replicate's data, as a source of its own. */
export interface Sample {
  readonly name: string;
  readonly dt: number;
  readonly data: Dataset;
  readonly source: Measured;
}

export interface Maximum extends Score {
  readonly values: Values;
  readonly motion: Motion;
}

/** A climb from the likeliest of some guesses, and from `starts` places that the optimiser draws. */
export interface Attempt {
  readonly candidate: Candidate;
  readonly starts: number;
  readonly guesses?: (replicate: number) => Values[];
}

/** Has a study of some candidates fitted, and stored in a folder. */
export interface Climber {
  readonly folder: string;
  run(prepared: Prepared, candidates: readonly Candidate[]): Promise<unknown>;
}

/** With more increments than this, half the starts serve: the likelihood is smoother, and a climb dearer. */
const LARGE = 30_000;

export function samplesOf({ study, measured }: Prepared): Sample[] {
  return study.conditions.flatMap(({ source, fitting: { dt } }) => {
    if (source.kind !== "measured") return [];
    return (measured.get(source) ?? []).map((data, i) => {
      const entry = source.datasets[i];
      return { name: entry.name, dt, data, source: { ...source, datasets: [entry] } };
    });
  });
}

export class Maxima {
  private readonly best = new Map<Candidate, (Maximum | undefined)[]>();
  private readonly failures = new Map<Candidate, string>();

  constructor(
    readonly samples: readonly Sample[],
    private readonly climber: Climber,
  ) {}

  /** [replicates] Nothing unless the candidate has been fitted to all. */
  of(candidate: Candidate): Maximum[] | undefined {
    const found = this.best.get(candidate)?.filter((maximum) => maximum !== undefined);
    return found?.length === this.samples.length ? found : undefined;
  }

  at(candidate: Candidate, replicate: number): Values | undefined {
    return this.best.get(candidate)?.[replicate]?.values;
  }

  /** Why a candidate that was tried has no maximum on some replicate. */
  failureOf(candidate: Candidate): string | undefined {
    return this.of(candidate) ? undefined : this.failures.get(candidate);
  }

  /** Makes each attempt on each replicate. Every one is a unit of work, so that a single file uses all the cores. */
  async climb(attempts: readonly Attempt[]): Promise<void> {
    if (attempts.length === 0) return;
    const tasks = attempts.flatMap((attempt) =>
      this.samples.map((sample, replicate) => ({ ...attempt, sample, replicate })),
    );
    const conditions = tasks.map(({ candidate, starts, guesses, sample, replicate }) => {
      const start = guesses?.(replicate) ?? [];
      const drawn = sample.data.increments.length > LARGE ? starts >> 1 : starts;
      const spec = checked(searchSpec(candidate, sample.dt, start, Math.max(drawn, start.length > 0 ? 0 : 1)));
      return { ...spec.conditions[0], source: sample.source };
    });
    const study = { name: "search", variables: [], criteria: [], conditions, resolved: {} };
    const measured = new Map(this.samples.map(({ source, data }) => [source, [data]]));
    await this.climber.run({ study, measured }, [...new Set(attempts.map(({ candidate }) => candidate))]);

    const journal = await Journal.open(this.climber.folder);
    const records = Array.from(runsOf(study), ({ key }) => journal.read(key));
    journal.close();
    for (const [i, { candidate, sample, replicate }] of tasks.entries()) {
      const fit = records[i]?.fits[0];
      if (!fit) throw new Error(`the fit of ${candidate} to ${sample.name} was not stored`);
      if (fit.status === "failed") {
        // What follows the first sentence is a remedy for the writer of a spec.
        this.failures.set(candidate, `${sample.name}: ${fit.cause.replace(/\. .*/, "")}`);
        continue;
      }
      const { estimates, logLikelihood } = fit;
      const values = Object.fromEntries(estimates.map(({ parameter, mle }) => [parameter, mle]));
      const motion = motionAt(conditions[i].fitting.models[0], Object.values(values), sample.dt);
      const sizes = { k: estimates.length, n: sample.data.increments.length };
      this.keep(candidate, replicate, { ...sizes, logLikelihood, values, motion });
    }
  }

  private keep(candidate: Candidate, replicate: number, maximum: Maximum): void {
    const row = this.best.get(candidate) ?? [];
    if (maximum.logLikelihood > (row[replicate]?.logLikelihood ?? -Infinity)) row[replicate] = maximum;
    this.best.set(candidate, row);
  }
}
