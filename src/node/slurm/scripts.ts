import { join } from "node:path";
import { fileSafe } from "../../common/file-safe.js";
import { quoted } from "../../common/shell.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { type JobOptions, type Resources, reportOptions, shardOptions } from "./options.js";

export interface Submission {
  readonly name: string;
  /** Absolute paths: the results, and the folder for this submission's scripts, logs and copy of the study. */
  readonly out: string;
  readonly folder: string;
  readonly shards: number;
  readonly backend: string;
  readonly resources: Resources;
  /** Any other options for sbatch. */
  readonly further: readonly string[];
}

export interface Script {
  readonly path: string;
  readonly text: string;
  /** For sbatch's command line. They repeat the `#SBATCH` lines, which an `SBATCH_*` variable would override. */
  readonly options: readonly string[];
}

export const STUDY_FILE = "study.json";

/** As few arrays as the cluster's limit allows, and last the job that writes the report. */
export function scriptsFor(submission: Submission, missing: readonly number[], mostTasks: number): Script[] {
  const arrays = Array.from({ length: Math.ceil(missing.length / mostTasks) }, (_, i) =>
    shardScript(submission, `fit-${i + 1}`, missing.slice(i * mostTasks, (i + 1) * mostTasks)),
  );
  return [...arrays, reportScript(submission)];
}

/** An array with one task for each of `shards`. A requeued task resumes like any other run. */
function shardScript(submission: Submission, stem: string, shards: readonly number[]): Script {
  const { out, folder, backend } = submission;
  const { own, further } = shardOptions(submission.resources, submission.further, backend);
  const options = { own: [`--array=1-${shards.length}`, ...common(submission, "fit"), ...own], further };
  return script(folder, stem, `${stem}-%a.log`, options, [
    `shards=(${shards.join(" ")})`,
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the shell expands these
    "shard=${shards[SLURM_ARRAY_TASK_ID - 1]} workers=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_PER_GPU:-1}}",
    `${vjump()} run ${quoted(join(folder, STUDY_FILE))} --out ${quoted(out)} \\`,
    `  --shard "$shard/${submission.shards}" --workers "$workers" --backend ${backend}`,
  ]);
}

function reportScript(submission: Submission): Script {
  const { own, further } = reportOptions(submission.resources, submission.further);
  const options = { own: [...common(submission, "report"), ...own], further };
  return script(submission.folder, "report", "report.log", options, [`${vjump()} report ${quoted(submission.out)}`]);
}

function common({ name }: Submission, role: string): string[] {
  const jobName = `vjump-${role}-${fileSafe(name).replace(/[^\w.-]/g, "_")}`;
  return [`--job-name=${jobName}`, "--ntasks=1", "--requeue", "--open-mode=append"];
}

/** The same Node and the same vjump as now, whatever a compute node's PATH holds. `exec` lets Slurm's signals reach it. */
function vjump(): string {
  return `exec ${quoted(process.execPath)} ${quoted(join(PACKAGE_ROOT, "dist", "src", "cli", "main.js"))}`;
}

function script(folder: string, stem: string, log: string, { own, further }: JobOptions, body: string[]): Script {
  // Slurm reads % in a log's path as a pattern, and has no way to write a backslash there.
  const output = folder.includes("\\") ? "/dev/null" : join(folder.replaceAll("%", "%%"), log);
  return {
    path: join(folder, `${stem}.sh`),
    text: ["#!/bin/bash", ...own.map((option) => `#SBATCH ${option}`), "set -euo pipefail", ...body, ""].join("\n"),
    options: [...own, `--output=${output}`, ...further],
  };
}
