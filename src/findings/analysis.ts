// Reasons to doubt what `vjump analyse` found.

import type { Increments } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { type Facts, type Finding, type FindingKind, finding } from "./finding.js";
import { statesBrieferThan } from "./fit.js";
import { type Imitation, ROUGH, UNSOUND } from "./sentences.js";
import type { ResidualChecks } from "./study.js";
import { THRESHOLDS } from "./thresholds.js";

const { brief, choice, fit: limits, posterior, transport } = THRESHOLDS;

interface Replicate {
  readonly name: string;
  readonly group: string;
  readonly transports: boolean;
  readonly lacks?: string;
  readonly data: Increments;
  readonly motion: Motion;
  /** How long a track lasts. */
  readonly usualTime: number;
  /** The measures on which its tracks and its parameters disagree. */
  readonly strained: readonly string[];
  /** NaN where a value means nothing, so that it raises no doubt. */
  readonly measures: Partial<Record<string, Record<"estimate" | "low" | "high", number>>>;
  /** Those of its own fit. */
  readonly findings: readonly Finding[];
  readonly residuals?: ResidualChecks;
}

type Test = (one: Replicate) => unknown;

export interface Analysed {
  readonly model: string;
  /** The chosen model's first states, in which the cargo runs. */
  readonly runStates: readonly string[];
  /** `kind` is the model without its `+free` and `+stuck`. */
  readonly trials: readonly {
    model: string;
    kind: string;
    verdict: string;
    k?: number;
    bic?: number;
    imitation?: Imitation;
    cause?: string;
  }[];
  readonly replicates: readonly Replicate[];
  readonly groups: readonly string[];
  /** The groups whose position error differs from the first's. */
  readonly unlikeInNoise: readonly string[];
  /** The measures that people are shown. */
  readonly measures: readonly string[];
  readonly ofFiles: readonly Finding[];
  readonly persistence: number;
  readonly directed: boolean;
  readonly oriented: boolean;
  readonly units: Record<"length" | "time", string | null>;
}

export function* checkAnalysis(analysis: Analysed): Generator<Finding> {
  const { replicates, runStates, groups, units, persistence, unlikeInNoise } = analysis;
  const hasRuns = runStates.length > 0;
  const namesOf = (meets: Test): string[] => replicates.filter(meets).map(({ name }) => name);
  /** One finding for all the replicates that meet a condition, if any does. */
  const where = <Kind extends FindingKind>(kind: Kind, facts: Facts<Kind>, meets: Test): Finding[] =>
    replicates.some(meets) ? [finding(kind, { replicates: namesOf(meets) }, facts)] : [];
  const estimate = ({ measures }: Replicate, measure: string): number => Number(measures[measure]?.estimate);

  // Every model here allows for mislinks. Motion off a track's own axis, without runs, is only diffusion in the plane.
  const isShared = ({ kind }: Finding): number => Number(kind === "shared steps");
  yield* analysis.ofFiles
    .toSorted((a, b) => isShared(b) - isShared(a))
    .filter(({ kind }) => kind !== "mislinks" && (kind !== "off axis" || hasRuns || analysis.directed));
  const has = (cause: string) => (one: Replicate) =>
    (one.transports || !hasRuns) && one.findings.some(({ kind }) => kind === cause);
  for (const cause of keysOf(UNSOUND)) yield* where("unsound fit", { cause }, has(cause));
  yield* where("no runs", {}, ({ transports }) => hasRuns && !transports);
  for (const direction of runStates) yield* where("no runs", { direction }, ({ lacks }) => lacks === direction);
  if (!hasRuns && persistence >= transport.plain) yield finding("unexplained persistence", {}, { score: persistence });
  yield* where("brief runs", { directions: runStates.length }, ({ transports, lacks, motion }) =>
    statesBrieferThan(brief.run, motion).some((s) => transports && s < runStates.length && runStates[s] !== lacks),
  );
  yield* where("runs not described", {}, ({ transports, strained }) => transports && strained.length > 0);
  // A drifting stage moves everything, always, by less in a frame than the position error.
  const isSlow: Test = (one) => estimate(one, "speed") * one.motion.dt < estimate(one, "sigma");
  yield* where("drift", {}, (one) => estimate(one, "moving") > choice.always && isSlow(one));
  const [opposed] = groups
    .map((name) => ({
      forward: namesOf(({ group, measures }) => group === name && Number(measures.net_velocity?.low) > 0),
      backward: namesOf(({ group, measures }) => group === name && Number(measures.net_velocity?.high) < 0),
    }))
    .filter(({ forward, backward }) => forward.length > 0 && backward.length > 0);
  if (opposed && !analysis.oriented) yield finding("opposed files", {}, opposed);

  yield* checkChoice(analysis);
  for (const cause of keysOf(ROUGH)) yield* where("rough fit", { cause }, has(cause));
  const isWide = ({ measures }: Replicate, measure: string): boolean =>
    Number(measures[measure]?.high) > posterior.width * Number(measures[measure]?.low);
  const wide = analysis.measures.filter(
    (measure) => /^(speed|run_time|pause_time)/.test(measure) && replicates.some((one) => isWide(one, measure)),
  );
  yield* where("wide intervals", { measures: wide }, (one) => wide.some((measure) => isWide(one, measure)));
  for (const measure of ["run_time", "pause_time"])
    yield* where("beyond the tracks", { measure }, (one) => estimate(one, measure) > one.usualTime);
  yield* where("many outliers", {}, ({ motion }) => motion.outliers > limits.outliers);

  if (unlikeInNoise.length > 0) yield finding("unlike noise", {}, { groups: unlikeInNoise, reference: groups[0] });
  const intervalsIn = (name: string): string =>
    [...new Set(replicates.flatMap(({ group, motion }) => (group === name ? motion.dt : [])))].sort().join();
  if (new Set(groups.map(intervalsIn)).size > 1) yield finding("unlike intervals", {}, {});
  yield* where("misfit", {}, ({ residuals }) => residuals && !(residuals.shape.passed && residuals.memory.passed));
  if (units.length === null || units.time === null) yield finding("unnamed units", {}, units);
}

/** @param ends for each run that ends before its movie does, whether its track ends with it */
export function* checkEnds(ends: readonly boolean[]): Generator<Finding> {
  const share = ends.filter(Boolean).length / ends.length;
  // More than half, by so many standard errors of a fair coin.
  if (share > 0.5 + THRESHOLDS.tracks.ending / (2 * Math.sqrt(ends.length)))
    yield finding("runs end with tracks", {}, { share });
}

function* checkChoice({ model, trials, replicates }: Analysed): Generator<Finding> {
  const [chosen] = trials.filter(({ verdict }) => verdict === "chosen");
  const lead = ({ bic }: { bic?: number }): number => Number(bic) - Number(chosen.bic);
  const worse = trials.filter(({ verdict }) => verdict === "worse");
  const close = trials.filter((trial) => ["worse", "too close"].includes(trial.verdict) && lead(trial) < choice.strong);
  const isAlike = close.every(({ kind }) => kind === chosen.kind);
  if (close.length > 0)
    yield finding(
      "close rivals",
      { model },
      { rivals: close.map((one) => one.model), lead: Math.abs(lead(close[0])), isAlike },
    );

  const [imitating, unconfirmed] = ["imitates noise", "not confirmed"].map((verdict) =>
    trials.find((trial) => trial.verdict === verdict && !(lead(trial) >= 0)),
  );
  if (imitating?.imitation)
    yield finding("imitation", { model }, { rival: imitating.model, imitation: imitating.imitation });
  if (unconfirmed) yield finding("uneven diffusion", { model }, { rival: unconfirmed.model });

  // That nothing goes one way is an answer in one file. Among several, a small one could so decide for all.
  const { increments } = replicates[0].data;
  const isAnswer = replicates.length === 1 && !(increments.some((dy) => dy > 0) && increments.some((dy) => dy < 0));
  const failed = isAnswer ? [] : trials.filter(({ cause }) => cause);
  if (failed.length > 0)
    yield finding("untried models", { model }, { rivals: failed.map((one) => one.model), cause: failed[0].cause });

  // BIC wants many runs before it grants each direction a speed of its own. AIC is the earlier to see them.
  const penalty = replicates.reduce((sum, { data }) => sum + Math.log(data.increments.length) - 2, 0);
  const [byAic] = [chosen, ...worse].sort((a, b) => lead(a) - lead(b) - (Number(a.k) - Number(b.k)) * penalty);
  if (!replicates[0].data.incrementsY && chosen.kind === "undirected" && byAic.kind !== "undirected")
    yield finding("typical speed", { model }, { rival: byAic.model });
}

function keysOf<Table extends object>(table: Table): (keyof Table)[] {
  return Object.keys(table) as (keyof Table)[];
}
