import { digest } from "../common/digest.js";
import type { Dataset } from "../data/dataset.js";
import type { Units } from "../data/stated-units.js";
import type { FileSummary } from "../data/summary.js";
import type { Criterion } from "../inference/criteria.js";
import type { Fit } from "../inference/fit.js";
import type { McmcSettings } from "../inference/mcmc/sample.js";
import type { RatioTest } from "../inference/ratio-test.js";
import { type Model, motionAt } from "../model/model.js";
import { Random } from "../model/random.js";
import { simulateDataset } from "../model/simulate.js";
import { drawTruth, isDrawn } from "../model/truth.js";
import type { Condition, Fitting, Simulation } from "../spec/spec.js";

/** Measured datasets, known by their contents. The store keeps a copy of them under `digest`. */
export interface Measured {
  readonly kind: "measured";
  readonly digest: string;
  /** `tracks` stands for which stretches make one track. Only `precision: track` depends on it. */
  readonly datasets: readonly { readonly name: string; readonly digest: string; readonly tracks?: string }[];
  readonly units: Units;
  readonly files: readonly FileSummary[];
  readonly warnings: readonly string[];
}

export type Source = Simulation | Measured;

/** A spec with its data files read: all that is needed to list the tasks, with neither the spec nor the files at hand. */
export interface Study {
  readonly name: string;
  readonly variables: readonly string[];
  readonly criteria: readonly Criterion[];
  readonly conditions: readonly Condition<Source>[];
  readonly resolved: unknown;
  /** It is one round of a search, and has nothing to do with the store's manifest. */
  readonly isRound?: boolean;
}

/** One dataset with all its models. */
export interface Task {
  readonly condition: Condition<Source>;
  /** The dataset's place in its source, from 0. */
  readonly index: number;
  /** Its name in the tables. */
  readonly dataset: string;
  /** Stands for the dataset's contents. */
  readonly address: string;
  /** Stands for all that the result depends on. The store finds a task by it, so a stale one is never found. */
  readonly key: string;
  /** The report shows this dataset in detail. */
  readonly featured: boolean;
  readonly surrogate?: Surrogate;
  /** The fits of some of its models that an earlier study made. */
  readonly kept?: readonly Fit[];
}

/** What makes a task one of the surrogates of a test, whose data are simulated from the fit to another's. */
export interface Surrogate {
  /** The task of the dataset that is being tested. */
  readonly of: Task;
  readonly test: RatioTest;
  /** From 0. */
  readonly number: number;
  /** [k] The simpler model's maximum on that dataset. A surrogate can be listed without it, but not simulated. */
  readonly theta?: readonly number[];
}

/** The report shows every dataset in detail if there are this few measured ones, and otherwise two examples. */
const FEW = 12;
const EXAMPLES = 2;

export function datasetCount(source: Source): number {
  return source.kind === "simulated" ? source.datasets : source.datasets.length;
}

export function datasetsIn({ conditions }: Pick<Study, "conditions">): number {
  return conditions.reduce((sum, { source }) => sum + datasetCount(source), 0);
}

export function fitCount({ conditions }: Study): number {
  return conditions.reduce((sum, { source, fitting }) => sum + datasetCount(source) * fitting.models.length, 0);
}

/**
 * In the order of the tables, or else a block of every condition's datasets before the next block of any.
 *
 * @param block how many datasets make one
 */
export function* tasksOf({ conditions }: Study, block = Number.MAX_SAFE_INTEGER): Generator<Task> {
  const few = datasetsIn({ conditions }) <= FEW;
  let unfinished = conditions.map((condition, place) => {
    const { source, fitting } = condition;
    const origin = source.kind === "simulated" ? simulationDigest(source) : "";
    return { condition, place, settings: fittingDigest(fitting), origin, count: datasetCount(source) };
  });
  for (let first = 0; unfinished.length > 0; first += block) {
    for (const { condition, place, settings, origin, count } of unfinished) {
      const { source } = condition;
      for (let index = first; index < Math.min(count, first + block); index++) {
        const { name, digest: address } =
          source.kind === "simulated"
            ? { name: String(index + 1), digest: `${origin}/${index}` }
            : source.datasets[index];
        // The first dataset of every condition comes before the second of any.
        const featured = (few && source.kind === "measured") || index * conditions.length + place < EXAMPLES;
        yield {
          condition,
          index,
          dataset: name,
          address,
          key: keyOf(settings, { condition, index, address }),
          featured,
        };
      }
    }
    unfinished = unfinished.filter(({ count }) => count > first + block);
  }
}

/** @param settings the digest of a fitting */
export function keyOf(
  settings: string,
  { condition, index, address }: Pick<Task, "condition" | "index" | "address">,
): string {
  const { source, fitting } = condition;
  // A chain that starts at the truth finds it by the names of its states.
  const names = fitting.mcmc?.start === "truth" && source.kind === "simulated" ? source.truth.states : [];
  const tracks = fitting.precision && source.kind === "measured" ? [source.datasets[index].tracks] : [];
  return digest(settings, address, names, ...tracks);
}

/** The stream that a simulated dataset is drawn from. It leaves out how many there are, and how they are fitted. */
export function simulationStream(source: Simulation, index: number): Random {
  return new Random("data", simulationDigest(source), index);
}

/** One dataset's truth, with every parameter fixed. */
export function truthOf(source: Simulation, index: number): Model {
  return isDrawn(source.truth)
    ? drawTruth(source.truth, simulationStream(source, index).branch("truth"))
    : source.truth;
}

export function simulated(source: Simulation, index: number): Dataset {
  return simulateDataset(motionAt(truthOf(source, index), [], source.dt), source, simulationStream(source, index));
}

// Stored keys rest on the next three. Each lists its values in a fixed order, so that no change to a type can move them.
// What a feature adds is listed only where it is in use.

function simulationDigest({ seed, dt, truth, tracks, increments, dimensions = 1, missed = 0 }: Simulation): string {
  if (isDrawn(truth)) {
    const places = truth.orders.map((names) =>
      names.map((name) => truth.parameters.findIndex((one) => one.name === name)),
    );
    const parameters = truth.parameters.map(({ kind, state, to, value }) => [kind, state, to, value]);
    return digest([seed, dt, tracks, increments, dimensions, missed], parameters, places);
  }
  const motion = motionAt(truth, [], dt);
  const { velocities, rates, transitions, diffusion, spread, share, sigma, outliers } = motion;
  const realism = [...spread, ...share, outliers, motion.sigmaScatter, motion.exposure];
  const camera = [...motion.wander, motion.diffusionScatter, dimensions - 1, missed];
  if (camera.some(Boolean)) realism.push(...camera);
  const states = [...velocities, ...rates, ...transitions, ...diffusion];
  return digest([seed, dt, tracks, increments, sigma], states, ...(realism.some(Boolean) ? [realism] : []));
}

export function fittingDigest({
  seed,
  dt,
  likelihood,
  switches,
  precision,
  starts,
  mcmc,
  importance,
  models,
  saveDraws,
  screening,
}: Fitting): string {
  const sampler = importance ? [importance.ess, importance.limit, listed(importance.fallback)] : mcmc && listed(mcmc);
  const shapes = models.map(({ name, states, parameters, orders, start, like }) => [
    name,
    states,
    parameters.map((parameter) => [parameter.name, parameter.value]),
    orders,
    ...(start ? [start] : []),
    ...(like ? [["like", like]] : []),
  ]);
  return digest(
    [seed, dt, likelihood, switches, starts, sampler, saveDraws],
    shapes,
    ...(precision ? [precision] : []),
    ...(screening ? [[screening.rival, screening.duration]] : []),
  );
}

function listed({ chains, burnin, updates, samples, scale, start, extend }: McmcSettings): (number | string)[] {
  return [chains, burnin, updates, samples, scale, start, extend];
}
