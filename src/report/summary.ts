import { groupedBy } from "../../kernels/arrays.js";
import { addUse, type DeviceUse } from "../../kernels/gpu/device.js";
import { checkAssumptions, deniesTransport } from "../findings/assumptions.js";
import { type Facts, type Finding, type FindingKind, isGrave } from "../findings/finding.js";
import { findingsOfFit } from "../findings/stored.js";
import type { Criterion } from "../inference/criteria.js";
import type { SpecInput } from "../spec/schema.js";
import type { Condition } from "../spec/spec.js";
import type { Provenance } from "../study/manifest.js";
import {
  type FittedDataset,
  fittedMotion,
  type Results,
  ranked,
  successesOf,
  withoutEvidence,
} from "../study/results.js";
import { datasetsIn, fitCount, type Source, type Study } from "../study/study.js";
import { axesOf, conditionLabel, shownValues } from "./axes.js";
import { ConditionTally, type Tallies } from "./tallies/condition.js";

export interface ConditionSummary extends Tallies {
  readonly condition: Condition<Source>;
  /** Its value of each sweep variable, as people read it. */
  readonly values: readonly string[];
  readonly label: string;
}

/** One kind of warning or failure: how many fits it befell, and the first of them. */
export interface Problem {
  fits: number;
  readonly first: Finding;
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
  readonly problems: ReadonlyMap<FindingKind, Problem>;
  /** The assumptions that measured datasets break, by kind. Only each one's preferred model counts. */
  readonly broken: ReadonlyMap<FindingKind, Problem>;
  /** Each task's own, by its key, where it has any. */
  readonly brokenIn: ReadonlyMap<string, readonly Finding[]>;
  /** How many datasets the criterion `evidence` excludes, since a model's posterior fell back to MCMC. */
  readonly lackEvidence: number;
  /** How many fits name a file of draws that the store lacks. */
  readonly lackDraws: number;
  /** For each model and parameter, the first truth that its prior rules out. */
  readonly outsidePriors: readonly (Facts<"truth outside prior"> & { readonly model: string })[];
  /** The keys of the tasks whose data show no directed transport. */
  readonly withoutTransport: ReadonlySet<string>;
  /** The first measured datasets, and the simulated ones that are featured. */
  readonly examples: readonly FittedDataset[];
}

const MOST_EXAMPLES = 200;

export async function summarise(results: Results, criteria: readonly Criterion[]): Promise<Summary> {
  const { study } = results;
  const axes = axesOf(study);
  const fits = { total: fitCount(study), stored: 0, failed: 0 };
  const runs = { total: datasetsIn(study), stored: 0, failed: 0 };
  const [backends, devices, versions, nodes] = Array.from({ length: 4 }, () => new Set<string>());
  const [problems, broken] = [new Map<FindingKind, Problem>(), new Map<FindingKind, Problem>()];
  const [brokenIn, withoutTransport] = [new Map<string, Finding[]>(), new Set<string>()];
  const examples: FittedDataset[] = [];
  const uses = new Map<string, DeviceUse>();
  let [fitSeconds, handedOver, lackEvidence, lackDraws] = [0, 0, 0, 0];

  const outcomes = results.outcomes();
  let next = await outcomes.next();
  const conditions: ConditionSummary[] = [];
  for (const [place, values] of shownValues(study).entries()) {
    const condition = study.conditions[place];
    const tally = new ConditionTally(condition, criteria);
    const label = conditionLabel(study, axes, values);
    for (; !next.done && next.value.task.condition === condition; next = await outcomes.next()) {
      const { task, record } = next.value;
      const successes = successesOf(next.value);
      tally.add(successes, task.index);
      const where = (model: string): string =>
        [label, `dataset ${task.dataset}`, `model ${model}`].filter(Boolean).join(", ");
      for (const [m, fit] of record.fits.entries()) {
        const findings = findingsOfFit(fit, condition.fitting.models[m], condition.fitting);
        const slight = findings.filter((one) => !isGrave(one));
        note(problems, slight, where(fit.model));
      }
      // How simulated data break a model is what their study is about.
      if (condition.source.kind === "measured" && successes.length > 0) {
        const [best] = ranked(successes, criteria);
        const fitted = { model: best.model, motion: fittedMotion(best, task), kind: condition.fitting };
        // Stored fits may be older than the checks.
        const doubts = best.fit.assumptionsChecked
          ? findingsOfFit(best.fit, best.model, condition.fitting).filter(isGrave)
          : [...checkAssumptions(fitted, await results.datasetOf(task))];
        if (doubts.length > 0) brokenIn.set(task.key, doubts);
        note(broken, doubts, where(best.model.name));
        if (deniesTransport(doubts)) withoutTransport.add(task.key);
      }
      if (task.featured || (condition.source.kind === "measured" && examples.length < MOST_EXAMPLES))
        examples.push(next.value);
      if (record.fits.length > 1 && withoutEvidence(successes, criteria).length > 0) lackEvidence++;
      for (const { fit } of successes) if (fit.drawsFile && !results.store.has(`draws/${fit.drawsFile}`)) lackDraws++;
      fits.stored += record.fits.length;
      fits.failed += record.fits.length - successes.length;
      runs.stored++;
      if (successes.length < record.fits.length) runs.failed++;
      for (const { backend, version } of successes.map(({ fit }) => fit.keptFrom ?? record).concat(record)) {
        backends.add(backend);
        versions.add(version);
      }
      devices.add(record.device);
      nodes.add(record.node ?? "unknown");
      fitSeconds += record.seconds;
      handedOver += record.handedOver;
      if (record.deviceUse) uses.set(task.key, record.deviceUse);
    }
    conditions.push({ condition, values, label, ...tally.result() });
  }

  const provenance = {
    backend: [...backends].join(", "),
    device: [...devices].join("; "),
    ...(nodes.size > 0 && { node: [...nodes].join(", ") }),
    runVersions: [...versions],
    runs,
    handedOver,
    deviceUse: uses.size > 0 ? [...uses.values()].reduce((all, one) => addUse(all, one)) : undefined,
    timings: { fitSeconds: Number(fitSeconds.toFixed(3)) },
  };
  const outside = conditions.flatMap((one) => one.outside.map((facts) => ({ ...facts, where: one.label })));
  const alike = groupedBy(outside, ({ model, parameter }) => JSON.stringify([model, parameter]));
  const outsidePriors = Array.from(alike.values(), (all) => ({ ...all[0], conditions: all.length }));
  const doubts = { problems, broken, brokenIn, withoutTransport, lackEvidence, lackDraws, outsidePriors };
  return { study, axes, criteria, conditions, fits, provenance, examples, ...doubts };
}

function note(problems: Map<FindingKind, Problem>, findings: readonly Finding[], where: string): void {
  for (const [kind, first] of new Map(findings.map((one) => [one.kind, one]))) {
    const problem = problems.get(kind) ?? { fits: 0, first, where };
    problem.fits++;
    problems.set(kind, problem);
  }
}

/** Where nothing moves, a count for each model would only pass for a finding. */
export function lacksTransport({ withoutTransport, provenance }: Summary): boolean {
  return withoutTransport.size > 0 && withoutTransport.size === provenance.runs.stored;
}

/** Whether any condition has models to choose between. */
export function comparesModels({ study }: Summary): boolean {
  return study.conditions.some(({ fitting }) => fitting.models.length > 1);
}

/** The place of the variable that names the truths, or −1. */
export function truthsAxis({ study }: Summary): number {
  return (study.resolved as SpecInput | undefined)?.data?.truths ? 0 : -1;
}

/** The two variables with the most values, in the sweep's order. The truths' names come last, as they are no scale. */
export function largestAxes(summary: Summary): number[] {
  const sizes = summary.study.variables.map((_, v) => new Set(summary.conditions.map(({ values }) => values[v])).size);
  const rank = (v: number): number => (v === truthsAxis(summary) && sizes[v] > 1 ? 1.5 : sizes[v]);
  const largest = summary.axes.toSorted((a, b) => rank(b) - rank(a)).slice(0, 2);
  return largest.sort((a, b) => Number(a === truthsAxis(summary)) - Number(b === truthsAxis(summary)) || a - b);
}
