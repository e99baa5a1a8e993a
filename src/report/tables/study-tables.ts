import { grouped } from "../../common/words.js";
import { compare, select } from "../../inference/criteria.js";
import { estimated } from "../../model/model.js";
import { successesOf } from "../../study/results.js";
import { titleOf } from "../detail.js";
import { fixed, percent, short } from "../format.js";
import type { Summary } from "../summary.js";
import { parameterUnit, unitsOf, withUnit } from "../units.js";
import { criteriaNotes } from "./fit-tables.js";
import { type Column, type Table, tableOf } from "./table.js";

/** Every model of any condition, in the order first written. */
export function modelNames({ conditions }: Summary): string[] {
  return [...new Set(conditions.flatMap(({ condition }) => condition.fitting.models.map(({ name }) => name)))];
}

export function selectionTable(summary: Summary): Table {
  const { study, criteria, conditions } = summary;
  const names = modelNames(summary);
  const anyExcluded = conditions.some(({ selection }) => selection.excluded.some(Boolean));
  const rows = conditions.flatMap(({ condition, values, selection }) =>
    criteria.map((criterion, c) => {
      const counts = new Map(condition.fitting.models.map(({ name }, m) => [name, String(selection.selected[c][m])]));
      const totals = [selection.datasets[c], ...(anyExcluded ? [selection.excluded[c]] : [])].map(String);
      return [...values, criterion, ...names.map((name) => counts.get(name) ?? "–"), ...totals];
    }),
  );
  const header = [...study.variables, "criterion", ...names, "datasets", ...(anyExcluded ? ["excluded"] : [])];
  const title = "Datasets on which each model is selected";
  return { title, header, rows, labels: study.variables.length + 1, notes: criteriaNotes(criteria) };
}

export function agreementTable({ study, criteria, conditions }: Summary): Table {
  const pairs = conditions[0].selection.pairs.map(({ a, b }) => `${criteria[a]} and ${criteria[b]}`);
  const rows = conditions.map(({ values, selection }) => [
    ...values,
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
      if (summary.withoutTransport.has(outcome.task.key)) return "no transport";
      const best = successes.length < outcome.record.fits.length ? -1 : select(criterion, successes);
      if (best < 0) return "excluded";
      const lead = Math.min(...compare(criterion, successes).flatMap(({ delta }, i) => (i === best ? [] : delta)));
      return `${successes[best].model.name}${Number.isFinite(lead) ? ` (${fixed(lead, 1)})` : ""}`;
    });
    return [titleOf(outcome, summary), ...choices, grouped(outcome.record.n)];
  });
  const header = ["dataset", ...criteria.map((criterion) => `${criterion} (lead)`), "increments"];
  return {
    title: "The model selected for each dataset",
    header,
    rows,
    labels: 1 + criteria.length,
    notes: beyondExamples(summary),
  };
}

/** For measured datasets with one model, which have no selection to show. */
export function bestFitTable(summary: Summary): Table {
  const rows = summary.examples.flatMap((outcome) =>
    successesOf(outcome).map(({ model, fit }) => {
      const units = unitsOf(outcome.task.condition.source);
      const cells = estimated(model).map(
        ({ name, kind }, i) => [withUnit(name, parameterUnit(kind, units)), short(fit.estimates[i].mle)] as const,
      );
      return { outcome, cells: new Map(cells) };
    }),
  );
  type Row = (typeof rows)[number];
  const headings = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const table = tableOf<Row>(rows, [
    ["dataset", ({ outcome }) => titleOf(outcome, summary)],
    ...headings.map((heading): Column<Row> => [heading, ({ cells }) => cells.get(heading)]),
    ["increments", ({ outcome }) => grouped(outcome.record.n)],
  ]);
  return { title: "The best fit to each dataset", ...table, labels: 1, notes: beyondExamples(summary) };
}

function beyondExamples({ examples, provenance: { runs } }: Summary): string[] {
  return examples.length < runs.stored ? [`The study has ${grouped(runs.stored)} datasets in all.`] : [];
}

export function problemTable({ problems }: Summary): Table {
  const rows = [...problems].map(([kind, { fits, where, first }]) => [
    kind,
    `${where}: ${first.message}.`,
    grouped(fits),
  ]);
  return { title: "Warnings", header: ["kind", "first case", "fits"], rows, labels: 2 };
}
