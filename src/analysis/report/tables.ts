// Small tables for the terminal and the page.

import { fixed } from "../../report/format.js";
import { type Table, tableOf } from "../../report/tables/table.js";
import { withUnit } from "../../report/units.js";
import type { Analysis } from "../analysis.js";
import { differs, LEVEL } from "../compare.js";
import { TOO_LONG } from "../estimates.js";
import type { Measure } from "../measures.js";
import type { Trial } from "../search/trials.js";
import type { Example } from "./examples.js";
import { intervalOf, nameOf, pValueOf, shownMeasures, toDigits, unitFor } from "./labels.js";
import type { Subject } from "./subjects.js";
import { shownComparisons } from "./words/differences.js";

const VERDICTS: Record<Trial["verdict"], string> = {
  chosen: "chosen",
  worse: "",
  "too close": "not chosen: its runs win by too little",
  "imitates noise": "not chosen: it imitates noise",
  "not confirmed": "not chosen: uneven diffusion fits better",
  control: "a check, never chosen",
  "screened out": "far behind on a sample of the tracks",
  dropped: "not fitted: simpler ones showed it hopeless",
  "not fitted": "set aside",
};

function cellOf(subject: Pick<Subject, "measures">, measure: Measure): string {
  const interval = subject.measures[measure];
  if (interval?.note === TOO_LONG) return TOO_LONG;
  return interval ? intervalOf(measure, interval) + (interval.rival ? " *" : "") : "–";
}

function headingOf({ units }: Analysis, measure: Measure): string {
  return withUnit(nameOf(measure), unitFor(measure, units));
}

export function measureTable(analysis: Analysis, subjects: readonly Subject[]): Table {
  const sizes = subjects.map(({ replicates }) => replicates.length);
  const notes = [
    sizes.some((size) => size > 1) &&
      "A group has the geometric mean of those replicates that have the measure (the plain mean where a value is not positive, and for the net velocity), with the 95% interval that their scatter gives.",
    subjects.some(({ measures }) => Object.values(measures).some(({ rival }) => rival)) &&
      "* A model that fits about as well gives a value outside this interval. The note in motion.csv names it.",
    sizes.includes(1) &&
      "A lone replicate has its posterior median and 95% interval, which say nothing of how another cell would differ.",
  ];
  return {
    title: "Measures of motion",
    header: ["measure", ...subjects.map(({ name }) => name)],
    rows: shownMeasures(analysis).map((measure) => [
      headingOf(analysis, measure),
      ...subjects.map((subject) => cellOf(subject, measure)),
    ]),
    labels: 1,
    notes: notes.flatMap((note) => note || []),
  };
}

export function replicateTable(analysis: Analysis): Table {
  const measures = shownMeasures(analysis).filter((measure) => !/^(run_time_|run_length_|moving_)/.test(measure));
  return {
    title: "Each replicate",
    header: ["replicate", "group", "tracks", "steps", ...measures.map((measure) => headingOf(analysis, measure))],
    rows: analysis.replicates.map((one) => [
      one.name,
      one.group,
      String(new Set(one.data.tracks).size),
      String(one.data.increments.length),
      ...measures.map((measure) => cellOf(one, measure)),
    ]),
    labels: 2,
    notes: ["Posterior medians and 95% intervals. motion.csv has every measure."],
  };
}

export function comparisonTable(analysis: Analysis): Table {
  const rows = shownComparisons(analysis);
  const given = (value: number | null, show: (value: number) => string): string | undefined =>
    value === null ? undefined : show(value);
  const isTested = rows.some(({ pValue }) => pValue !== null);
  return {
    title: `Each group against ${analysis.groups[0]}`,
    ...tableOf(rows, [
      ["measure", ({ measure }) => nameOf(measure)],
      ["group", ({ group }) => group],
      ["ratio", ({ ratio }) => given(ratio, (value) => toDigits(value, 3))],
      [
        "95% interval",
        ({ low, high }) => given(low, () => `${toDigits(Number(low), 3)} to ${toDigits(Number(high), 3)}`),
      ],
      ["p", ({ pValue }) => given(pValue, pValueOf)],
      ["adjusted p", ({ pAdjusted }) => given(pAdjusted, pValueOf)],
      ["differs", (row) => given(row.pAdjusted, () => (differs(row) ? "yes" : ""))],
    ]),
    labels: 2,
    notes: isTested
      ? [
          `Groups differ where the p-value, adjusted for the number of tests, is below ${LEVEL}. The intervals are not adjusted.`,
        ]
      : [],
  };
}

export function trialTable({ trials, leftOwnAxes, replicates }: Analysis): Table {
  const chosen = Number(trials.find(({ verdict }) => verdict === "chosen")?.bic);
  const where = replicates[0].data.incrementsY ? "in the plane" : "along x";
  const fixedAxis = `These were fitted ${where}. An axis that is taken from a track makes its wandering look like transport, and none showed without one.`;
  return {
    title: "The models tried",
    header: ["model", "verdict", "with", "parameters", "ΔBIC"],
    rows: trials.map(({ model, verdict, with: refinements = [], k, bic, cause }) => [
      model,
      cause ? `${VERDICTS[verdict]} (${cause})` : VERDICTS[verdict],
      refinements.join(", "),
      fixed(Number(k), 0),
      fixed(Number(bic) - chosen, 1),
    ]),
    labels: 3,
    notes: [
      "BIC weighs a model's fit against its size, and lower is better. ΔBIC is from the chosen model, summed over the replicates.",
      ...(leftOwnAxes ? [fixedAxis] : []),
    ],
  };
}

export function checkTable(examples: readonly Example[]): Table {
  const verdict = (check?: { passed: boolean; p: number }): string =>
    check ? `${check.passed ? "passes" : "fails"} (p = ${check.p})` : "too few steps";
  return {
    title: "Checks of the chosen model",
    header: ["replicate", "residuals' shape", "residuals' memory", "mislinked steps"],
    rows: examples.map(({ replicate, fit: { checks, outliers, n } }) => [
      replicate.name,
      verdict(checks?.shape),
      verdict(checks?.memory),
      `${outliers.length} of ${n}`,
    ]),
    labels: 3,
    notes: [
      "A residual is how far a step lies from what the steps before it predict. One replicate of each group is checked.",
    ],
  };
}
