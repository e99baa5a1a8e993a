// The heat maps of a study. Each shows every condition, or says that it does not.

import { groupedBy } from "../../../kernels/arrays.js";
import { wilson } from "../../common/statistics.js";
import { counted, grouped } from "../../common/words.js";
import { modelToRecover, recoveryOf, TOLERABLE_BIAS, type Worst, worstBias, worstCoverage } from "../derived/trust.js";
import { percent } from "../format.js";
import type { Content } from "../html.js";
import { type Cell, heatMap, type Layout, MOST_CELLS } from "../plots/heat-map.js";
import { colour, type Key } from "../plots/sheet.js";
import { type ConditionSummary, largestAxes, type Summary, truthsAxis } from "../summary.js";
import { modelNames } from "../tables/study-tables.js";
import type { Recovery } from "../tallies/recovery.js";
import { plotBlock } from "./blocks.js";

/** Conditions that can each have a row of their own. */
const MOST_ROWS = 12;
/** Columns that leave room for a parameter's name. */
const MOST_NAMED = 6;
const BLANK = "#eceef1";
/** Blue is good and orange bad. They differ in lightness too, for print and for colour blindness. */
const [BEST, GOOD, FAIR, POOR, BAD] = ["#1f6fa8", "#a9d0ea", "#fbe3b8", "#f0a35c", "#b8430a"];

/** From the highest, the least value that earns each. */
type Grades = readonly (readonly [least: number, colour: string, name: string])[];

const ACCURACY: Grades = [
  [0.95, BEST, "95% or more"],
  [0.8, GOOD, "80% to 95%"],
  [0.5, FAIR, "50% to 80%"],
  [0.2, POOR, "20% to 50%"],
  [0, BAD, "under 20%"],
];
const SHARE: Grades = [
  [0.8, BEST, "80% or more"],
  [0.5, "#6aaed6", "50% to 80%"],
  [0.2, "#b7d8ee", "20% to 50%"],
  [0, "#eef5fb", "under 20%"],
];
const BIAS: Grades = [
  [0.25, BAD, "over 25% off"],
  [TOLERABLE_BIAS, POOR, "10% to 25% off"],
  [0, GOOD, "under 10% off"],
];
const COVERAGE: Grades = [
  [0.9, GOOD, "90% or more"],
  [0.8, POOR, "80% to 90%"],
  [0, BAD, "under 80%"],
];

function fillOf(value: number, grades: Grades): string {
  return grades.find(([least]) => value >= least)?.[1] ?? BLANK;
}

function keysOf(grades: Grades): Key[] {
  return grades.map(([, colour, name]) => ({ name, colour }));
}

/** The two variables with the most values go along the edges. A cell may have one more value, such as its criterion. */
function sweepLayout(summary: Summary, hasExtra: boolean): Layout {
  const { variables } = summary.study;
  const extra = hasExtra ? [variables.length] : [];
  const [across = -1, down = -1] = [...largestAxes(summary), ...extra];
  return { variables, across, down, others: [...summary.axes, ...extra].filter((v) => v !== across && v !== down) };
}

function mapBlock(
  kind: string,
  title: string,
  notes: unknown[],
  cells: Cell[],
  layout: Layout,
  legend: Key[],
): Content {
  const cut = `There is room for only the first ${grouped(MOST_CELLS)} of ${counted(cells.length, "cell")}.`;
  const picture = cells.length > 0 && heatMap(cells.slice(0, MOST_CELLS), layout, legend);
  return picture && plotBlock(kind, title, [...notes, cells.length > MOST_CELLS && cut], picture);
}

interface Frequency {
  readonly values: readonly string[];
  readonly count: number;
  readonly datasets: number;
  readonly fill: string;
}

/** Each with its Monte Carlo error, and a sentence on the datasets that they rest on. */
function frequencyCells(frequencies: readonly Frequency[]): [cells: Cell[], note: string] {
  const bySize = [...groupedBy(frequencies, ({ datasets }) => datasets).values()];
  const usual = bySize.sort((a, b) => b.length - a.length)[0]?.[0].datasets;
  const cells = frequencies.map(({ values, count, datasets, fill }) => {
    const range = wilson(count, datasets).map((end) => Math.round(100 * end));
    const lines = datasets > 0 ? [percent(count / datasets), range.join("–")] : ["–"];
    return { values, fill, lines: datasets === usual ? lines : [...lines, `n=${datasets}`] };
  });
  const basis = `Each rests on ${counted(usual ?? 0, "dataset")}${bySize.length > 1 ? ", unless it gives its own n" : ""}.`;
  return [
    cells,
    `Under each share is its 95% Wilson interval, which for simulated data is the Monte Carlo error. ${basis}`,
  ];
}

export function accuracyMap(summary: Summary): Content {
  const { criteria, conditions } = summary;
  if (conditions.length === 1) return false;
  const [cells, note] = frequencyCells(
    conditions.flatMap(({ values, accuracy = [] }) =>
      accuracy.map(({ correct: count, datasets }, c) => {
        return { values: [...values, criteria[c]], count, datasets, fill: fillOf(count / datasets, ACCURACY) };
      }),
    ),
  );
  const notes = [
    "The share of datasets on which each criterion selects the true model. In a blue cell it finds that model.",
    note,
    conditions.some(({ trueModel }) => !trueModel) && "A condition in which no model is true has no cell.",
  ];
  return mapBlock(
    "accuracy",
    "Where the true model is found",
    notes,
    cells,
    sweepLayout(summary, true),
    keysOf(ACCURACY),
  );
}

/** Each group of conditions, pooled, against the model that is selected. */
function matrix(
  summary: Summary,
  kind: string,
  title: string,
  rows: string,
  groups: Map<string, ConditionSummary[]>,
): Content {
  const names = modelNames(summary);
  const frequencies = [...groups].flatMap(([row, group]) =>
    summary.criteria.flatMap((criterion, c) =>
      names.flatMap((name) => {
        let [count, datasets, isFitted] = [0, 0, false];
        for (const { condition, selection } of group) {
          const m = condition.fitting.models.findIndex((model) => model.name === name);
          if (m >= 0)
            [count, datasets, isFitted] = [count + selection.selected[c][m], datasets + selection.datasets[c], true];
        }
        return isFitted
          ? { values: [name, row, criterion], count, datasets, fill: fillOf(count / datasets, SHARE) }
          : [];
      }),
    ),
  );
  const [cells, note] = frequencyCells(frequencies);
  const edges = groups.size > 1 ? { down: 1, others: [2] } : { down: 2, others: [] };
  const isPooled = [...groups.values()].some(({ length }) => length > 1);
  const notes = [
    "The share of datasets on which each criterion selects each model.",
    isPooled && "A row pools its conditions.",
    note,
  ];
  return mapBlock(
    kind,
    title,
    notes,
    cells,
    { variables: ["selected model", rows], across: 0, ...edges },
    keysOf(SHARE),
  );
}

/** Where the data come from several truths, or several models are true. */
export function confusionMatrix(summary: Summary): Content {
  const generator = truthsAxis(summary);
  const groups = groupedBy(
    summary.conditions,
    ({ values, trueModel }) => values[generator] ?? trueModel?.name ?? "none",
  );
  const rows = generator < 0 ? "true model" : "data from";
  return groups.size > 1 && matrix(summary, "confusion", "Truth against choice", rows, groups);
}

/** Every model's frequency in a short sweep. In a long one, the most selected model if some condition has no true one. */
export function selectionMap(summary: Summary): Content {
  const { criteria, conditions, axes } = summary;
  if (axes.length === 1 && truthsAxis(summary) === axes[0] && conditions.length > 1) return false;
  if (conditions.length <= MOST_ROWS)
    return matrix(
      summary,
      "selection",
      "Selection frequency",
      "",
      groupedBy(conditions, ({ label }) => label),
    );
  if (conditions.every(({ trueModel }) => trueModel)) return false;
  const names = modelNames(summary);
  const [cells, note] = frequencyCells(
    conditions.flatMap(({ values, condition, selection: { selected, datasets } }) =>
      criteria.map((criterion, c) => {
        const count = Math.max(...selected[c]);
        const leader = names.indexOf(condition.fitting.models[selected[c].indexOf(count)].name);
        return {
          values: [...values, criterion],
          count,
          datasets: datasets[c],
          fill: count > 0 ? colour(leader) : BLANK,
        };
      }),
    ),
  );
  const notes = ["A cell has the colour of the model that is selected most often, and gives that model's share.", note];
  return mapBlock("selection", "The most selected model", notes, cells, sweepLayout(summary, true), names);
}

export function sigmaDropMap(summary: Summary): Content {
  const cells = summary.conditions.flatMap(({ values, sigmaDrops }) =>
    sigmaDrops.map(({ from, to, spread }) => {
      // Where the simpler model takes all noise for diffusion, its σ is about 0 and the rise has no limit.
      const [low, , median, , high] = spread.map((drop) => (drop < -1 ? "<−100" : String(Math.round(100 * drop) || 0)));
      return {
        values: [...values, `${from} → ${to}`],
        lines: [`${median}%`, `${low} to ${high}`],
        fill: fillOf(Math.max(0, spread[2]), SHARE),
      };
    }),
  );
  const notes = [
    "A model that lacks a state explains its increments as noise, so σ falls when the state is added.",
    "A cell gives the median fall from the simplest model to the other, and the range of the middle 90% of the datasets.",
  ];
  return mapBlock(
    "sigma-drop",
    "The difference in estimated σ between models",
    notes,
    cells,
    sweepLayout(summary, true),
    keysOf(SHARE),
  );
}

/** Over two variables or more: where estimates, and where intervals, can be trusted. */
export function trustMaps(summary: Summary): Content {
  const layout = sweepLayout(summary, false);
  if (layout.down < 0) return false;
  const judged = summary.conditions.map((one) => {
    const { name } = modelToRecover(one);
    return { name, values: one.values, recoveries: recoveryOf(one, name).filter(({ datasets }) => datasets > 1) };
  });
  const models = new Set(judged.map(({ name }) => name));
  const under = models.size === 1 ? [...models][0] : "each condition's true or most selected model";
  const isNamed = new Set(judged.map(({ values }) => values[layout.across])).size <= MOST_NAMED;
  const map = (
    kind: string,
    what: string,
    note: string,
    grades: Grades,
    worstOf: (all: Recovery[]) => Worst | undefined,
    format: (value: number) => string,
  ): Content => {
    const cells = judged.flatMap(({ values, recoveries }) => {
      const worst = worstOf(recoveries);
      if (!worst) return [];
      const fill = fillOf(Math.abs(worst.value), grades);
      const text = `${format(worst.value)}${fill === GOOD || worst.certain ? "" : "?"}`;
      return { values, fill, lines: isNamed ? [text, worst.recovery.parameter] : [text] };
    });
    const doubt = cells.some(({ lines }) => lines[0].endsWith("?"))
      ? [{ name: "chance could explain it", sign: "?" }]
      : [];
    const notes = [note, !isNamed && "recovery.csv names the parameters."];
    return mapBlock(kind, `Where ${what} can be trusted, under ${under}`, notes, cells, layout, [
      ...keysOf(grades),
      ...doubt,
    ]);
  };
  const bias =
    "Each cell is for the parameter whose median estimate is furthest from the truth, and gives the share of the truth " +
    "by which it is too large (+) or too small (−). For a probability or a share it gives the plain difference, in points.";
  const coverage =
    "Each cell is for the parameter whose 95% intervals hold the truth least often, and gives how often they do. " +
    "Intervals that are too wide also pass.";
  const signed = (value: number): string =>
    value >= 9 ? `×${Math.round(1 + value)}` : `${value < 0 ? "−" : "+"}${Math.round(100 * Math.abs(value))}%`;
  return [
    map("bias-map", "estimates", bias, BIAS, worstBias, signed),
    map("coverage-map", "intervals", coverage, COVERAGE, worstCoverage, percent),
  ];
}
