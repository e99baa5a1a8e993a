// The best fit so far of each candidate to each replicate.

import type { Motion } from "../../../kernels/motion.js";
import { listed } from "../../common/words.js";
import type { Dataset } from "../../data/dataset.js";
import type { Score } from "../../inference/criteria.js";
import { motionAt } from "../../model/model.js";
import type { FitRequest, Fits } from "../../study/fit-models.js";
import type { Candidate } from "../candidates.js";
import { climbing, type Values } from "../specs.js";
import { imitationIn } from "./imitation.js";

/** One replicate's data. */
export interface Sample {
  readonly name: string;
  readonly dt: number;
  readonly data: Dataset;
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

/** `fitModels`, with a name for what is being done. */
export type Climber = (step: string, requests: FitRequest[]) => Promise<Fits>;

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

  /** Makes each climb on each replicate. Every one is a task, so that a single file uses all the cores. */
  async climb(requests: readonly ClimbRequest[]): Promise<void> {
    const climbs = requests.flatMap(({ candidate, starts, guesses, replicates = [...this.samples.keys()] }) =>
      replicates.map((replicate) => {
        const [{ data, dt }, start] = [this.samples[replicate], guesses?.(replicate) ?? []];
        const fitting = climbing(candidate, dt, start, start.length > 0 ? starts : Math.max(starts, 1));
        return { candidate, replicate, data, fitting };
      }),
    );
    if (climbs.length === 0) return;
    const names = listed([...new Set(climbs.map(({ candidate }) => candidate))]);
    const { fits } = await this.climber(`Trying ${names} ${this.remark}`.trim(), climbs);
    for (const [i, { candidate, replicate }] of climbs.entries()) {
      const [[found], { name, dt }] = [fits[i], this.samples[replicate]];
      if ("cause" in found) {
        // What follows the first sentence is a remedy for the writer of a spec.
        this.failures.set(candidate, `${name}: ${found.cause.replace(/\. .*/, "")}`);
        continue;
      }
      const { model, fit, k, n, logLikelihood } = found;
      const values = Object.fromEntries(fit.estimates.map(({ parameter, mle }) => [parameter, mle]));
      const motion = motionAt(model, Object.values(values), dt);
      this.keep(candidate, replicate, { k, n, logLikelihood, values, motion });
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
