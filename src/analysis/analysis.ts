// A finished analysis, as it is read back from its folder.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Motion } from "../../kernels/motion.js";
import { InputError } from "../common/errors.js";
import type { Dataset } from "../data/dataset.js";
import type { Units } from "../data/stated-units.js";
import type { FileSummary } from "../data/summary.js";
import type { Finding } from "../findings/finding.js";
import { readDraws } from "../node/store/draws.js";
import { writeWhole } from "../node/store/files.js";
import { checkFormat } from "../node/store/manifest.js";
import { FORMAT } from "../study/record.js";
import { type FittedDataset, fittedMotion, Results, type Success, successesOf } from "../study/results.js";
import type { Candidate } from "./candidates.js";
import { type Comparison, compareGroups } from "./compare.js";
import { type Interval, type Measures, meaningful, posteriorMeasures, type Transport } from "./measures.js";
import type { Trial } from "./search/search.js";

const NAME = "analysis.json";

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
  /** Whether axes taken from the tracks gave way to the fixed axis x, since no transport was confirmed on them. */
  readonly leftOwnAxes: boolean;
  /** How far displacements keep their direction, in standard errors. See search/persistence.ts. */
  readonly persistence: number;
  readonly model: Candidate;
  readonly trials: readonly Trial[];
  /** What the readers had to say of the files. */
  readonly warnings: readonly string[];
  /** Those of them that are findings. Release 0.1.0 stored only the words. */
  readonly findings?: readonly Finding[];
}

export interface Member extends Transport {
  readonly name: string;
  readonly group: string;
}

export interface FittedReplicate extends Member {
  readonly dt: number;
  /** `lengths` has the increments in each gap-free stretch. */
  readonly data: Dataset;
  readonly outcome: FittedDataset;
  readonly success: Success;
  /** The best fit. */
  readonly motion: Motion;
  readonly measures: Measures<Interval>;
}

export interface Analysis extends Omit<StoredAnalysis, "members"> {
  readonly folder: string;
  readonly files: readonly FileSummary[];
  readonly replicates: readonly FittedReplicate[];
  readonly comparisons: readonly Comparison[];
}

export function isAnalysis(folder: string): boolean {
  return existsSync(join(folder, NAME));
}

export function storeAnalysis(folder: string, stored: StoredAnalysis): Promise<void> {
  const text = `${JSON.stringify({ format: FORMAT, ...stored }, null, 2)}\n`;
  return writeWhole(folder, NAME, (out) => pipeline([text], out));
}

/** Reads a folder that `analyse` has finished. It fits nothing, and needs none of the files of tracks. */
export async function openAnalysis(folder: string): Promise<Analysis> {
  const { members, ...stored } = readAnalysis(folder);
  const results = await Results.open(folder);
  const fitted = new Map<string, Omit<FittedReplicate, keyof Member>>();
  const failures = new Map<string, string>();
  try {
    for await (const outcome of results.outcomes()) {
      const { task, record } = outcome;
      const [success] = successesOf(outcome);
      if (record.fits[0].status === "failed") failures.set(task.dataset, record.fits[0].cause);
      if (success?.model.name !== stored.model || !success.fit.drawsFile) continue;
      const { dt } = task.condition.fitting;
      const draws = await readDraws(folder, success.fit.drawsFile);
      const measures = posteriorMeasures(success.model, draws, dt, stored.directed);
      const data = await results.datasets.of(task);
      fitted.set(task.dataset, { dt, data, outcome, success, motion: fittedMotion(success, task), measures });
    }
  } finally {
    results.journal.close();
  }

  const replicates = members.map((member) => {
    const fit = fitted.get(member.name);
    if (fit) return { ...member, ...fit, measures: meaningful(fit.measures, member) };
    const state = failures.has(member.name) ? `failed: ${failures.get(member.name)}` : "is not finished";
    throw new InputError(folder, `the fit of ${member.name} ${state}. Run the same \`vjump analyse\` again.`);
  });
  const sources = new Set(results.study.conditions.map(({ source }) => source));
  const files = [...sources].flatMap((source) => (source.kind === "measured" ? source.files : []));
  return { ...stored, folder, files, replicates, comparisons: compareGroups(replicates, stored.groups) };
}

function readAnalysis(folder: string): StoredAnalysis {
  const path = join(folder, NAME);
  if (!isAnalysis(folder)) throw new InputError(folder, `there is no ${NAME} here. \`vjump analyse\` writes one.`);
  let stored: (Partial<StoredAnalysis> & { format?: number }) | null = null;
  try {
    stored = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (!stored?.members) throw new InputError(path, "this file is damaged. Run the same `vjump analyse` again.");
  checkFormat(stored.format, path);
  return stored as StoredAnalysis;
}
