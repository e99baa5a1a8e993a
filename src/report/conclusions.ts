// What the results mean, in plain words. The page and the terminal both say these.

import { counted, quantity } from "../data/summary.js";
import { type Criterion, compare, select } from "../inference/criteria.js";
import { grouped } from "../limits.js";
import type { Source } from "../store/study.js";
import type { Detail, Examined } from "./detail.js";
import { fixed, listed, percent, weightOf } from "./format.js";
import { type Success, successesOf } from "./results.js";
import { type ConditionSummary, type Summary, sigmaDropsOf } from "./summary.js";
import { unitsOf } from "./units.js";

export interface Conclusion {
  readonly headline: string;
  readonly findings: readonly string[];
  readonly doubts: readonly string[];
}

/** A lead in AIC or BIC smaller than this settles nothing. */
const SLIGHT_LEAD = 2;
const MOST_FINDINGS = 12;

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

function describeStates({ model, motion }: Examined, source: Source): string {
  const { time, speed } = unitsOf(source);
  const states = model.states.map((name, s) => {
    const pace = motion.velocities[s] === 0 ? "stays put" : `moves at ${quantity(motion.velocities[s], speed, 3)}`;
    return `${name} ${pace} and lasts ${quantity(1 / motion.rates[s], time, 2)}`;
  });
  return `Under ${model.name}, on average, ${states.join("; ")}.`;
}

function misfits({ model, checks }: Examined): string[] {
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

export function studyConclusion(summary: Summary): Conclusion {
  const { conditions, criteria, provenance, troubles } = summary;
  const compared = conditions.filter(
    ({ condition, selection }) => condition.fitting.models.length > 1 && selection.datasets.some(Boolean),
  );
  const leaders = new Set(compared.flatMap((one) => criteria.flatMap((_, c) => leadersOf(one, c).names)));
  const scope = `${counted(provenance.runs.stored, "dataset")}${conditions.length > 1 ? ` in ${grouped(conditions.length)} conditions` : ""}`;
  let headline = `Over ${scope}, no one model is always preferred.`;
  if (leaders.size === 1) headline = `Over ${scope}, the preferred model is most often ${[...leaders][0]}.`;
  if (leaders.size === 0) headline = `${scope} fitted, with no models to compare.`;

  const findings = compared.slice(0, MOST_FINDINGS).map((one) => {
    const choices = criteria.flatMap((criterion, c) => {
      const { names, share } = leadersOf(one, c);
      return names.length > 0
        ? `${criterion} selects ${listed(names)} on ${percent(share)}${names.length > 1 ? " each" : ""}`
        : [];
    });
    const [pair] = one.selection.pairs;
    const agreement = pair?.both
      ? ` ${criteria[pair.a]} and ${criteria[pair.b]} agree on ${percent(pair.agreed / pair.both)}.`
      : "";
    return `${one.label ? `With ${one.label}, ` : ""}${listed(choices)} of the datasets.${agreement}`;
  });
  if (compared.length > MOST_FINDINGS) findings.push(`selection.csv has all ${grouped(conditions.length)} conditions.`);
  const doubts = [...troubles].map(
    ([kind, { fits, where, first }]) => `${counted(fits, "fit")}, ${kind} (first at ${where}): ${first}.`,
  );
  return { headline, findings, doubts };
}

function leadersOf({ condition, selection }: ConditionSummary, c: number): { names: string[]; share: number } {
  const most = Math.max(1, ...selection.selected[c]);
  const names = condition.fitting.models.filter((_, m) => selection.selected[c][m] === most).map(({ name }) => name);
  return { names, share: most / selection.datasets[c] };
}

/** What a reader must know of the study as a whole before trusting any of it. */
export function notices({ fits, provenance }: Summary): string[] {
  const { runs, backend, runVersions } = provenance;
  const missing = `${grouped(fits.total - fits.stored)} of ${counted(fits.total, "fit")} (${grouped(runs.total - runs.stored)} of ${counted(runs.total, "dataset")})`;
  return [
    fits.stored < fits.total ? `This study is unfinished: ${missing} are missing. Run it again to finish it.` : "",
    runs.failed > 0
      ? `A fit failed on ${counted(runs.failed, "dataset")}, which the selection excludes. The next run tries again.`
      : "",
    backend.includes(",") ? `This study mixes back ends (${backend}), whose rounding differs.` : "",
    runVersions.length > 1 ? `This study mixes versions of vjump (${runVersions.join(", ")}).` : "",
  ].filter(Boolean);
}

/** Whether the study is a few measured datasets, each of which deserves a conclusion of its own. */
export function isCaseByCase({ study, provenance }: Summary, details: readonly Detail[]): boolean {
  const measured = study.conditions.every(({ source }) => source.kind === "measured");
  return details.length === provenance.runs.total && (measured || details.length === 1);
}
