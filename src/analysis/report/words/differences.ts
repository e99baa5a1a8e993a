// What differs between two groups, in words.

import { listed } from "../../../common/words.js";
import type { Units } from "../../../data/stated-units.js";
import { capitalised, percent } from "../../../report/format.js";
import type { Analysis } from "../../analysis.js";
import { type Comparison, differs } from "../../compare.js";
import { DIRECTIONS, type Transport } from "../../measures.js";
import { amountOf, nameOf, pValueOf, shownMeasures, toDigits } from "../labels.js";
import type { Subject } from "../subjects.js";

/** Differences that get a sentence each, and measures without one that are named. */
const [MOST_DIFFERENCES, MOST_NAMED] = [3, 4];

/** The comparisons that people are shown. comparison.csv has them all. */
export function shownComparisons(analysis: Analysis): Comparison[] {
  const measures = shownMeasures(analysis);
  return analysis.comparisons.filter(
    ({ measure, ratio, pValue }) => (ratio ?? pValue) !== null && measures.includes(measure),
  );
}

export function differencesOf(analysis: Analysis, group: Subject, reference: Subject): string {
  const seen = (what: string, shows: (replicate: Transport) => boolean): string[] => {
    const [own, other] = [group, reference].map(({ replicates }) => [
      replicates.filter(shows).length,
      replicates.length,
    ]);
    const isAlike = own[0] / own[1] === other[0] / other[1];
    return isAlike ? [] : [`${what} seen in ${own.join(" of ")} replicates, against ${other.join(" of ")}.`];
  };
  const presence = [
    ...seen("Transport is", ({ transports }) => transports),
    ...DIRECTIONS.filter((way) =>
      [...group.replicates, ...reference.replicates].some(({ lacks }) => lacks === way),
    ).flatMap((way) => seen(`${capitalised(way)} runs are`, ({ transports, lacks }) => transports && lacks !== way)),
  ];
  return `${group.name} against ${reference.name}: ${[...presence, ...testsOf(analysis, group, reference)].join(" ")}`;
}

function testsOf(analysis: Analysis, group: Subject, reference: Subject): string[] {
  const lone = [reference, group].filter(({ replicates }) => replicates.length === 1).map(({ name }) => name);
  if (lone.length > 0) {
    return [
      `There is no interval or test, since ${listed(lone)} ${lone.length > 1 ? "have one replicate each" : "has one replicate"}.`,
      "Tracks in one cell are not independent, so a comparison needs two replicates or more in each group.",
    ];
  }
  // The position error is no part of the motion, and a difference in it stands among the doubts.
  const tested = shownComparisons(analysis).filter(
    (row) => row.group === group.name && row.pAdjusted !== null && row.measure !== "sigma",
  );
  const found = tested.filter(differs).sort((a, b) => Number(a.pValue) - Number(b.pValue));
  if (found.length === 0) {
    return [
      "No difference in a measure of motion is significant. The intervals of the ratios show how large a one could have been missed.",
    ];
  }
  const names = (rows: readonly Comparison[]): string => listed(rows.map(({ measure }) => nameOf(measure)));
  const [more, alike] = [found.slice(MOST_DIFFERENCES), tested.filter((row) => !differs(row))];
  const rest = alike.length > MOST_NAMED ? `the other ${alike.length} measures of motion` : names(alike);
  return [
    ...found.slice(0, MOST_DIFFERENCES).map((row) => differenceOf(row, group, reference, analysis.units)),
    ...(more.length > 0 ? [`They also differ in ${names(more)}.`] : []),
    ...(alike.length > 0 ? [`No difference was found in ${rest}.`] : []),
  ];
}

function differenceOf(row: Comparison, group: Subject, reference: Subject, units: Units): string {
  const { measure, ratio, low, high, pAdjusted } = row;
  const [name, p] = [capitalised(nameOf(measure)), `adjusted p ${pValueOf(Number(pAdjusted))}`];
  if (ratio === null) {
    const [own, other] = [group, reference].map(({ measures }) =>
      amountOf(measure, Number(measures[measure]?.estimate), units),
    );
    return `${name} is ${own} against ${other} (${p}).`;
  }
  const change =
    ratio < 1
      ? `${percent(1 - ratio)} lower`
      : ratio < 1.99
        ? `${percent(ratio - 1)} higher`
        : `${toDigits(ratio, 2)} times as high`;
  return `${name} is ${change} (ratio ${toDigits(ratio, 2)}, 95% interval ${toDigits(Number(low), 2)} to ${toDigits(Number(high), 2)}, ${p}).`;
}
