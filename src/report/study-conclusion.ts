// What a whole study's results mean, in plain words.

import { counted, grouped, listed } from "../common/words.js";
import { KINDS } from "../findings/finding.js";
import { type Conclusion, NO_TRANSPORT } from "./conclusion.js";
import { aboutAccuracy } from "./derived/regimes.js";
import { recoveryInWords, recoveryOf, TOLERABLE_BIAS, worstBias } from "./derived/trust.js";
import type { Detail } from "./detail.js";
import { capitalised, outOf, percent } from "./format.js";
import { type ConditionSummary, comparesModels, lacksTransport, type Summary } from "./summary.js";
import type { Recovery } from "./tallies/recovery.js";

const MOST_FINDINGS = 12;

export function studyConclusion(summary: Summary): Conclusion {
  const { conditions, provenance, problems, broken, withoutTransport } = summary;
  const { stored } = provenance.runs;
  const scope = `${counted(stored, "dataset")}${conditions.length > 1 ? ` in ${grouped(conditions.length)} conditions` : ""}`;
  const gravestFirst = [...broken].sort(([a], [b]) => KINDS.indexOf(a) - KINDS.indexOf(b));
  const unsuited = gravestFirst.map(
    ([kind, { fits, where, first }]) =>
      `${capitalised(kind)}, in ${grouped(fits)} of ${counted(stored, "dataset")} (first at ${where}): ${first.message}.`,
  );
  const doubts = [...problems].map(
    ([kind, { fits, where, first }]) => `${counted(fits, "fit")}, ${kind} (first at ${where}): ${first.message}.`,
  );
  if (lacksTransport(summary)) return { unsuited, headline: NO_TRANSPORT, findings: [], doubts };

  const { headline, findings } = (comparesModels(summary) ? aboutSelection : aboutRecovery)(summary, scope);
  const caveat =
    withoutTransport.size > 0
      ? `No directed transport was found in ${grouped(withoutTransport.size)} of ${counted(stored, "dataset")}. `
      : "";
  return {
    unsuited,
    headline: `${caveat}${headline}${unsuited.length > 0 ? " The models may not suit these data." : ""}`,
    findings,
    doubts,
  };
}

type Answer = Pick<Conclusion, "headline" | "findings">;

function aboutSelection(summary: Summary, scope: string): Answer {
  const { conditions, criteria } = summary;
  const compared = conditions.filter(
    ({ condition, selection }) => condition.fitting.models.length > 1 && selection.datasets.some(Boolean),
  );
  const accuracy = aboutAccuracy(summary);
  const untrue = compared.filter(({ trueModel }) => !trueModel);
  const isSimulated = conditions.some(({ condition }) => condition.source.kind === "simulated");
  const where =
    conditions.length > 1 ? ` in ${grouped(untrue.length)} of ${counted(conditions.length, "condition")}` : "";
  const rest = accuracy && conditions.length > 1 ? untrue : compared;
  const findings = [
    ...(accuracy?.findings.slice(0, 2 * MOST_FINDINGS + 1) ?? []),
    ...(isSimulated && untrue.length > 0 ? [`No fitted model contains the truth${where}.`] : []),
    ...(rest.length > MOST_FINDINGS ? overview(summary, rest) : rest.map((one) => findingOf(one, criteria))),
  ];
  if (accuracy) return { headline: accuracy.headline, findings };
  const leaders = new Set(compared.flatMap((one) => criteria.flatMap((_, c) => leadersOf(one, c).names)));
  let headline = `Over ${scope}, no one model is always preferred.`;
  if (leaders.size === 1) headline = `Over ${scope}, the preferred model is most often ${[...leaders][0]}.`;
  if (leaders.size === 0) headline = `Over ${scope}, no models could be compared.`;
  return { headline, findings };
}

/** With one model there is nothing to select, and the question is how well it finds the truth. */
function aboutRecovery({ conditions }: Summary, scope: string): Answer {
  const each = conditions.map((one) => ({ ...one, recovery: recoveryOf(one, one.condition.fitting.models[0].name) }));
  const labels = new Map(each.flatMap(({ label, recovery }) => recovery.map((one) => [one, label] as const)));
  const whereOf = (recovery: Recovery): string => (conditions.length > 1 ? ` (${labels.get(recovery)})` : "");
  const sentences = recoveryInWords([...labels.keys()], whereOf);
  if (sentences.length === 0)
    return { headline: `One model was fitted to ${scope}, with no comparison.`, findings: [] };
  const biases = each.flatMap(({ recovery }) => worstBias(recovery)?.value ?? []);
  const right = biases.filter((bias) => Math.abs(bias) < TOLERABLE_BIAS).length;
  const estimate = [...labels.keys()].some(({ datasets }) => datasets > 1) ? "median estimate" : "estimate";
  const within = `within ${percent(TOLERABLE_BIAS)} of the truth`;
  let verdict = `every ${estimate} is ${within} in ${grouped(right)} of the conditions`;
  if (right === biases.length) verdict = `every ${estimate} is ${within}`;
  if (right === 0)
    verdict = biases.length > 1 ? `no condition has every ${estimate} ${within}` : `not every ${estimate} is ${within}`;
  return { headline: `Over ${scope}, ${verdict}.`, findings: sentences };
}

function findingOf(one: ConditionSummary, criteria: readonly string[]): string {
  const choices = criteria.flatMap((criterion, c) => {
    const { names, count } = leadersOf(one, c);
    const share = outOf(count, one.selection.datasets[c]);
    return names.length > 0
      ? `${criterion} selects ${listed(names)}${names.length > 1 ? " each" : ""} on ${share} datasets`
      : [];
  });
  const [pair] = one.selection.pairs;
  const agreement =
    pair?.both > 1
      ? ` ${criteria[pair.a]} and ${criteria[pair.b]} agree on ${outOf(pair.agreed, pair.both)} datasets.`
      : "";
  return `${one.label ? `With ${one.label}, ` : ""}${listed(choices)}.${agreement}`;
}

/** For a sweep too large to list: in how many conditions each model leads. */
function overview({ criteria }: Summary, compared: readonly ConditionSummary[]): string[] {
  return criteria.map((criterion, c) => {
    const leads = new Map<string, number>();
    for (const one of compared) for (const name of leadersOf(one, c).names) leads.set(name, (leads.get(name) ?? 0) + 1);
    const parts = [...leads]
      .sort(([, a], [, b]) => b - a)
      .map(([name, count]) => `${name} in ${counted(count, "condition")}`);
    return `${criterion} most often selects ${listed(parts) || "no model"}.`;
  });
}

function leadersOf({ condition, selection }: ConditionSummary, c: number): { names: string[]; count: number } {
  const most = Math.max(1, ...selection.selected[c]);
  const names = condition.fitting.models.filter((_, m) => selection.selected[c][m] === most).map(({ name }) => name);
  return { names, count: most };
}

/** Whether the study is one dataset or a few measured ones, each of which deserves a conclusion of its own. */
export function isCaseByCase({ study, provenance }: Summary, details: readonly Detail[]): boolean {
  const measured = study.conditions.every(({ source }) => source.kind === "measured");
  return details.length === provenance.runs.total && (measured || details.length === 1);
}
