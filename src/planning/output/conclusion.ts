// What a search found, in plain words.

import { wilson } from "../../common/statistics.js";
import { counted, grouped } from "../../common/words.js";
import type { Conclusion } from "../../report/conclusion.js";
import { capitalised, percent, short } from "../../report/format.js";
import { likelihoodWarnings } from "../../spec/likelihoods.js";
import type { Goal, Setting } from "../goals/goal.js";
import type { Answer, Found, Point } from "../search/search.js";
import { succeeded } from "../trials.js";
import { valueText } from "./plan.js";

/** An interval that spans more than this factor says little. */
const WIDE = 3;

export async function conclude({ points, answer }: Found, goal: Goal, setting: Setting): Promise<Conclusion> {
  const { pilot, trials } = setting;
  const { headline, findings, doubts } = answer ? served(answer, goal, setting) : await unserved(points, goal, setting);
  const failures = trials.all.flatMap((trial) => (succeeded(trial) ? [] : trial.cause));
  const failed =
    `A fit failed on ${grouped(failures.length)} of ${counted(trials.all.length, "simulated dataset")}, and such an ` +
    `experiment counts as a miss. The first cause: ${failures[0]}.`;
  return {
    headline,
    findings: [
      ...findings,
      ...(pilot ? [pilot.description] : []),
      ...goal.notes,
      ...likelihoodWarnings(pilot ? [] : [setting.own]),
    ],
    doubts: [...doubts, ...goal.doubts, ...(failures.length > 0 ? [failed] : [])],
  };
}

function served(answer: Answer, goal: Goal, { question, variable }: Setting): Conclusion {
  const { value, low, high, isLeast } = answer;
  const isInterval = variable.name === "dt";
  const interval = low < high ? ` (${valueText(low)} to ${valueText(high)})` : "";
  const about = isInterval || low === high || isLeast ? "" : "about ";
  const subject = `${isLeast ? "even " : about}${variable.phrase(value)}${isLeast ? "" : interval}`;
  // Among small whole numbers, the first that serves may do a good deal better than was asked.
  const atLeast = isLeast || wilson(answer.successes, answer.datasets)[0] > question.power ? "at least " : "";
  const verb = isInterval || value === 1 ? `will ${goal.words}` : goal.words;
  const { extent } = variable;
  const [furthest, more] = isInterval ? [low <= extent.low, "shorter"] : [high >= extent.high, "more"];
  return {
    headline: `${capitalised(subject)} ${verb} in ${atLeast}${short(100 * question.power)}% of experiments.`,
    findings: [
      `${rateAt(answer)} succeeded there.`,
      ...(isLeast ? [`Nothing ${isInterval ? "longer" : "less"} was within the range, or could be tried.`] : []),
    ],
    doubts: [
      ...(high > WIDE * low ? ["Success changes so slowly here that the answer is only rough."] : []),
      ...(furthest && low < high ? [`The interval ends where the range does, so it may take ${more} still.`] : []),
    ],
  };
}

async function unserved(
  points: readonly Point[],
  goal: Goal,
  { question, variable, pilot }: Setting,
): Promise<Conclusion> {
  const { low, high, descends } = variable.extent;
  const lowestRate = ({ successes, datasets }: Point): number => wilson(successes, datasets)[0];
  const byEffort = descends ? points.toReversed() : points;
  const best = byEffort.reduce((leader, point) => (lowestRate(point) >= lowestRate(leader) ? point : leader));
  const last = byEffort[byEffort.length - 1];
  const unit = pilot?.timeUnit ? `${pilot.timeUnit} ` : "";
  const range = `from ${valueText(low)} to ${valueText(high)} ${descends ? `${unit}between frames` : variable.heading}`;
  const reasons = await goal.obstacle(last.value, last.datasets);
  return {
    headline: `Nothing ${range} will ${goal.words} in ${short(100 * question.power)}% of experiments.`,
    findings: [
      ...(lowestRate(best) <= last.successes / last.datasets
        ? []
        : [`The best was ${variable.phrase(best.value)}, where ${rateAt(best)} succeeded.`]),
      [`With ${variable.phrase(last.value)}, ${rateAt(last)} succeeded.`, ...reasons].join(" "),
    ],
    doubts:
      wilson(last.successes, last.datasets)[1] < question.power
        ? []
        : [
            `The range's end falls short by so little that chance could explain it. Try a wider ${question.spelt("range")}.`,
          ],
  };
}

function rateAt({ successes, datasets }: Point): string {
  const interval = wilson(successes, datasets).map(percent).join(" to ");
  return `${grouped(successes)} of ${counted(datasets, "simulated experiment")} (${interval})`;
}
