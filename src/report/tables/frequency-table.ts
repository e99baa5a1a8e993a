// How often a model is selected, with one sweep variable down the side and another along the top.

import { groupedBy } from "../../../kernels/arrays.js";
import type { Cell } from "../../common/csv.js";
import { InputError, suggest } from "../../common/errors.js";
import { inOrder } from "../axes.js";
import { percent } from "../format.js";
import { largestAxes, type Summary } from "../summary.js";
import { modelNames } from "./study-tables.js";
import type { Table } from "./table.js";

export interface FrequencyOptions {
  /** Sweep variables. By default, the two with the most values. */
  readonly rows?: string;
  readonly columns?: string;
  /** By default the true model, and every model in a condition that has none. */
  readonly model?: string;
}

interface Count {
  count: number;
  datasets: number;
}

export interface Frequencies {
  readonly title: string;
  /** The headings of the columns that name a row, and of those that hold frequencies. */
  readonly names: readonly string[];
  readonly columns: readonly string[];
  /** The variable along the top, if there is one. */
  readonly across?: string;
  readonly rows: readonly { readonly labels: readonly string[]; readonly cells: readonly (Count | undefined)[] }[];
}

export interface Arrangement extends FrequencyOptions {
  /** Whether the sweep's values keep all their digits. */
  readonly isExact?: boolean;
  /** Whether to add up over the other variables, which otherwise make blocks of rows. */
  readonly isPooled?: boolean;
  /** Names an option in an error. */
  readonly placeOf?: (option: keyof FrequencyOptions) => string;
}

export function frequenciesOf(summary: Summary, arrangement: Arrangement = {}): Frequencies {
  const { study, criteria, conditions, axes } = summary;
  const { model, isExact, isPooled, placeOf = String } = arrangement;
  const find = (option: keyof FrequencyOptions, known: readonly string[], what: string): number | undefined => {
    const name = arrangement[option];
    if (name === undefined || known.includes(name)) return name === undefined ? undefined : known.indexOf(name);
    const remedy = known.length > 0 ? suggest(name, known) : "This study has no sweep.";
    throw new InputError(placeOf(option), `no ${what} is named "${name}". ${remedy}`);
  };
  const models = modelNames(summary);
  find("model", models, "model");
  let [down, across] = (["rows", "columns"] as const).map((option) => find(option, study.variables, "sweep variable"));
  if (down !== undefined && down === across)
    throw new InputError(placeOf("columns"), "this variable already makes the rows. Name another.");
  const spare = largestAxes(summary).filter((v) => v !== down && v !== across);
  down ??= spare.shift();
  across ??= spare.shift();

  // After the sweep's variables come these two.
  const [byCriterion, byModel] = [study.variables.length, study.variables.length + 1];
  const isAboutTruth = model === undefined && conditions.every(({ trueModel }) => trueModel);
  const counts = conditions.flatMap(({ condition, values: shown, trueModel, selection }) =>
    criteria.flatMap((criterion, c) =>
      condition.fitting.models.flatMap(({ name }, m) => {
        if (name !== (model ?? trueModel?.name ?? name)) return [];
        const values = [...(isExact ? condition.values : shown), criterion, trueModel && !model ? "(true)" : name];
        return { values, count: selection.selected[c][m], datasets: selection.datasets[c] };
      }),
    ),
  );
  const others = isPooled ? [] : axes.filter((v) => v !== down && v !== across);
  const hasModels = model === undefined && !isAboutTruth;
  const top = across ?? (hasModels ? byModel : byCriterion);
  const sides = [...others, byCriterion, ...(hasModels ? [byModel] : []), ...(down === undefined ? [] : [down])].filter(
    (v) => v !== top,
  );
  const orderOf = (v: number): string[] => {
    const values = counts.map(({ values }) => values[v]);
    return v === byModel ? [...new Set(values)] : inOrder(values);
  };
  const [columns, ranks] = [orderOf(top), sides.map((v) => new Map(orderOf(v).map((value, i) => [value, i])))];
  const rows = [...groupedBy(counts, ({ values }) => JSON.stringify(sides.map((v) => values[v]))).values()].map(
    (own) => {
      const byColumn = groupedBy(own, ({ values }) => values[top]);
      const add = (a: Count, b: Count): Count => ({ count: a.count + b.count, datasets: a.datasets + b.datasets });
      const cells = columns.map((value) => byColumn.get(value)?.reduce(add, { count: 0, datasets: 0 }));
      return { labels: sides.map((v) => own[0].values[v]), cells };
    },
  );
  const difference = (a: readonly string[], b: readonly string[]): number =>
    ranks.reduce((first, rank, i) => first || (rank.get(a[i]) ?? 0) - (rank.get(b[i]) ?? 0), 0);
  const names = [...study.variables, "criterion", "model"];
  return {
    title: `How often ${isAboutTruth ? "the true model" : (model ?? "each model")} is selected`,
    names: sides.map((v) => names[v]),
    across: across === undefined ? undefined : names[across],
    columns,
    rows: rows.sort((a, b) => difference(a.labels, b.labels)),
  };
}

/** For people. A row ends with the datasets that each of its frequencies rests on, unless they differ. */
export function frequencyTable({ title, names, across, columns, rows }: Frequencies): Table {
  const sizes = rows.map(({ cells }) => new Set(cells.flatMap((cell) => cell?.datasets ?? [])));
  const lines = rows.map(({ labels, cells }, r) => {
    const textOf = ({ count, datasets }: Count): string =>
      `${percent(count / datasets)}${sizes[r].size > 1 ? ` (${datasets})` : ""}`;
    return [
      ...labels,
      ...cells.map((cell) => (cell ? textOf(cell) : "–")),
      sizes[r].size > 1 ? "–" : [...sizes[r]].join(),
    ];
  });
  const errors = rows.flatMap(({ cells }) =>
    cells.flatMap((cell) => (cell?.datasets ? 50 / Math.sqrt(cell.datasets) : [])),
  );
  const error = Math.ceil(errors.reduce((most, one) => Math.max(most, one), 0));
  const notes = [
    `The share of datasets, with a Monte Carlo standard error of at most ${error} percentage points.` +
      (sizes.some(({ size }) => size > 1)
        ? " In brackets is the number of datasets, where it differs along a row."
        : ""),
  ];
  const header = [
    ...names,
    ...columns.map((value, i) => (across && i === 0 ? `${across} = ${value}` : value)),
    "datasets",
  ];
  return { title, header, rows: lines, labels: names.length, notes };
}

/** For programs: the frequencies from 0 to 1, and then the datasets that each rests on. */
export function frequencyRows({ names, across, columns, rows }: Frequencies): Cell[][] {
  const headings = columns.map((value) => (across ? `${across}=${value}` : value));
  return [
    [...names, ...headings, ...headings.map((heading) => `datasets ${heading}`)],
    ...rows.map(({ labels, cells }) => [
      ...labels,
      ...cells.map((cell) => (cell?.datasets ? cell.count / cell.datasets : null)),
      ...cells.map((cell) => cell?.datasets ?? null),
    ]),
  ];
}
