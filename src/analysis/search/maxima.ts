// The best fit so far of each candidate to each replicate. The study runner finds them, and the store keeps them.

import type { Motion } from "../../../kernels/motion.js";
import { listed } from "../../common/words.js";
import type { Dataset } from "../../data/dataset.js";
import type { Score } from "../../inference/criteria.js";
import { motionAt } from "../../model/model.js";
import { Journal } from "../../node/store/journal.js";
import type { Prepared } from "../../study/prepare.js";
import { type Measured, tasksOf } from "../../study/study.js";
import type { Candidate } from "../candidates.js";
import { searchSpec, specFrom, type Values } from "../specs.js";
import { imitationIn } from "./imitation.js";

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
export interface ClimbRequest {
  readonly candidate: Candidate;
  readonly starts: number;
  readonly guesses?: (replicate: number) => Values[];
  /** By default, all. */
  readonly replicates?: readonly number[];
}

/** Has a study of some candidates fitted, and stored in a folder. */
export interface Climber {
  readonly folder: string;
  run(step: string, prepared: Prepared): Promise<unknown>;
}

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

  /** @param remark ends the name of each step */
  constructor(
    readonly samples: readonly Sample[],
    readonly climber: Climber,
    private readonly remark = "",
  ) {}

  /** [replicates] Nothing unless the candidate has been fitted to all. */
  of(candidate: Candidate): Maximum[] | undefined {
    const found = this.best.get(candidate)?.filter((maximum) => maximum !== undefined);
    return found?.length === this.samples.length ? found : undefined;
  }

  at(candidate: Candidate, replicate: number): Maximum | undefined {
    return this.best.get(candidate)?.[replicate];
  }

  /** Why a candidate that was tried has no maximum on some replicate. */
  failureOf(candidate: Candidate): string | undefined {
    return this.of(candidate) ? undefined : this.failures.get(candidate);
  }

  /** Makes each climb on each replicate. Every one is a unit of work, so that a single file uses all the cores. */
  async climb(requests: readonly ClimbRequest[]): Promise<void> {
    const tasks = requests.flatMap(({ replicates = [...this.samples.keys()], ...request }) =>
      replicates.map((replicate) => ({ ...request, sample: this.samples[replicate], replicate })),
    );
    if (tasks.length === 0) return;
    const conditions = tasks.map(({ candidate, starts, guesses, sample, replicate }) => {
      const start = guesses?.(replicate) ?? [];
      const spec = specFrom(searchSpec(candidate, sample.dt, start, start.length > 0 ? starts : Math.max(starts, 1)));
      return { ...spec.conditions[0], source: sample.source };
    });
    const study = { name: "search", variables: [], criteria: [], conditions, resolved: {} };
    const measured = new Map(this.samples.map(({ source, data }) => [source, [data]]));
    const names = listed([...new Set(tasks.map(({ candidate }) => candidate))]);
    await this.climber.run(`Trying ${names} ${this.remark}`.trim(), { study, measured });

    const journal = await Journal.open(this.climber.folder);
    const records = Array.from(tasksOf(study), ({ key }) => journal.read(key));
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

  /** A maximum at which runs and pauses have changed places gives way to any at which they have not. */
  private keep(candidate: Candidate, replicate: number, maximum: Maximum): void {
    const row = this.best.get(candidate) ?? [];
    const rank = ({ motion }: Maximum): number => Number(imitationIn(candidate, motion, true) !== "creeping");
    const held = row[replicate];
    if (!held || (rank(maximum) - rank(held) || maximum.logLikelihood - held.logLikelihood) > 0)
      row[replicate] = maximum;
    this.best.set(candidate, row);
  }
}
