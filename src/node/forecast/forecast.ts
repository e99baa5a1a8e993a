// What a study will cost. No formula predicts a fit's time well: it turns on the noise, on how rugged the surface is,
// and on how often a fast path must hand over. So a few tasks are fitted and timed, and a formula only says which.

import type { Backend } from "../../../kernels/backend.js";
import { resampledDraws } from "../../inference/importance/sample.js";
import { estimated, type Model } from "../../model/model.js";
import { incrementCount } from "../../model/simulate.js";
import type { Fitting } from "../../spec/spec.js";
import { EarlierFits } from "../../study/earlier-fits.js";
import { pendingTasks, type Shard } from "../../study/pending.js";
import { datasetOf, type Prepared } from "../../study/prepare.js";
import type { Store } from "../../study/store.js";
import type { Task } from "../../study/study.js";
import { roughSeconds } from "./rough.js";
import { stopwatch } from "./stopwatch.js";
import { type Timing, timeTask } from "./time-task.js";

/** The most tasks that are timed. */
const PICKS = 64;
/** The first seconds of fitting mostly time the compiler, so they do not count. */
const WARM_UP = 1;
/** Timing stops at the first of these that is met: so many tasks, once so many seconds have passed. */
const ENOUGH = [
  { tasks: 8, seconds: 2 },
  { tasks: 2, seconds: 8 },
];

/** From profiles: starting the workers and drawing the page, and writing one dataset's rows, one draw, one state. */
const SECONDS = { fixed: 1.5, fit: 3e-4, draw: 1e-6, state: 4e-6 };
/** Passes of the reference filter, over at most so many increments, that the report's checks of one fit take. */
const CHECKS = { passes: 200, increments: 2000, models: 3 };
const BYTES = { fixed: 500_000, fit: 300, estimate: 110, summary: 430, draw: 4, state: 40 };

export interface Forecast {
  /** The fits, which the workers share. */
  readonly fitSeconds: number;
  /** The report, which one thread writes. */
  readonly reportSeconds: number;
  readonly bytes: number;
}

/** Estimates what the tasks still to do will cost. It writes nothing. */
export async function forecast(prepared: Prepared, store: Store, shard: Shard, backend: Backend): Promise<Forecast> {
  const earlier = new EarlierFits(prepared.study, store);
  async function* pending(): AsyncGenerator<Task> {
    for await (const { condition, ...task } of pendingTasks(prepared.study, store, shard)) {
      const kept = earlier.keptFor({ ...task, condition }).fits.map(({ model }) => model);
      const models = condition.fitting.models.filter(({ name }) => !kept.includes(name));
      if (models.length > 0) yield { ...task, condition: { ...condition, fitting: { ...condition.fitting, models } } };
    }
  }
  const weightOf = (task: Task): number => roughSeconds(task.condition.fitting, sizeOf(prepared, task));
  let [weight, passes, writing] = [0, 0, 0];
  let [reportSeconds, bytes] = [SECONDS.fixed, BYTES.fixed];
  for await (const task of pending()) {
    const output = outputOf(task, sizeOf(prepared, task));
    weight += weightOf(task);
    passes += output.filtered;
    writing += output.workerSeconds;
    reportSeconds += output.reportSeconds;
    bytes += output.bytes;
  }

  // Each task is picked with a chance in proportion to its rough cost, so the dear ones are not overlooked.
  const picks: Task[] = [];
  let reached = 0;
  for await (const task of pending()) {
    reached += weightOf(task);
    while ((picks.length + 0.5) * weight < PICKS * reached) picks.push(task);
  }
  const time = (task: Task): Promise<Timing> =>
    timeTask(task, datasetOf(prepared, task.surrogate?.of ?? task), backend);
  const timed = await timeSome(picks, time);
  const average = (value: (task: Task, timing: Timing) => number): number =>
    timed.reduce((sum, [task, timing]) => sum + value(task, timing) / timed.length, 0);
  return {
    fitSeconds: writing + weight * average((task, { seconds }) => seconds / weightOf(task)),
    reportSeconds: reportSeconds + passes * average((_, { referenceSeconds }) => referenceSeconds),
    bytes,
  };
}

/** As many of `picks` as there is time for, in an order in which any first few are spread over them all. */
async function timeSome(picks: readonly Task[], time: (task: Task) => Promise<Timing>): Promise<[Task, Timing][]> {
  const ordered = picks.map((_, i) => picks[Math.floor(((0.5 + i * 0.618_034) % 1) * picks.length)]);
  const timings = new Map<Task, Timing>();
  const timed: [Task, Timing][] = [];
  const spent = stopwatch();
  for (const task of ordered) {
    const [before, timing] = [spent(), await time(task)];
    // One that outlasts the warm-up by far has hardly felt the compiler.
    if (spent() - before > 2 * WARM_UP) timings.set(task, timing);
    if (spent() > WARM_UP) break;
  }
  for (const task of ordered) {
    const timing = timings.get(task) ?? (await time(task));
    timings.set(task, timing);
    timed.push([task, timing]);
    if (ENOUGH.some(({ tasks, seconds }) => timed.length >= tasks && spent() - WARM_UP > seconds)) break;
  }
  return timed;
}

function sizeOf({ measured }: Prepared, { condition: { source }, index }: Task): number {
  return source.kind === "simulated" ? incrementCount(source) : (measured.get(source)?.[index].increments.length ?? 0);
}

interface Output {
  readonly bytes: number;
  readonly workerSeconds: number;
  readonly reportSeconds: number;
  /** Increments that the report puts through the reference filter. */
  readonly filtered: number;
}

/** What it takes to store and report a task of n increments. */
function outputOf({ condition: { fitting, saveStates }, featured }: Task, n: number): Output {
  const sum = (term: (model: Model) => number): number =>
    fitting.models.reduce((total, model) => total + term(model), 0);
  const [fits, parameters] = [fitting.models.length, sum((model) => estimated(model).length)];
  const draws = fitting.saveDraws ? (parameters + 2 * fits) * drawsOf(fitting) : 0;
  const states = saveStates ? n * sum((model) => model.states.length) : 0;
  const decoded = sum((model) => Number(saveStates) + Number(model.parameters.some(({ kind }) => kind === "outliers")));
  const checked = featured ? Math.min(fits, CHECKS.models) * CHECKS.passes * Math.min(n, CHECKS.increments) : 0;
  const estimate = BYTES.estimate + (drawsOf(fitting) > 0 ? BYTES.summary : 0);
  return {
    bytes: fits * BYTES.fit + parameters * estimate + draws * BYTES.draw + states * BYTES.state,
    workerSeconds: draws * SECONDS.draw,
    reportSeconds: fits * SECONDS.fit + states * SECONDS.state,
    filtered: 2 * n * decoded + checked,
  };
}

function drawsOf({ mcmc, importance }: Fitting): number {
  return mcmc ? mcmc.chains * mcmc.samples : importance ? resampledDraws(importance) : 0;
}
