// Doubts about the choice among a dataset's models, and about a study as a whole.

import { type Facts, type Finding, finding } from "./finding.js";
import { THRESHOLDS } from "./thresholds.js";

export type ResidualChecks = Record<"shape" | "memory", { readonly passed: boolean; readonly p: number }>;

/** @param isUnexplained whether to suggest causes, which a broken assumption would have named already */
export function* checkMisfit(
  model: string,
  checks: ResidualChecks | undefined,
  isUnexplained: boolean,
): Generator<Finding> {
  for (const what of ["shape", "memory"] as const) {
    if (checks && !checks[what].passed)
      yield finding(`residual ${what}`, { model }, { p: checks[what].p, isUnexplained });
  }
}

/** @param unweighed the models whose evidence was asked for and is not known */
export function* checkVerdicts(
  verdicts: readonly { criterion: string; winner: string; lead: number }[],
  unweighed: readonly string[],
): Generator<Finding> {
  if (unweighed.length > 0) yield finding("no evidence", {}, { models: unweighed });
  if (new Set(verdicts.map(({ winner }) => winner)).size > 1) yield finding("criteria disagree", {}, {});
  for (const { criterion, winner, lead } of verdicts) {
    if (lead < THRESHOLDS.choice.slight) yield finding("slight lead", { model: winner }, { criterion, lead });
  }
}

type Counts = Record<"total" | "stored" | "failed", number>;

interface Reported {
  readonly fits: Counts;
  readonly provenance: { readonly runs: Counts; readonly backend: string; readonly runVersions: readonly string[] };
  readonly lackEvidence: number;
  readonly lackDraws: number;
  readonly outsidePriors: readonly (Facts<"truth outside prior"> & { readonly model: string })[];
  /** Each test of two models on one dataset, and the simulated datasets that its p-value lacks. */
  readonly tests: readonly {
    task: { dataset: string };
    test: { replicates: number };
    failed: number;
    missing: number;
    cause?: string;
  }[];
}

/** What a reader must know of the study as a whole before trusting any of it. */
export function* checkStudy(study: Reported): Generator<Finding> {
  const { fits, provenance, lackEvidence, lackDraws, outsidePriors, tests } = study;
  const { runs: datasets, runVersions: versions } = provenance;
  const backends = provenance.backend.split(", ");
  if (fits.stored < fits.total) yield finding("unfinished", {}, { fits, datasets });
  if (datasets.failed > 0) yield finding("failed fits", {}, { datasets: datasets.failed });
  if (lackEvidence > 0) yield finding("excluded by evidence", {}, { datasets: lackEvidence });
  if (lackDraws > 0) yield finding("missing draws", {}, { fits: lackDraws });
  for (const { model, ...facts } of outsidePriors) yield finding("truth outside prior", { model }, facts);
  if (backends.length > 1) yield finding("mixed back ends", {}, { backends });
  if (versions.length > 1) yield finding("mixed versions", {}, { versions });
  yield* checkTests(tests);
}

export function* checkTests(tests: Reported["tests"]): Generator<Finding> {
  const total = (count: (one: Reported["tests"][number]) => number): number =>
    tests.reduce((sum, one) => sum + count(one), 0);
  const [of, failed, missing] = [
    total(({ test }) => test.replicates),
    total((one) => one.failed),
    total((one) => one.missing),
  ];
  const first = tests.find((one) => one.failed > 0);
  if (missing > 0) yield finding("unfinished tests", {}, { missing, of });
  if (first) yield finding("failed tests", {}, { failed, of, dataset: first.task.dataset, cause: first.cause });
}
