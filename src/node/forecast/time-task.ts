// Times a task by fitting it in little: part of a long dataset, from fewer starts, with shorter chains.

import type { Backend, Increments, Likelihood } from "../../../kernels/backend.js";
import { stepsIn } from "../../data/dataset.js";
import { fitDataset } from "../../inference/fit-dataset.js";
import { estimated } from "../../model/model.js";
import { Random } from "../../model/random.js";
import type { Fitting } from "../../spec/spec.js";
import { type Task, truthOf } from "../../study/study.js";

const MOST = { increments: 4000, starts: 24, steps: 3000, seconds: 10 };
/** Nanoseconds of one evaluation with three states: for each increment, and for its tables. */
const EACH_INCREMENT = { track: 3, marginal: 0.01, positions: 35, camera: 105 };
const TABLES = { 1: 4000, 2: 60_000, all: 60_000 };
/** The evaluations of one climb for each parameter, and the climbs of `starts: auto`, which are from 2 to over 100. */
const SEARCH = { evaluations: 15, climbs: 10 };
const OUT_OF_TIME = new Error("out of time");

/** A guess that may be out by ten times. It serves only in ratios: between tasks, and between a task and its little one. */
export function roughCost(fitting: Fitting, increments: number): number {
  const work = fitting.models.reduce((sum, { states }) => sum + states.length ** 2, 0) / fitting.models.length;
  return work * usualEvaluations(fitting) * costOfOne(fitting, increments);
}

/** The seconds that a task's evaluations take. */
export async function timeTask(task: Task, data: Increments, backend: Backend): Promise<number> {
  const { fitting, source } = task.condition;
  const [part, little] = [firstPart(data), abridged(fitting)];
  const truth = source.kind === "simulated" ? truthOf(source, task.index) : undefined;
  const subject = { data: part, truth, random: new Random("fit", fitting.seed, task.address) };
  const [likelihood, elapsed] = [backend.load([part], little), stopwatch()];
  let count = 0;
  const evaluate: Likelihood["evaluate"] = (queries, out) => {
    const before = count;
    count += queries.length;
    if (before >> 6 !== count >> 6 && elapsed() > MOST.seconds) throw OUT_OF_TIME;
    return likelihood.evaluate(queries, out);
  };
  const made = await fitDataset({ evaluate, release() {} }, subject, little.models, little).then(
    () => count,
    (error) => (error === OUT_OF_TIME ? Math.max(1.5 * count, usualEvaluations(little)) : Promise.reject(error)),
  );
  likelihood.release();

  const moreStarts = fitting.starts === "auto" ? 1 : Math.max(1, fitting.starts / MOST.starts);
  const climbing = Math.max(0, made - posteriorEvaluations(little));
  const evaluations = made + (moreStarts - 1) * climbing + posteriorEvaluations(fitting) - posteriorEvaluations(little);
  const longer = costOfOne(fitting, data.increments.length) / costOfOne(fitting, part.increments.length);
  return count > 0 ? (elapsed() / count) * evaluations * longer : 0;
}

/**
 * Gives the seconds of work since it was made. Other programs lengthen the time on the clock, and the compiler's
 * threads the processor's, so the less of the two is the truer.
 */
export function stopwatch(): () => number {
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(processor);
    return Math.min((performance.now() - clock) / 1e3, (user + system) / 1e6);
  };
}

function costOfOne({ likelihood, switches }: Fitting, increments: number): number {
  return increments * EACH_INCREMENT[likelihood] + TABLES[switches];
}

function usualEvaluations(fitting: Fitting): number {
  const climbs = fitting.starts === "auto" ? SEARCH.climbs : fitting.starts + 1;
  const parameters = fitting.models.flatMap(estimated).length;
  return 1 + climbs * SEARCH.evaluations * parameters + posteriorEvaluations(fitting);
}

function posteriorEvaluations({ mcmc, importance, models }: Fitting): number {
  const each = mcmc ? mcmc.chains * (mcmc.burnin + mcmc.samples) : 1.5 * (importance?.ess ?? 0);
  return each * models.filter((model) => estimated(model).length > 0).length;
}

function firstPart(data: Increments): Increments {
  if (data.increments.length <= MOST.increments) return data;
  const lengths: number[] = [];
  for (let left = MOST.increments; left > 0; left -= lengths[lengths.length - 1])
    lengths.push(Math.min(left, data.lengths[lengths.length]));
  const tracks = data.tracks?.slice(0, lengths.length);
  return { ...stepsIn(data, 0, MOST.increments), lengths: Int32Array.from(lengths), tracks };
}

function abridged(fitting: Fitting): Fitting {
  const { starts, mcmc } = fitting;
  const share = mcmc ? MOST.steps / (mcmc.burnin + mcmc.samples) : 1;
  const shorter = (steps: number): number => Math.min(steps, Math.max(2, Math.round(share * steps)));
  return {
    ...fitting,
    starts: starts === "auto" ? starts : Math.min(starts, MOST.starts),
    mcmc:
      mcmc && share < 1 ? { ...mcmc, burnin: shorter(mcmc.burnin), samples: shorter(mcmc.samples), extend: 0 } : mcmc,
  };
}
