// A finished analysis as the source of a plan. Its reference group's typical file is the experiment as it stands.

import { groupedBy, sum } from "../../kernels/arrays.js";
import { measurementOf } from "../../kernels/positions/measurement.js";
import type { Analysis, FittedReplicate } from "../analysis/analysis.js";
import type { Interval } from "../analysis/measures.js";
import type { Trial } from "../analysis/search/trials.js";
import { IMAGING, modelSpec, variantNamed } from "../analysis/variants.js";
import { normalQuantile } from "../common/normal.js";
import { mean, median, variance } from "../common/statistics.js";
import { counted, grouped } from "../common/words.js";
import { framesByStretch, framesIn } from "../data/dataset.js";
import type { Estimate } from "../inference/fit.js";
import { type ParameterKind, parameterName } from "../model/model.js";
import { SCATTER_LIMITS } from "../model/priors.js";
import { parseSpec } from "../spec/load.js";
import type { ModelValues } from "../spec/schema.js";
import type { Spec } from "../spec/spec.js";
import type { Scatter, Source } from "./source.js";

/** So many lengths stand for all of the pilot's. */
const LENGTHS = 32;
/** A model that is to be selected must beat this many of the pilot's others, the closest. */
const RIVALS = 2;
const RIVAL_STARTS = 4;

/**
 * @param toSelect a model that is to be selected, if that is the goal
 * @param given the user's changes to the spec that stands for the pilot
 */
export function pilotSource(analysis: Analysis, toSelect: string | undefined, given: readonly string[]): Source {
  const { folder, model, groups, directed, units } = analysis;
  const reference = analysis.replicates.filter(({ group }) => group === groups[0]);
  const typical = Object.fromEntries(
    reference[0].success.fit.estimates.map(({ parameter }, i) => {
      const sound = reference.filter((one) => !whyBlank(one, parameter));
      const from = sound.length > 0 ? sound : reference;
      return [parameter, median(from.map(({ success }) => centreOf(success.fit.estimates[i])))];
    }),
  );
  const [{ dt: ownDt }] = reference;
  const filmed = reference.filter(({ dt }) => dt === ownDt);
  const filming = { isPlanar: filmed[0].data.incrementsY !== undefined, exposure: analysis.exposure };
  const specOf = (trial: Pick<Trial, "model" | "with">, dt: number): ModelValues =>
    modelSpec(variantNamed(trial), dt, filming);
  const chosen = analysis.trials.find(({ verdict }) => verdict === "chosen") ?? { model };
  const missed = median(
    filmed.map(({ data }) => 1 - data.increments.length / framesIn(data, 0, data.increments.length)),
  );
  const data = {
    // Release 0.1.0 gave each track a factor on σ, and estimated no scatter.
    truth: withValues(specOf(chosen, ownDt), { sigma_scatter: sigmaScatter(filmed), ...typical }),
    ...(filming.isPlanar && { dimensions: 2 }),
    tracks: Math.round(median(filmed.map(({ data }) => data.lengths.length))),
    increments: typicalLengths(filmed.flatMap(({ data }) => [...framesByStretch(data)])),
    ...(missed > 0 && { missed: Math.min(missed, 0.9) }),
  };

  const others = toSelect === undefined ? [] : rivalsOf(analysis, toSelect);
  const specAt = (dt: number, set: readonly string[]): Spec => {
    const models = {
      [model]: { ...specOf(chosen, dt), start: [typical] },
      ...Object.fromEntries(others.map((other) => [other.model, specOf(other, dt)])),
    };
    // A fit that climbs from the truth alone is several times cheaper. Rivals have no truth to start from.
    const optimize = { starts: others.length > 0 ? RIVAL_STARTS : 0 };
    const spec = { dt, data, models, likelihood: "camera", optimize };
    return parseSpec(JSON.stringify(spec), { origin: folder, set: [...given, ...set] });
  };

  const lacking = reference.filter((one) => whyBlank(one, "speed")).length;
  const files = reference.length > 1 ? `the median of its ${grouped(reference.length)} files` : "its one file";
  return {
    // The limits on rates are in frames, so the models are written once the frame interval is known.
    load: (set) => specAt(specAt(ownDt, set).conditions[0].fitting.dt, set),
    pilot: {
      directed,
      timeUnit: units.time,
      replicates: reference.length,
      description:
        `The truth is the pilot's ${model} model${groups.length > 1 ? ` for ${groups[0]}` : ""}, at ${files}. ` +
        `A pilot file has ${counted(data.tracks, "track")} of ${Math.round(mean(data.increments))} increments on average.` +
        (lacking > 0
          ? ` Runs are missing from ${counted(lacking, "file")} of this group, and the plan does not allow for such files.`
          : ""),
      scatterOf: (quantity) => scatterAmong(analysis.replicates, quantity),
      whyUnknown: (name) => (reference.every((one) => whyBlank(one, name)) ? whyBlank(reference[0], name) : undefined),
    },
  };
}

/** The value that the analysis reports. Unlike the best fit, it does not lie on a bound. */
function centreOf({ posterior, mle }: Estimate): number {
  return posterior?.median ?? mle;
}

function rivalsOf({ model, trials }: Analysis, toSelect: string): Trial[] {
  const closest = trials
    .filter(({ verdict }) => verdict === "worse" || verdict === "dropped")
    .sort((a, b) => (a.bic ?? Infinity) - (b.bic ?? Infinity) || 0)
    .slice(0, RIVALS);
  const asked = trials.filter((trial) => trial.model === toSelect);
  return [...new Set([...closest, ...asked])].filter((other) => other.model !== model);
}

/** A model with its estimated parameters fixed. */
function withValues({ states = {}, ...rest }: ModelValues, values: Readonly<Record<string, number>>): object {
  const fixed = Object.entries(states).map(([state, { to, ...own }]) => {
    const written = Object.entries(own).map(([kind, value]) => [
      kind,
      values[parameterName(kind as ParameterKind, state)] ?? value,
    ]);
    const next = Object.entries(to ?? {}).map(([other, p]) => [
      other,
      values[parameterName("probability", state, other)] ?? p,
    ]);
    return [state, { ...Object.fromEntries(written), to: to && Object.fromEntries(next) }];
  });
  const imaging = IMAGING.map((name) => [name, rest[name] === "fit" ? values[name] : rest[name]]);
  return { states: Object.fromEntries(fixed), sigma: values.sigma, ...Object.fromEntries(imaging) };
}

function sigmaScatter(replicates: readonly FittedReplicate[]): number {
  const each = replicates.map(({ data, outcome }) => {
    const { factors } = measurementOf(data, outcome.task.condition.fitting);
    return Math.sqrt(variance(factors.map(Math.log)) || 0);
  });
  return Math.min(SCATTER_LIMITS.sigma_scatter, median(each));
}

/** The mean lengths of equal shares of the tracks, in an order that keeps the mean of the first few near that of all. */
export function typicalLengths(lengths: readonly number[]): number[] {
  const sorted = lengths.toSorted((a, b) => a - b);
  const count = Math.min(LENGTHS, sorted.length);
  const edge = (i: number): number => Math.round((i * sorted.length) / count);
  const left = Array.from({ length: count }, (_, i) => Math.round(mean(sorted.slice(edge(i), edge(i + 1)))));
  const average = mean(left);
  const ordered: number[] = [];
  for (let excess = 0; left.length > 0; excess += ordered[ordered.length - 1] - average) {
    const misses = left.map((length) => Math.abs(excess + length - average));
    ordered.push(...left.splice(misses.indexOf(Math.min(...misses)), 1));
  }
  return ordered;
}

/** The variance of the files' log estimates within their groups, less what the fits' own errors account for. */
export function scatterAmong(replicates: readonly FittedReplicate[], name: string): Scatter | undefined {
  const files = replicates.flatMap((replicate) => {
    const interval = intervalOf(replicate, name);
    return interval && !whyBlank(replicate, name) ? { group: replicate.group, ...interval } : [];
  });
  const groups = [...groupedBy(files, ({ group }) => group).values()].filter(({ length }) => length > 1);
  const used = groups.flat();
  if (used.length === 0 || used.some(({ estimate }) => !(estimate * used[0].estimate > 0))) return undefined;

  const freedom = used.length - groups.length;
  const squares = groups.map(
    (group) => (group.length - 1) * variance(group.map(({ estimate }) => Math.log(Math.abs(estimate)))),
  );
  const observed = sum(squares) / freedom;
  const z = normalQuantile(0.975);
  const ownError = mean(used.map(({ estimate, low, high }) => ((high - low) / (2 * z * estimate)) ** 2));
  const beyond = (total: number): number => Math.sqrt(Math.max(0, total - ownError));
  const [low, high] = [0.975, 0.025].map((p) => beyond((observed * freedom) / chiSquareQuantile(p, freedom)));
  return { sd: beyond(observed), estimate: { low, high: Math.min(3, high), files: used.length } };
}

/** Why a replicate's value of a measure or a parameter says nothing of the runs, if it lacks those that it describes. */
function whyBlank({ measures, lacks }: FittedReplicate, name: string): string | undefined {
  const known: Partial<Record<string, Interval>> = measures;
  const own = known[name];
  const isOfRuns = lacks ? name.includes(lacks) : !/^(sigma|outliers|diffusion)/.test(name);
  return (own ? own.note || own.estimate === 0 : isOfRuns) ? measures.speed?.note : undefined;
}

function intervalOf({ measures, success }: FittedReplicate, name: string): Interval | undefined {
  const { posterior } = success.fit.estimates.find(({ parameter }) => parameter === name) ?? {};
  const known: Partial<Record<string, Interval>> = measures;
  return known[name] ?? (posterior && { estimate: posterior.median, low: posterior.low, high: posterior.high });
}

/** Exact for one and two degrees of freedom, where Wilson and Hilferty's cube is poor. */
function chiSquareQuantile(p: number, freedom: number): number {
  if (freedom === 1) return normalQuantile((1 + p) / 2) ** 2;
  if (freedom === 2) return -2 * Math.log1p(-p);
  const scale = 2 / (9 * freedom);
  return freedom * (1 - scale + normalQuantile(p) * Math.sqrt(scale)) ** 3;
}
