import { grouped } from "../../common/words.js";
import { compare, select } from "../../inference/criteria.js";
import { titleOf } from "../detail.js";
import { fixed, percent, short } from "../format.js";
import { successesOf } from "../results.js";
import type { Summary } from "../summary.js";
import type { Table } from "./table.js";

/** Every model of any condition, in the order first written. */
export function modelNames({ conditions }: Summary): string[] {
  return [...new Set(conditions.flatMap(({ condition }) => condition.fitting.models.map(({ name }) => name)))];
}

export function selectionTable(summary: Summary): Table {
  const { study, criteria, conditions } = summary;
  const names = modelNames(summary);
  const anyExcluded = conditions.some(({ selection }) => selection.excluded.some(Boolean));
  const rows = conditions.flatMap(({ condition, selection }) =>
    criteria.map((criterion, c) => {
      const counts = new Map(condition.fitting.models.map(({ name }, m) => [name, String(selection.selected[c][m])]));
      const totals = [selection.datasets[c], ...(anyExcluded ? [selection.excluded[c]] : [])].map(String);
      return [...condition.values, criterion, ...names.map((name) => counts.get(name) ?? "–"), ...totals];
    }),
  );
  const header = [...study.variables, "criterion", ...names, "datasets", ...(anyExcluded ? ["excluded"] : [])];
  return { title: "Datasets on which each model is selected", header, rows, labels: study.variables.length + 1 };
}

export function agreementTable({ study, criteria, conditions }: Summary): Table {
  const pairs = conditions[0].selection.pairs.map(({ a, b }) => `${criteria[a]} and ${criteria[b]}`);
  const rows = conditions.map(({ condition, selection }) => [
    ...condition.values,
    ...selection.pairs.map(({ agreed, both }) => `${percent(agreed / both)} (${agreed} of ${both})`),
  ]);
  return {
    title: "How often the criteria agree",
    header: [...study.variables, ...pairs],
    rows,
    labels: study.variables.length,
  };
}

export function choiceTable(summary: Summary): Table {
  const { criteria, examples } = summary;
  const rows = examples.map((outcome) => {
    const successes = successesOf(outcome);
    const choices = criteria.map((criterion) => {
      const best = successes.length < outcome.record.fits.length ? -1 : select(criterion, successes);
      if (best < 0) return "excluded";
      const lead = Math.min(...compare(criterion, successes).flatMap(({ delta }, i) => (i === best ? [] : delta)));
      return `${successes[best].model.name} (${fixed(lead, 1)})`;
    });
    return [titleOf(outcome, summary), ...choices, grouped(outcome.record.n)];
  });
  const header = ["dataset", ...criteria.map((criterion) => `${criterion} (lead)`), "increments"];
  return { title: "The model selected for each dataset", header, rows, labels: 1 + criteria.length };
}

export function recoveryTable({ study, conditions }: Summary): Table {
  const withError = (value: string, error: string): string => (error === "–" ? value : `${value} ± ${error}`);
  const rows = conditions.flatMap(({ condition, recovery }) =>
    recovery.map((r) => [
      ...condition.values,
      r.model,
      r.parameter,
      short(r.truth),
      short(r.spread[2]),
      withError(short(r.bias, 2), short(r.biasError, 2)),
      short(r.rmse, 2),
      withError(percent(r.coverage), percent(r.coverageError)),
    ]),
  );
  const header = [...study.variables, "model", "parameter", "truth", "median", "bias", "RMSE", "coverage"];
  return { title: "Recovery, with Monte Carlo errors", header, rows, labels: study.variables.length + 2 };
}

export function problemTable({ problems }: Summary): Table {
  const rows = [...problems].map(([kind, { fits, where, first }]) => [kind, `${where}: ${first}.`, grouped(fits)]);
  return { title: "Warnings", header: ["kind", "first case", "fits"], rows, labels: 2 };
}
