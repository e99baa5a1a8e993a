// Times the fits of one task by making them, in little: on part of a long dataset, from fewer starts, with shorter
// chains. Some of the batches that they ask for are then timed on the whole dataset, and the rest is scaled up.

import type { Backend, Increments, Likelihood, Query } from "../../../kernels/backend.js";
import { logLikelihood } from "../../../kernels/reference/likelihood.js";
import { stepsIn } from "../../data/dataset.js";
import { drive, type Fitter } from "../../inference/fitter.js";
import { ModelFit } from "../../inference/model-fit.js";
import { estimated, type Model } from "../../model/model.js";
import { Random } from "../../model/random.js";
import type { Fitting } from "../../spec/spec.js";
import type { Task } from "../../study/study.js";
import { cpuBackend } from "../backends.js";
import { posteriorEvaluations, roughSeconds, searchEvaluations } from "./rough.js";
import { stopwatch } from "./stopwatch.js";

const MOST = { increments: 3000, starts: 24, steps: 3000 };
/** Seconds after which no more of a task's models are begun, and after which a step of one is broken off. */
const PATIENCE = { task: 4, step: 15 };
/** Chains that have not converged run on, for up to 2.5 times as long. Short ones cannot tell whether they would. */
const RUNNING_ON = 1.15;
/** Of each step's batches, so many are kept to be timed again, each cut to so many queries, for so many seconds. */
const REPLAY = { batches: 8, queries: 16, seconds: 0.2 };
/** Passes of the reference filter that a fit makes itself: for its maximum, its best draw, and the checks of assumptions. */
const REFERENCE_PASSES = { maximum: 1.5, posterior: 2, checks: 3 };

export interface Timing {
  readonly seconds: number;
  /** Of the reference filter, for each increment. */
  readonly referenceSeconds: number;
}

export async function timeTask(
  { condition, address, surrogate }: Task,
  data: Increments,
  backend: Backend,
): Promise<Timing> {
  const { fitting, source } = condition;
  const [part, { settings, startsFactor, chainsFactor }] = [firstPart(data), abridged(fitting)];
  const quick = cpuBackend("simd").load([part], fitting);
  const real = part === data && backend.name === "simd" ? undefined : backend.load([data], fitting);
  const size = data.increments.length;
  const isMeasured = source.kind === "measured" && !surrogate;
  const elapsed = stopwatch();
  const fits: ModelFit[] = [];
  const begun: Model[] = [];
  let [seconds, referenceSeconds] = [0, 0];

  for (const model of fitting.models.toSorted((a, b) => estimated(a).length - estimated(b).length)) {
    if (elapsed() > PATIENCE.task) break;
    begun.push(model);
    try {
      const fit = new ModelFit(model, part, 0, settings, new Random("fit", fitting.seed, address, model.name));
      const search = await timeStep(fit.maximise(fits), quick, real);
      seconds += startsFactor * search.seconds(searchEvaluations(settings, model, part.increments.length));
      if (!search.isWhole) {
        // Without a maximum there is nowhere to sample from, and the search's pace is all that is known.
        seconds += search.pace * posteriorEvaluations(fitting);
        break;
      }
      const sampling = await timeStep(fit.sample(), quick, real);
      seconds += chainsFactor * sampling.seconds(needed(settings, sampling.count));
      fits.push(fit);

      referenceSeconds = search.last ? referencePace(search.last, part, fitting) : 0;
      const passes = REFERENCE_PASSES.maximum + (posteriorEvaluations(fitting) > 0 ? REFERENCE_PASSES.posterior : 0);
      const checks = isMeasured ? REFERENCE_PASSES.checks : 0;
      seconds += referenceSeconds * (passes * (size - part.increments.length) + checks * size);
    } catch {
      // A fit that cannot start fails at once, and costs nothing.
    }
  }
  quick.release();
  real?.release();
  const share = roughSeconds({ ...fitting, models: begun }, size) / roughSeconds(fitting, size);
  return { seconds: seconds / share, referenceSeconds };
}

function referencePace({ motion }: Query, data: Increments, fitting: Fitting): number {
  const elapsed = stopwatch();
  logLikelihood(motion, data, fitting);
  return elapsed() / data.increments.length;
}

/** Importance sampling that has gone on for several times its usual length is on its way to falling back. */
function needed(settings: Fitting, soFar: number): number {
  const { importance } = settings;
  const usual = posteriorEvaluations(settings);
  return importance && soFar > 4 * usual
    ? importance.limit + posteriorEvaluations({ mcmc: importance.fallback })
    : usual;
}

function firstPart(data: Increments): Increments {
  if (data.increments.length <= MOST.increments) return data;
  const lengths: number[] = [];
  for (let left = MOST.increments; left > 0; left -= lengths[lengths.length - 1])
    lengths.push(Math.min(left, data.lengths[lengths.length]));
  return {
    ...stepsIn(data, 0, MOST.increments),
    lengths: Int32Array.from(lengths),
    tracks: data.tracks?.slice(0, lengths.length),
  };
}

/** Settings that are quicker, and how many times as long the real search and the real chains take. */
function abridged(fitting: Fitting): { settings: Fitting; startsFactor: number; chainsFactor: number } {
  const { starts, mcmc } = fitting;
  const startsFactor = starts === "auto" ? 1 : Math.max(1, starts / MOST.starts);
  const shrunk = mcmc ? Math.max(1, (mcmc.burnin + mcmc.samples) / MOST.steps) : 1;
  const shorter = (steps: number): number => Math.min(steps, Math.max(2, Math.round(steps / shrunk)));
  const settings = {
    ...fitting,
    starts: starts === "auto" ? starts : Math.min(starts, MOST.starts),
    mcmc:
      mcmc && shrunk > 1 ? { ...mcmc, burnin: shorter(mcmc.burnin), samples: shorter(mcmc.samples), extend: 0 } : mcmc,
  };
  return { settings, startsFactor, chainsFactor: shrunk * (shrunk > 1 && mcmc?.extend ? RUNNING_ON : 1) };
}

interface Step {
  /** Whether it ended before the deadline. */
  readonly isWhole: boolean;
  /** The evaluations that it made, the last of them, and the seconds of each on the real dataset. */
  readonly count: number;
  readonly last?: Query;
  readonly pace: number;
  /** @param usual the evaluations that such a step takes, should this one have been broken off */
  seconds(usual: number): number;
}

/** @param real the whole dataset on the study's back end, where that is not what `quick` has */
async function timeStep(fitter: Fitter<void, Query>, quick: Likelihood, real: Likelihood | undefined): Promise<Step> {
  // Every batch is kept at first, and then every second, fourth and so on, so that those kept span the step.
  let kept: Query[][] = [];
  let [count, batches, stride, isWhole] = [0, 0, 1, false];
  let last: Query | undefined;
  const elapsed = stopwatch();
  function* watched(): Fitter<void, Query> {
    for (let step = fitter.next(); !step.done; ) {
      if (batches % 16 === 15 && elapsed() > PATIENCE.step) return;
      // A fitter reuses its queries, so they must be copied.
      if (real && batches % stride === 0) kept.push(structuredClone(step.value.slice(0, REPLAY.queries)));
      if (kept.length > REPLAY.batches) [kept, stride] = [kept.filter((_, i) => i % 2 === 0), 2 * stride];
      [count, batches, last] = [count + step.value.length, batches + 1, step.value[0]];
      step = fitter.next(yield step.value);
    }
    isWhole = true;
  }
  await drive(watched(), (queries, out) => quick.evaluate(queries, out));
  const taken = elapsed();
  const extra = real ? Math.max(0, (await paceOf(real, kept)) - (await paceOf(quick, kept))) : 0;
  const pace = count > 0 ? taken / count + extra : 0;
  return { isWhole, count, last, pace, seconds: (usual) => pace * (isWhole ? count : Math.max(usual, 1.5 * count)) };
}

/** The seconds of one evaluation, over as many of the batches as there is time for. The later are the more typical. */
async function paceOf(likelihood: Likelihood, batches: readonly Query[][]): Promise<number> {
  const out = new Float64Array(REPLAY.queries);
  let [seconds, count] = [0, 0];
  for (const [i, batch] of batches.toReversed().entries()) {
    // The first use of a dataset also lays it out.
    if (i === 0) await likelihood.evaluate(batch.slice(0, 1), out);
    const elapsed = stopwatch();
    await likelihood.evaluate(batch, out);
    seconds += elapsed();
    count += batch.length;
    if (seconds > REPLAY.seconds) break;
  }
  return count > 0 ? seconds / count : 0;
}
