import type { Motion } from "../../../kernels/motion.js";
import { stationary } from "../../../kernels/stationary.js";
import { quantile } from "../../common/statistics.js";
import { type Criterion, compare } from "../../inference/criteria.js";
import { motionAt } from "../../model/model.js";
import type { CheckedFit } from "../detail.js";
import { fixed, percent, short, weightOf } from "../format.js";
import { type Outcome, successesOf } from "../results.js";
import type { Table } from "./table.js";

export function comparisonTable(outcome: Outcome, criteria: readonly Criterion[]): Table {
  const successes = successesOf(outcome);
  const comparisons = criteria.map((criterion) => compare(criterion, successes));
  const rows = successes.map(({ model, k, logLikelihood }, m) => [
    model.name,
    String(k),
    fixed(logLikelihood, 2),
    ...comparisons.flatMap((each) => [fixed(each[m].delta, 1), weightOf(each[m].weight)]),
  ]);
  const header = ["model", "parameters", "log-likelihood", ...criteria.flatMap((name) => [`Δ${name}`, "weight"])];
  return { title: "The models compared", header, rows, labels: 1 };
}

export function estimateTable({ model, fit }: CheckedFit): Table {
  const sampled = fit.estimates.some(({ posterior }) => posterior);
  const rows = fit.estimates.map(({ parameter, mle, posterior: p }) => [
    parameter,
    short(mle),
    ...(p ? [short(p.median), `${short(p.low)} to ${short(p.high)}`, fixed(p.rhat, 3), fixed(p.essBulk, 0)] : []),
  ]);
  const header = ["parameter", "best fit", ...(sampled ? ["median", "95% interval", "R-hat", "ESS"] : [])];
  return { title: `Estimates under ${model.name}`, header, rows, labels: 1 };
}

/** What biologists quote for each state, with intervals from the draws where there are any. */
export function stateTable({ model, fit, motion }: CheckedFit): Table {
  const columns = (fit.thinned ?? []).map((chains) => chains.flat());
  const draws = (columns[0] ?? []).map((_, i) =>
    motionAt(
      model,
      columns.map((column) => column[i]),
      motion.dt,
    ),
  );
  const cell = (quantity: (motion: Motion) => number, format: (value: number) => string = short): string => {
    const sorted = Float64Array.from(draws, quantity).filter(Number.isFinite).sort();
    const [low, high] = [quantile(sorted, 0.025), quantile(sorted, 0.975)];
    return format(quantity(motion)) + (low < high ? ` (${format(low)} to ${format(high)})` : "");
  };
  const rows = model.states.map((name, s) => [
    name,
    cell(({ velocities }) => velocities[s]),
    cell(({ rates }) => 1 / rates[s]),
    cell(({ velocities, rates }) => Math.abs(velocities[s]) / rates[s]),
    cell((one) => stationary(one)?.[s] ?? Number.NaN, percent),
  ]);
  const title = `The states of ${model.name}${draws.length > 0 ? ", with 95% intervals" : ""}`;
  return {
    title,
    header: ["state", "velocity", "mean dwell time", "mean run length", "share of time"],
    rows,
    labels: 1,
  };
}
