import { kindOf } from "../inference/checks/warnings.js";
import type { Criterion } from "../inference/criteria.js";
import type { Condition } from "../spec/spec.js";
import type { Provenance } from "../store/manifest.js";
import { datasetCount, fitCount, type Source, type Study } from "../store/study.js";
import { axesOf, conditionLabel } from "./axes.js";
import { type Recovery, RecoveryTally, type Spread, spreadOf } from "./recovery.js";
import { type Outcome, type Results, type Success, successesOf } from "./results.js";
import { Selection } from "./selection.js";

/** (σ̂ of the simplest model − σ̂ of another) / σ̂ of the simplest. A missing state inflates σ̂, so this is then large. */
export interface SigmaDrop {
  readonly from: string;
  readonly to: string;
  readonly spread: Spread;
}

export interface ConditionSummary {
  readonly condition: Condition<Source>;
  readonly label: string;
  readonly selection: Selection;
  readonly recovery: readonly Recovery[];
  readonly sigmaDrops: readonly SigmaDrop[];
}

/** One kind of warning or failure: how many fits it befell, and its words for the first. */
export interface Problem {
  fits: number;
  readonly first: string;
  readonly where: string;
}

/** All that a study's report says, besides the rows of its long tables. */
export interface Summary {
  readonly study: Study;
  /** The places of the sweep variables that are worth showing. */
  readonly axes: readonly number[];
  readonly criteria: readonly Criterion[];
  readonly conditions: readonly ConditionSummary[];
  readonly fits: { readonly total: number; readonly stored: number; readonly failed: number };
  readonly provenance: Provenance;
  readonly problems: ReadonlyMap<string, Problem>;
  /** The first measured datasets, and the simulated ones that are featured. */
  readonly examples: readonly Outcome[];
}

const MOST_EXAMPLES = 200;

export async function summarise(results: Results, criteria: readonly Criterion[]): Promise<Summary> {
  const { study } = results;
  const axes = axesOf(study);
  const fits = { total: fitCount(study), stored: 0, failed: 0 };
  const runs = {
    total: study.conditions.reduce((sum, { source }) => sum + datasetCount(source), 0),
    stored: 0,
    failed: 0,
  };
  const [backends, devices, versions] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const problems = new Map<string, Problem>();
  const examples: Outcome[] = [];
  let [fitSeconds, handedOver] = [0, 0];

  const outcomes = results.outcomes();
  let next = await outcomes.next();
  const conditions: ConditionSummary[] = [];
  for (const condition of study.conditions) {
    const tally = new ConditionTally(condition, criteria);
    const label = conditionLabel(study, axes, condition.values);
    for (; !next.done && next.value.run.condition === condition; next = await outcomes.next()) {
      const { run, record } = next.value;
      const successes = successesOf(next.value);
      tally.add(successes);
      noteProblems(problems, next.value, label);
      if (run.featured || (condition.source.kind === "measured" && examples.length < MOST_EXAMPLES))
        examples.push(next.value);
      fits.stored += record.fits.length;
      fits.failed += record.fits.length - successes.length;
      runs.stored++;
      if (successes.length < record.fits.length) runs.failed++;
      backends.add(record.backend);
      devices.add(record.device);
      versions.add(record.version);
      fitSeconds += record.seconds;
      handedOver += record.handedOver;
    }
    conditions.push({ condition, label, ...tally.result() });
  }

  const provenance = {
    backend: [...backends].join(", "),
    device: [...devices].join("; "),
    runVersions: [...versions],
    runs,
    handedOver,
    timings: { fitSeconds: Number(fitSeconds.toFixed(3)) },
  };
  return { study, axes, criteria, conditions, fits, provenance, problems, examples };
}

function noteProblems(problems: Map<string, Problem>, { run, record }: Outcome, label: string): void {
  for (const fit of record.fits) {
    const warnings = fit.status === "failed" ? [`failed: ${fit.cause}`] : fit.warnings;
    for (const [kind, first] of new Map(warnings.map((warning) => [kindOf(warning), warning]))) {
      const where = [label, `dataset ${run.dataset}`, `model ${fit.model}`].filter(Boolean).join(", ");
      const problem = problems.get(kind) ?? { fits: 0, first: first.slice(kind.length + 2), where };
      problem.fits++;
      problems.set(kind, problem);
    }
  }
}

/** Each model's drop in σ̂ from the model with the fewest parameters, among those that estimate σ. */
export function sigmaDropsOf(successes: readonly Success[]): { from: string; to: string; drop: number }[] {
  const sigmas = successes.flatMap(({ model, fit, k }) => {
    const estimate = fit.estimates.find(({ parameter }) => parameter === "sigma");
    return estimate ? { name: model.name, k, sigma: estimate.mle } : [];
  });
  const [simplest, ...others] = sigmas.sort((a, b) => a.k - b.k);
  return others.map(({ name, sigma }) => ({ from: simplest.name, to: name, drop: 1 - sigma / simplest.sigma }));
}

class ConditionTally {
  private readonly selection: Selection;
  private readonly recovery = new Map<string, RecoveryTally>();
  private readonly drops = new Map<string, { from: string; values: number[] }>();

  constructor(
    private readonly condition: Condition<Source>,
    criteria: readonly Criterion[],
  ) {
    const { source, fitting } = condition;
    this.selection = new Selection(criteria, fitting.models.length);
    if (source.kind !== "simulated") return;
    for (const model of fitting.models) this.recovery.set(model.name, new RecoveryTally(model, source));
  }

  add(successes: readonly Success[]): void {
    this.selection.add(successes);
    for (const { model, fit } of successes) this.recovery.get(model.name)?.add(fit.estimates);
    if (successes.length < this.condition.fitting.models.length) return;
    for (const { from, to, drop } of sigmaDropsOf(successes)) {
      if (!this.drops.has(to)) this.drops.set(to, { from, values: [] });
      this.drops.get(to)?.values.push(drop);
    }
  }

  result(): Pick<ConditionSummary, "selection" | "recovery" | "sigmaDrops"> {
    return {
      selection: this.selection,
      recovery: [...this.recovery.values()].flatMap((tally) => tally.result()),
      sigmaDrops: [...this.drops].map(([to, { from, values }]) => ({ from, to, spread: spreadOf(values) })),
    };
  }
}
