// What a study will cost. No formula predicts a fit's time well: it turns on the noise, on how rugged the surface is,
// and on how often a fast path must hand over. So a few tasks are fitted and timed, and a formula only says which.

import { sumOver } from "../../../kernels/arrays.js";
import type { Backend } from "../../../kernels/backend.js";
import { drawCount } from "../../inference/fit.js";
import { estimated } from "../../model/model.js";
import { Random } from "../../model/random.js";
import { incrementCount } from "../../model/simulate.js";
import { EarlierFits } from "../../study/earlier-fits.js";
import { pendingTasks, type Shard } from "../../study/pending.js";
import { datasetOf, type Prepared } from "../../study/prepare.js";
import type { Store } from "../../study/store.js";
import type { Task } from "../../study/study.js";
import { roughCost, stopwatch, timeTask } from "./time-task.js";

/** Tasks are timed until there are so many, or so many seconds have passed. The first second mostly times the compiler. */
const TIMING = { tasks: 32, seconds: 5, warmUp: 1 };
/** From profiles: starting the workers and drawing the page, and writing one dataset's rows, one draw, one state. */
const SECONDS = { fixed: 1.5, fit: 3e-4, draw: 1e-6, state: 4e-6 };
/** The same for one increment in double precision, with three states. */
const FILTER_SECONDS = { track: 4e-7, marginal: 4e-7, positions: 1e-6, camera: 2e-6 };
/** Passes of that filter, over at most so many increments, that the report's checks of one fit take. */
const CHECKS = { passes: 100, increments: 2000, models: 2 };
const BYTES = { fixed: 500_000, fit: 300, estimate: 110, summary: 430, draw: 4, state: 40 };

export interface Forecast {
  /** The fits, which the workers share. */
  fitSeconds: number;
  /** The report, which one thread writes. */
  reportSeconds: number;
  bytes: number;
}

/** Estimates what the tasks still to do will cost. It writes nothing. */
export async function forecast(prepared: Prepared, store: Store, shard: Shard, backend: Backend): Promise<Forecast> {
  const [earlier, random] = [new EarlierFits(prepared.study, store), new Random("forecast")];
  const total = { fitSeconds: 0, reportSeconds: SECONDS.fixed, bytes: BYTES.fixed };
  const picks: { task: Task; cost: number }[] = [];
  let costs = 0;
  for await (const whole of pendingTasks(prepared.study, store, shard)) {
    const { condition, index } = whole;
    const { source, fitting } = condition;
    const kept = earlier.keptFor(whole).fits.map(({ model }) => model);
    const models = fitting.models.filter(({ name }) => !kept.includes(name));
    if (models.length === 0) continue;
    const task = { ...whole, condition: { ...condition, fitting: { ...fitting, models } } };
    const size =
      source.kind === "simulated"
        ? incrementCount(source)
        : (prepared.measured.get(source)?.[index].increments.length ?? 0);
    addOutput(total, task, size);
    // Each pick is a task with a chance in proportion to its rough cost, so the dear ones are not overlooked.
    const cost = roughCost(task.condition.fitting, size);
    costs += cost;
    for (let i = 0; i < TIMING.tasks; i++) if (random.uniform() * costs < cost) picks[i] = { task, cost };
  }

  const [paces, spent] = [[] as number[], stopwatch()];
  for (
    let i = 0;
    picks.length > 0 && paces.length < TIMING.tasks && (paces.length === 0 || spent() < TIMING.seconds);
    i++
  ) {
    const { task, cost } = picks[i % picks.length];
    const before = spent();
    const seconds = await timeTask(task, datasetOf(prepared, task.surrogate?.of ?? task), backend);
    if (before > TIMING.warmUp || spent() - before > 2 * TIMING.warmUp) paces.push(seconds / cost);
  }
  total.fitSeconds += sumOver(paces, (pace) => (costs * pace) / paces.length);
  return total;
}

/** Adds what it takes to confirm, store and report the fits of a task of n increments. */
function addOutput(total: Forecast, { condition: { fitting, saveStates }, featured }: Task, n: number): void {
  const { models } = fitting;
  const [fits, parameters] = [models.length, models.flatMap(estimated).length];
  const drawsEach = drawCount(fitting);
  const draws = fitting.saveDraws ? (parameters + 2 * fits) * drawsEach : 0;
  const states = sumOver(models, (model) => model.states.length);
  const saved = saveStates ? n * states : 0;
  const decoded = sumOver(
    models,
    (one) => Number(saveStates) + Number(one.parameters.some(({ kind }) => kind === "outliers")),
  );
  const checked = featured ? Math.min(fits, CHECKS.models) * CHECKS.passes * Math.min(n, CHECKS.increments) : 0;
  const filter = (FILTER_SECONDS[fitting.likelihood] * states) / (3 * fits);
  const estimate = BYTES.estimate + (drawsEach > 0 ? BYTES.summary : 0);
  total.bytes += fits * BYTES.fit + parameters * estimate + draws * BYTES.draw + saved * BYTES.state;
  // An evaluation of `marginal` does not grow with the data, but the last one, in double precision, does.
  total.fitSeconds += draws * SECONDS.draw + (fitting.likelihood === "marginal" ? fits * n * filter : 0);
  total.reportSeconds += fits * SECONDS.fit + saved * SECONDS.state + (2 * n * decoded + checked) * filter;
}
