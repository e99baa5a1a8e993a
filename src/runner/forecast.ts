import type { Backend } from "../../kernels/backend.js";
import { resampledDraws } from "../inference/importance/sample.js";
import { plannedStarts } from "../inference/optimiser/search.js";
import { estimated } from "../model/model.js";
import type { Fitting } from "../spec/spec.js";
import type { Journal } from "../store/journal.js";
import type { Run } from "../store/study.js";
import { pendingRuns, type Shard, type Tally } from "./pending.js";
import { datasetOf, type Prepared } from "./prepare.js";
import { probe, trialQueries } from "./probe.js";

/** How many runs are timed, evenly spread over those that wait. */
const SAMPLED_RUNS = 5;
/** Rough costs, from profiles: a climb's steps, a fitter's own seconds an evaluation, and bytes of each thing stored. */
const STEPS_A_CLIMB = 22;
const EVALUATIONS_AN_EFFECTIVE_DRAW = 2.5;
const OVERHEAD = 1.2e-6;
const BYTES = { fit: 300, estimate: 110, summary: 430, draw: 4, state: 40 };

export interface Forecast {
  readonly cpuSeconds: number;
  readonly bytes: number;
}

/** Estimates what the runs still to do will cost, by timing the likelihood on a few of them. It writes nothing. */
export async function forecast(
  prepared: Prepared,
  journal: Journal,
  shard: Shard,
  counts: Tally,
  backend: Backend,
): Promise<Forecast> {
  const stride = Math.ceil(counts.pendingRuns / SAMPLED_RUNS);
  let [cpuSeconds, bytes, place] = [0, 0, 0];
  for await (const run of pendingRuns(prepared.study, journal, shard)) {
    const standsFor = Math.min(stride, counts.pendingRuns - place);
    if (place++ % stride !== 0) continue;
    const cost = await costOf(prepared, run, backend);
    cpuSeconds += standsFor * cost.cpuSeconds;
    bytes += standsFor * cost.bytes;
  }
  return { cpuSeconds, bytes };
}

async function costOf(prepared: Prepared, run: Run, backend: Backend): Promise<Forecast> {
  const { fitting, saveStates } = run.condition;
  const { starts, models } = fitting;
  const posterior = posteriorOf(fitting);
  const data = datasetOf(prepared, run.replicate?.of ?? run);
  const n = data.increments.length;
  const times = new Map<number, number>();
  let [cpuSeconds, bytes] = [0, 0];
  for (const model of models) {
    const [k, states] = [estimated(model).length, model.states.length];
    try {
      if (!times.has(states)) {
        const queries = trialQueries(model, data, fitting, n > 100_000 ? 4 : 16);
        times.set(states, (await probe(backend, fitting, data, queries)).secondsEach);
      }
    } catch {
      // A fit that cannot start fails at once, and costs nothing.
      continue;
    }
    const climbs = 1 + (starts === "auto" ? plannedStarts(k, n) : starts);
    const draws = posterior && k > 0 ? posterior.evaluations : 0;
    cpuSeconds += (climbs * STEPS_A_CLIMB * (2 * k + 4) + draws) * ((times.get(states) ?? 0) + OVERHEAD);
    bytes += BYTES.fit + k * (BYTES.estimate + (posterior ? BYTES.summary : 0));
    if (posterior && fitting.saveDraws) bytes += BYTES.draw * (k + 2) * posterior.draws;
    if (saveStates) bytes += BYTES.state * n * states;
  }
  return { cpuSeconds, bytes };
}

/** What an ordinary posterior takes, and the draws that it leaves. */
function posteriorOf({ mcmc, importance }: Fitting): { evaluations: number; draws: number } | undefined {
  if (mcmc) return { evaluations: mcmc.chains * (mcmc.burnin + mcmc.samples), draws: mcmc.chains * mcmc.samples };
  return (
    importance && { evaluations: EVALUATIONS_AN_EFFECTIVE_DRAW * importance.ess, draws: resampledDraws(importance) }
  );
}
