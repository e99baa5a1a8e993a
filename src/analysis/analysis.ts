// A finished analysis, as it is read back from its store.

import type { Motion } from "../../kernels/motion.js";
import { InputError } from "../common/errors.js";
import type { Dataset } from "../data/dataset.js";
import type { Units } from "../data/stated-units.js";
import type { FileSummary } from "../data/summary.js";
import type { Finding } from "../findings/finding.js";
import { readDraws } from "../study/draws.js";
import { type FittedDataset, fittedMotion, Results, type Success, successesOf } from "../study/results.js";
import { readDocument, type Store } from "../study/store.js";
import type { Candidate } from "./candidates.js";
import { type Comparison, compareGroups } from "./compare.js";
import { detachment } from "./ends.js";
import { type Estimates, estimatesOf } from "./estimates.js";
import type { Transport } from "./measures.js";
import type { Rival, Trial } from "./search/trials.js";

export const ANALYSIS = "analysis.json";

/** What an analysis knows besides its study, which has only the model that was chosen. */
export interface StoredAnalysis {
  readonly name: string;
  /** The first is the reference. */
  readonly groups: readonly string[];
  readonly members: readonly Member[];
  readonly units: Units;
  /** Whether a velocity's sign means anything. */
  readonly directed: boolean;
  /** Whether every file was told where its cell body is. */
  readonly oriented: boolean;
  /** Whether axes taken from the tracks gave way to the plane (in release 0.1.0, to x), since no transport was confirmed on them. */
  readonly leftOwnAxes: boolean;
  /** How far displacements keep their direction, in standard errors. See `persistenceOf`. */
  readonly persistence: number;
  readonly model: Candidate;
  readonly exposure?: number;
  readonly ends?: "detach";
  readonly trials: readonly Trial[];
  /** What the readers had to say of the files. */
  readonly warnings: readonly string[];
  /** Those of them that are findings. Release 0.1.0 stored only the words. */
  readonly findings?: readonly Finding[];
}

export interface Member extends Transport {
  readonly name: string;
  readonly group: string;
  readonly rivals?: readonly Rival[];
}

export interface FittedReplicate extends Member, Estimates {
  readonly dt: number;
  readonly data: Dataset;
  readonly outcome: FittedDataset;
  readonly success: Success;
  /** The best fit. */
  readonly motion: Motion;
}

export interface Analysis extends Omit<StoredAnalysis, "members"> {
  readonly folder: string;
  readonly files: readonly FileSummary[];
  readonly replicates: readonly FittedReplicate[];
  readonly comparisons: readonly Comparison[];
}

export function isAnalysis(store: Store): boolean {
  return store.text(ANALYSIS) !== undefined;
}

/** Reads what `analyse` has finished. It fits nothing, and needs none of the files of tracks. */
export async function openAnalysis(store: Store): Promise<Analysis> {
  const folder = store.placeOf();
  const { members, ...stored } = readDocument<StoredAnalysis>(store, ANALYSIS, "members", "analyse");
  const results = new Results(store);
  const fitted = new Map<string, FittedReplicate>();
  const failures = new Map<string, string>();
  for await (const outcome of results.outcomes()) {
    const { task, record } = outcome;
    const [success] = successesOf(outcome);
    if (record.fits[0].status === "failed") failures.set(task.dataset, record.fits[0].cause);
    const member = members.find(({ name }) => name === task.dataset);
    if (!member || success?.model.name !== stored.model || !success.fit.drawsFile) continue;
    const { fitting } = task.condition;
    const [draws, data] = [await readDraws(store, success.fit.drawsFile), await results.datasetOf(task)];
    const motion = fittedMotion(success, task);
    const estimates = estimatesOf({ ...member, model: success.model, motion, draws, data }, fitting, stored.directed);
    const measures = { ...estimates.measures, ...(stored.ends && detachment(data, fitting.dt, member.transports)) };
    fitted.set(member.name, { ...member, ...estimates, measures, dt: fitting.dt, data, outcome, success, motion });
  }

  const replicates = members.map((member) => {
    const fit = fitted.get(member.name);
    if (fit) return fit;
    const state = failures.has(member.name) ? `failed: ${failures.get(member.name)}` : "is not finished";
    throw new InputError(folder, `the fit of ${member.name} ${state}. Run the same \`vjump analyse\` again.`);
  });
  const sources = new Set(results.study.conditions.map(({ source }) => source));
  const files = [...sources].flatMap((source) => (source.kind === "measured" ? source.files : []));
  return { ...stored, folder, files, replicates, comparisons: compareGroups(replicates, stored.groups) };
}
