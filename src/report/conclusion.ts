// What one dataset's fits mean, in plain words. The page and the terminal both say these.

import type { LikelihoodKind } from "../../kernels/backend.js";
import { listed } from "../common/words.js";
import { deniesTransport } from "../findings/assumptions.js";
import { type Finding, isGrave, messagesOf, warningOf } from "../findings/finding.js";
import { findingsOfFit } from "../findings/stored.js";
import { checkMisfit, checkVerdicts } from "../findings/study.js";
import { type Criterion, compare, select } from "../inference/criteria.js";
import { type Success, successesOf, withoutEvidence } from "../study/results.js";
import { allowsOutliers, outlierSentence } from "./derived/outliers.js";
import { describePrecision, describeStates } from "./derived/states.js";
import { recoveryInWords } from "./derived/trust.js";
import type { CheckedFit, Detail } from "./detail.js";
import { capitalised, fixed, percent, weightOf } from "./format.js";
import { sigmaDropsOf } from "./tallies/condition.js";
import { RecoveryTally } from "./tallies/recovery.js";

export interface Conclusion {
  /** Signs that the model does not suit the data. They are said before all else. */
  readonly unsuited?: readonly string[];
  readonly headline: string;
  readonly findings: readonly string[];
  readonly doubts: readonly string[];
}

export const NO_TRANSPORT = "No directed transport was found in these tracks.";

const MOST_OTHER_WARNINGS = 4;

interface Verdict {
  readonly criterion: string;
  readonly winner: string;
  readonly runnerUp: string;
  readonly lead: number;
  readonly weight: number;
}

/** @param withWarnings whether the fits' own warnings stand among the doubts, and are not given elsewhere */
export function datasetConclusion(detail: Detail, criteria: readonly Criterion[], withWarnings = true): Conclusion {
  const { outcome, models, broken } = detail;
  const successes = successesOf(outcome);
  const failures = outcome.record.fits.flatMap((fit) =>
    fit.status === "failed" ? `The fit of ${fit.model} failed: ${fit.cause}.` : [],
  );
  const [best] = models;
  if (!best) return { headline: "No model could be fitted.", findings: [], doubts: failures };

  const unsuited = unsuitedIn(detail);
  const warnings = withWarnings ? warningsOf(successes, best, outcome.task.condition.fitting) : [];
  if (deniesTransport(broken)) {
    const findings = [
      `The speeds and durations fitted under ${best.model.name} may only describe noise or diffusion.`,
      "Runs that are slow or rare can still be missed, above all in few or short tracks.",
    ];
    return { unsuited, headline: NO_TRANSPORT, findings, doubts: [...failures, ...warnings] };
  }

  const verdicts = successes.length > 1 ? criteria.flatMap((criterion) => verdictOf(criterion, successes) ?? []) : [];
  const recovery = recoveryIn(detail);
  const leadsWithRecovery = recovery.length > 0 && outcome.record.fits.length === 1;
  let headline = leadsWithRecovery ? recovery[0] : headlineOf(verdicts, best, unsuited.length > 0);
  const unweighed = successes.length > 1 ? withoutEvidence(successes, criteria) : [];
  if (successes.length > 1 && verdicts.length === 0) headline = `No model can be preferred by ${listed(criteria)}.`;
  if (failures.length > 0) headline = "No model can be preferred, since a fit failed.";

  const drop = sigmaDropsOf(successes).find(({ to, drop }) => to === best.model.name && drop >= 0.1);
  const findings = [
    // A weight is a share among the models tried. It reads as confidence, which a model that does not suit has not earned.
    ...verdicts.map(
      ({ criterion, winner, runnerUp, lead, weight }) =>
        `${winner} leads ${runnerUp} by Δ${criterion} = ${fixed(lead, 1)}${unsuited.length > 0 ? "" : `, with a weight of ${weightOf(weight)}`}.`,
    ),
    ...(leadsWithRecovery ? recovery.slice(1) : []),
    describeStates(best),
    describePrecision(best),
    allowsOutliers(best.model) && outlierSentence(best.model.name, best.outliers.length, best.n, best.outliers),
    ...(leadsWithRecovery ? [] : recovery),
    drop &&
      `The estimated noise is ${percent(drop.drop)} lower under ${drop.to} than under ${drop.from}, a sign that ${drop.from} takes some motion for noise.`,
  ].flatMap((finding) => finding || []);
  const doubts = [...failures, ...messagesOf(checkVerdicts(verdicts, unweighed)), ...warnings];
  return { unsuited, headline, findings, doubts };
}

/** The preferred model's come first. Many of the others' would bury them, so those are then only named. */
function warningsOf(successes: readonly Success[], best: Success, kind: LikelihoodKind): string[] {
  const own = ({ fit, model }: Success): Finding[] => findingsOfFit(fit, model, kind).filter((one) => !isGrave(one));
  const inFull = (one: Success): string[] => own(one).map((found) => `${one.model.name}, ${warningOf(found)}.`);
  const others = successes.filter((one) => one.model !== best.model && own(one).length > 0);
  if (others.flatMap(own).length <= MOST_OTHER_WARNINGS) return [best, ...others].flatMap(inFull);
  const named = others.map(
    (one) => `${one.model.name} (${[...new Set(own(one).map((found) => found.kind))].join(", ")})`,
  );
  return [...inFull(best), `Other fits have warnings, which fits.csv gives in full: ${listed(named)}.`];
}

/** The preferred model's broken assumptions, the gravest first, and then the residual checks that it fails. */
export function unsuitedIn({ broken, models: [best] }: Detail): string[] {
  const misfits = best ? checkMisfit(best.model.name, best.checks, broken.length === 0) : [];
  return [...broken.map((one) => `${capitalised(warningOf(one))}.`), ...messagesOf(misfits)];
}

function headlineOf(verdicts: readonly Verdict[], best: CheckedFit, isUnsuited: boolean): string {
  const winners = [...new Set(verdicts.map(({ winner }) => winner))];
  const backers = (winner: string): string =>
    listed(verdicts.filter((one) => one.winner === winner).map((one) => one.criterion));
  if (winners.length > 1) {
    const choices = winners.map((winner) => `${winner} is preferred by ${backers(winner)}`).join(", and ");
    return `The criteria disagree: ${choices}.${isUnsuited ? " Perhaps no model tried suits these data." : ""}`;
  }
  const { name } = best.model;
  if (winners.length === 0) {
    return `The model ${name} was fitted, ${isUnsuited ? "but it may not suit these data" : "with no comparison"}.`;
  }
  return isUnsuited
    ? `Of the models tried, ${name} fits best by ${backers(name)}, but it may not suit these data.`
    : `The preferred model is ${name}, by ${backers(name)}.`;
}

function verdictOf(criterion: Criterion, successes: readonly Success[]): Verdict | undefined {
  const best = select(criterion, successes);
  if (best < 0) return undefined;
  const table = compare(criterion, successes).map((row, i) => ({ ...row, name: successes[i].model.name }));
  const [runnerUp] = table.filter((_, i) => i !== best).sort((a, b) => a.delta - b.delta);
  const { name, weight } = table[best];
  return { criterion, winner: name, runnerUp: runnerUp.name, lead: runnerUp.delta, weight };
}

function recoveryIn({ outcome, models: [{ model, fit }] }: Detail): string[] {
  const { source } = outcome.task.condition;
  if (source.kind !== "simulated") return [];
  const tally = new RecoveryTally(model, source);
  tally.add(fit.estimates);
  return recoveryInWords(tally.result());
}
