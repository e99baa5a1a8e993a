// Where in a sweep each criterion finds the true model, in words.

import { groupedBy } from "../../../kernels/arrays.js";
import { counted, grouped, listed } from "../../common/words.js";
import { inOrder, isNumeric } from "../axes.js";
import { atMost, outOf, percent } from "../format.js";
import { type ConditionSummary, type Summary, truthsAxis } from "../summary.js";
import { type Accuracy, FINDS, VERDICTS } from "../tallies/accuracy.js";

const MOST_REGIONS = 3;
const MOST_CUTS = 30;
const INSTEAD = {
  simpler: "a simpler model",
  richer: "a richer model",
  other: "a model that is neither simpler nor richer",
};

interface Judged extends Accuracy {
  readonly values: readonly string[];
}

/** A rule on one variable, such as `N ≤ 100`. */
interface Cut {
  readonly variable: number;
  readonly text: string;
  readonly holds: (one: Judged) => boolean;
}

function isMissed({ correct, datasets }: Accuracy): boolean {
  return correct / datasets < FINDS;
}

function judgedBy(c: number, conditions: readonly ConditionSummary[]): Judged[] {
  return conditions.flatMap(({ accuracy, values }) => (accuracy?.[c].datasets ? { ...accuracy[c], values } : []));
}

function sum(judged: readonly Judged[], key: keyof Accuracy): number {
  return judged.reduce((total, one) => total + one[key], 0);
}

/** A headline, and a sentence for each truth and criterion. Nothing where no condition has a true model. */
export function aboutAccuracy(summary: Summary): { headline: string; findings: string[] } | undefined {
  const { criteria, conditions } = summary;
  const scores = criteria.map((criterion, c) => ({ criterion, judged: judgedBy(c, conditions) }));
  const known = scores.filter(({ judged }) => judged.length > 0);
  if (known.length === 0) return undefined;
  const truthIn = (some: readonly ConditionSummary[]): string => {
    const names = new Set(some.flatMap(({ trueModel }) => trueModel?.name ?? []));
    return `the true model${names.size === 1 ? ` (${[...names][0]})` : ""}`;
  };
  const shareOf = (judged: readonly Judged[]): string => {
    const datasets = sum(judged, "datasets");
    return `${outOf(sum(judged, "correct"), datasets)} ${datasets < 20 ? "datasets" : counted(datasets, "dataset")}`;
  };
  const parts = known.map(({ criterion, judged }, i) => {
    const subject =
      i > 0 ? criterion : `${criterion} ${conditions.length > 1 ? "finds" : "selects"} ${truthIn(conditions)}`;
    const found = `${grouped(judged.filter((one) => !isMissed(one)).length)} of ${counted(judged.length, "condition")}`;
    return `${subject} ${conditions.length > 1 ? `in ${found}` : `on ${shareOf(judged)}`}`;
  });
  const headline = `${listed(parts)}.`;
  if (conditions.length === 1) return { headline, findings: [] };

  const generator = truthsAxis(summary);
  const sentences = [...groupedBy(conditions, ({ values }) => values[generator] ?? "")].flatMap(([name, own]) =>
    criteria.flatMap((criterion, c) => {
      const judged = judgedBy(c, own);
      if (judged.length === 0) return [];
      const start = `${name && `On data from ${name}, `}${criterion} selects ${truthIn(own)} on ${shareOf(judged)}.`;
      return `${start} ${whereMissed(judged, summary)}`;
    }),
  );
  const meaning = `A criterion finds the true model where it selects it on at least ${percent(FINDS)} of the datasets.`;
  return { headline, findings: [meaning, ...sentences] };
}

function whereMissed(judged: readonly Judged[], { study, axes }: Summary): string {
  const missed = judged.filter(isMissed);
  if (missed.length === 0) return judged.length > 1 ? "It finds it in every condition." : "So it finds it.";
  const [, ...wrong] = VERDICTS;
  const [commonest] = wrong.sort((a, b) => sum(missed, b) - sum(missed, a));
  const instead = `Its commonest mistake there is ${INSTEAD[commonest]}.`;
  if (missed.length === judged.length) return `It misses it in every condition. ${instead}`;

  const cuts = axes.flatMap((v) => cutsOf(judged, v, study.variables[v]));
  const places: string[] = [];
  let left = missed;
  while (left.length > 0 && places.length < MOST_REGIONS) {
    const region = regionOf(left, judged, cuts).sort((a, b) => a.variable - b.variable);
    if (region.length === 0) break;
    places.push(`where ${region.map(({ text }) => text).join(" and ")}`);
    left = left.filter((one) => !region.every(({ holds }) => holds(one)));
  }
  if (left.length > 0) places.push(`in ${counted(left.length, places.length > 0 ? "other condition" : "condition")}`);
  return `It misses it ${places.join("; ")}. ${instead}`;
}

function cutsOf(judged: readonly Judged[], variable: number, name: string): Cut[] {
  const all = inOrder(judged.map(({ values }) => values[variable]));
  return atMost(all, MOST_CUTS).flatMap((value) => {
    const cut = (sign: string, holds: (own: string) => boolean): Cut => ({
      variable,
      text: `${name} ${sign} ${value}`,
      holds: ({ values }) => holds(values[variable]),
    });
    const equal = cut("=", (own) => own === value);
    if (!isNumeric(all)) return equal;
    return [equal, cut("≤", (own) => Number(own) <= Number(value)), cut("≥", (own) => Number(own) >= Number(value))];
  });
}

/** Cuts that leave some of `wanted` and no condition that is found, taken greedily by FOIL's gain (Quinlan 1990). */
function regionOf(wanted: readonly Judged[], judged: readonly Judged[], cuts: readonly Cut[]): Cut[] {
  const region: Cut[] = [];
  for (let [missed, found] = [wanted, judged.filter((one) => !isMissed(one))]; found.length > 0; ) {
    const purity = (inside: number, outside: number): number => Math.log(inside / (inside + outside));
    const gains = cuts.map(({ holds }) => {
      const [inside, outside] = [missed.filter(holds).length, found.filter(holds).length];
      return inside > 0 ? inside * (purity(inside, outside) - purity(missed.length, found.length)) : 0;
    });
    const best = Math.max(...gains);
    if (best <= 0) return [];
    const cut = cuts[gains.indexOf(best)];
    region.push(cut);
    [missed, found] = [missed.filter(cut.holds), found.filter(cut.holds)];
  }
  // A later cut can make an earlier one needless.
  for (const cut of [...region]) {
    const rest = region.filter((other) => other !== cut);
    if (judged.every((one) => isMissed(one) || !rest.every(({ holds }) => holds(one))))
      region.splice(region.indexOf(cut), 1);
  }
  return region;
}
