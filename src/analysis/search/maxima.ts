// The best fit so far of each variant to each replicate.

import type { Motion } from "../../../kernels/motion.js";
import { quantile } from "../../common/statistics.js";
import { listed } from "../../common/words.js";
import { type Dataset, framesByStretch } from "../../data/dataset.js";
import type { Imitation } from "../../findings/sentences.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { criterionValue, type Score } from "../../inference/criteria.js";
import { estimated, type Model, motionAt } from "../../model/model.js";
import { leastSpeed, meanSpeed, meanStay, memoryOf, type View } from "../../model/runs.js";
import type { FitRequest, Fits } from "../../study/fit-models.js";
import { hasRuns, isSteady, runStatesOf } from "../candidates.js";
import { screeningOf, type Values } from "../specs.js";
import { type Filming, keyOf, named, statesOf, type Variant } from "../variants.js";
import { guessesFor, type Sketch, sketchOf } from "./guesses.js";

/** One replicate's data. */
export interface Sample {
  readonly name: string;
  readonly dt: number;
  readonly data: Dataset;
}

export interface Maximum extends Score {
  readonly variant: Variant;
  readonly bic: number;
  readonly model: Model;
  readonly values: Values;
  readonly motion: Motion;
  readonly sketch: Sketch;
  /** Why its runs or pauses are no such thing, if so. */
  readonly imitation?: Imitation;
}

/** One climb on each replicate for which there are sketches, from the likeliest. */
export interface Climb {
  readonly variant: Variant;
  readonly from: (replicate: number) => readonly (Sketch | undefined)[];
}

/** `fitModels`, with a name for what is being done. */
export type Climber = (step: string, requests: FitRequest[]) => Promise<Pick<Fits, "fits">>;

export class Maxima {
  private readonly rows = new Map<string, { variant: Variant; maxima: (Maximum | undefined)[]; failure?: string }>();
  private readonly views: View[];

  /** @param remark ends the name of each step */
  constructor(
    readonly samples: readonly Sample[],
    readonly filming: Filming,
    readonly climber: Climber,
    private readonly remark = "",
  ) {
    this.views = samples.map(({ data, dt }) => ({
      isPlanar: filming.isPlanar,
      duration: quantile(framesByStretch(data), 0.5) * dt,
    }));
  }

  /** Those that have been tried on some replicate. */
  get variants(): Variant[] {
    return Array.from(this.rows.values(), ({ variant }) => variant);
  }

  at(variant: Variant, replicate: number): Maximum | undefined {
    return this.rows.get(keyOf(variant))?.maxima[replicate];
  }

  /** In the order of the replicates, without those on which it has none. */
  of(variant: Variant): Maximum[] {
    return this.samples.flatMap((_, r) => this.at(variant, r) ?? []);
  }

  /** Why a variant that was tried has no maximum on some replicate. */
  failureOf(variant: Variant): string | undefined {
    return this.rows.get(keyOf(variant))?.failure;
  }

  /** A replicate's maxima that imitate nothing, best first. */
  sound(replicate: number, among: (variant: Variant) => boolean): Maximum[] {
    const found = this.variants.filter(among).flatMap((variant) => this.at(variant, replicate) ?? []);
    return found.filter(({ imitation }) => !imitation).sort((a, b) => a.bic - b.bic);
  }

  /** Every climb on every replicate is a task, so that a single file uses all the cores. */
  async climb(climbs: readonly Climb[]): Promise<void> {
    const requests = climbs.flatMap(({ variant, from }) =>
      this.samples.flatMap(({ data, dt }, r) => {
        const guesses = from(r).flatMap((sketch) => (sketch ? guessesFor(variant, sketch, this.filming.isPlanar) : []));
        // A background is wanted closely even when runs have beaten it, since each replicate is judged against it.
        const [leader] = this.sound(r, (other) => hasRuns(variant.kind) || !hasRuns(other.kind));
        const rivalFor = (k: number): number =>
          Math.floor((k * Math.log(data.increments.length) - (leader?.bic ?? 1e300)) / 2);
        const fitting = screeningOf(variant, dt, this.filming, guesses, (model) => ({
          ...this.views[r],
          rival: rivalFor(estimated(model).length),
        }));
        return guesses.length > 0 ? { variant, r, data, fitting } : [];
      }),
    );
    if (requests.length === 0) return;
    const names = listed([...new Set(requests.map(({ variant }) => named(variant).model))]);
    const { fits } = await this.climber(`Trying ${names} ${this.remark}`.trim(), requests);
    for (const [i, { variant, r }] of requests.entries()) this.keep(variant, r, fits[i][0]);
  }

  private keep(variant: Variant, r: number, found: Fits["fits"][number][number]): void {
    const row = this.rows.get(keyOf(variant)) ?? { variant, maxima: [] };
    this.rows.set(keyOf(variant), row);
    if ("cause" in found) {
      // What follows the first sentence is a remedy for the writer of a spec.
      row.failure = `${this.samples[r].name}: ${found.cause.replace(/\. .*/, "")}`;
      return;
    }
    const { model, fit, k, n, logLikelihood } = found;
    const values = Object.fromEntries(fit.estimates.map(({ parameter, mle }) => [parameter, mle]));
    const motion = motionAt(model, Object.values(values), this.samples[r].dt);
    const [imitation, held] = [imitationIn(variant, motion, this.views[r]), row.maxima[r]];
    // A third rate of diffusion may fit better than real runs do, and must not hide them.
    if (held && (Number(!imitation) - Number(!held.imitation) || logLikelihood - held.logLikelihood) <= 0) return;
    const sketch = sketchOf(variant, motion, this.filming.isPlanar);
    row.maxima[r] = {
      variant,
      k,
      n,
      logLikelihood,
      bic: criterionValue("BIC", found),
      model,
      values,
      motion,
      sketch,
      imitation,
    };
  }
}

/** A run must go somewhere, and a pause must last. */
export function imitationIn(variant: Variant, motion: Motion, view: View): Imitation | undefined {
  const runs = [...runStatesOf(variant.kind).keys()];
  const isHeld = (s: number): boolean =>
    meanSpeed(motion, s, view.isPlanar) < THRESHOLDS.runs.margin * leastSpeed(motion, s, view);
  if (runs.some((s) => memoryOf(motion, s, view) < motion.dt)) return "brief";
  if (runs.some(isHeld)) return "nowhere";
  const rests = statesOf(variant).flatMap((state, s) => (state === "pause" || state === "free" ? s : []));
  return runs.length > 0 && !isSteady(variant.kind) && meanStay(motion, rests) < motion.dt ? "turns" : undefined;
}
