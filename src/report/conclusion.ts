// What one dataset's fits mean, in plain words. The page and the terminal both say these.

import { quantity } from "../common/words.js";
import { type Criterion, compare, select } from "../inference/criteria.js";
import type { Source } from "../store/study.js";
import type { CheckedFit, Detail } from "./detail.js";
import { fixed, listed, percent, weightOf } from "./format.js";
import { type Success, successesOf } from "./results.js";
import { sigmaDropsOf } from "./summary.js";
import { unitsOf } from "./units.js";

export interface Conclusion {
  readonly headline: string;
  readonly findings: readonly string[];
  readonly doubts: readonly string[];
}

/** A lead in AIC or BIC smaller than this settles nothing. */
const SLIGHT_LEAD = 2;

export function datasetConclusion({ outcome, models }: Detail, criteria: readonly Criterion[]): Conclusion {
  const successes = successesOf(outcome);
  const failures = outcome.record.fits.flatMap((fit) =>
    fit.status === "failed" ? `The fit of ${fit.model} failed: ${fit.cause}.` : [],
  );
  const [best] = models;
  if (!best) return { headline: "No model could be fitted.", findings: [], doubts: failures };

  const verdicts = successes.length > 1 ? criteria.flatMap((criterion) => verdictOf(criterion, successes) ?? []) : [];
  const winners = [...new Set(verdicts.map(({ winner }) => winner))];
  const backers = (winner: string): string =>
    listed(verdicts.filter((one) => one.winner === winner).map((one) => one.criterion));
  let headline = `The criteria disagree: ${winners.map((winner) => `${winner} is preferred by ${backers(winner)}`).join(", and ")}.`;
  if (winners.length === 1) headline = `The preferred model is ${winners[0]}, by ${backers(winners[0])}.`;
  if (winners.length === 0) headline = `The model ${best.model.name} was fitted, with no comparison.`;
  if (failures.length > 0) headline = "No model can be preferred, since a fit failed.";

  const drop = sigmaDropsOf(successes).find(({ drop }) => drop >= 0.1);
  const findings = [
    ...verdicts.map(({ sentence }) => sentence),
    describeStates(best, outcome.run.condition.source),
    ...(drop
      ? [
          `The estimated noise is ${percent(drop.drop)} lower under ${drop.to} than under ${drop.from}, a sign that ${drop.from} lacks a state.`,
        ]
      : []),
  ];
  const doubts = [
    ...failures,
    ...(winners.length > 1
      ? ["These data do not settle which model is right. Longer tracks, or several fitted together, may."]
      : []),
    ...verdicts.flatMap(({ criterion, lead }) =>
      lead < SLIGHT_LEAD ? `The lead in ${criterion} is too slight to rely on.` : [],
    ),
    ...misfits(best),
    ...successes.flatMap(({ model, fit }) => fit.warnings.map((warning) => `${model.name}, ${warning}.`)),
  ];
  return { headline, findings, doubts };
}

function verdictOf(
  criterion: Criterion,
  successes: readonly Success[],
): { criterion: string; winner: string; lead: number; sentence: string } | undefined {
  const best = select(criterion, successes);
  if (best < 0) return undefined;
  const table = compare(criterion, successes).map((row, i) => ({ ...row, name: successes[i].model.name }));
  const [runnerUp] = table.filter((_, i) => i !== best).sort((a, b) => a.delta - b.delta);
  const { name, weight } = table[best];
  const sentence = `${name} leads ${runnerUp.name} by Δ${criterion} = ${fixed(runnerUp.delta, 1)}, with a weight of ${weightOf(weight)}.`;
  return { criterion, winner: name, lead: runnerUp.delta, sentence };
}

function describeStates({ model, motion }: CheckedFit, source: Source): string {
  const { time, speed } = unitsOf(source);
  const states = model.states.map((name, s) => {
    const pace = motion.velocities[s] === 0 ? "stays put" : `moves at ${quantity(motion.velocities[s], speed, 3)}`;
    return `${name} ${pace} and lasts ${quantity(1 / motion.rates[s], time, 2)}`;
  });
  return `Under ${model.name}, on average, ${states.join("; ")}.`;
}

function misfits({ model, checks }: CheckedFit): string[] {
  if (!checks) return [];
  const { shape, memory } = checks;
  return [
    shape.passed
      ? ""
      : `The increments are not distributed as ${model.name} predicts (p = ${shape.p}). It may lack a state.`,
    memory.passed
      ? ""
      : `Successive increments are not related as ${model.name} predicts (p = ${memory.p}). The data may have been smoothed, or the speed may drift.`,
  ].filter(Boolean);
}
