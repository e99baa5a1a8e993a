// What a whole study's results mean, in plain words.

import { counted, grouped } from "../common/words.js";
import type { Conclusion } from "./conclusion.js";
import type { Detail } from "./detail.js";
import { listed, percent } from "./format.js";
import type { ConditionSummary, Summary } from "./summary.js";

const MOST_FINDINGS = 12;

export function studyConclusion(summary: Summary): Conclusion {
  const { conditions, criteria, provenance, problems } = summary;
  const compared = conditions.filter(
    ({ condition, selection }) => condition.fitting.models.length > 1 && selection.datasets.some(Boolean),
  );
  const leaders = new Set(compared.flatMap((one) => criteria.flatMap((_, c) => leadersOf(one, c).names)));
  const scope = `${counted(provenance.runs.stored, "dataset")}${conditions.length > 1 ? ` in ${grouped(conditions.length)} conditions` : ""}`;
  let headline = `Over ${scope}, no one model is always preferred.`;
  if (leaders.size === 1) headline = `Over ${scope}, the preferred model is most often ${[...leaders][0]}.`;
  if (leaders.size === 0) headline = `${scope} fitted, with no models to compare.`;

  const findings =
    compared.length > MOST_FINDINGS ? overview(summary, compared) : compared.map((one) => findingOf(one, criteria));
  if (compared.length === 0) findings.push(...conditions.slice(0, 2 * MOST_FINDINGS).flatMap(worstRecovery));
  const doubts = [...problems].map(
    ([kind, { fits, where, first }]) => `${counted(fits, "fit")}, ${kind} (first at ${where}): ${first}.`,
  );
  return { headline, findings, doubts };
}

function findingOf(one: ConditionSummary, criteria: readonly string[]): string {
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

function worstRecovery({ label, recovery }: ConditionSummary): string[] {
  const errors = recovery.map(({ parameter, truth, spread }) => ({
    parameter,
    error: Math.abs(spread[2] / truth - 1),
  }));
  const [worst] = errors.filter(({ error }) => Number.isFinite(error)).sort((a, b) => b.error - a.error);
  if (!worst) return [];
  return [
    `${label ? `With ${label}, the` : "The"} median estimate that errs most is of ${worst.parameter}, by ${percent(worst.error)}.`,
  ];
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
