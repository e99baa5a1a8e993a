import { join } from "node:path";
import { InputError } from "../../common/errors.js";
import { PACKAGE_ROOT } from "../../common/package-info.js";
import { fileSafe } from "../../store/files.js";

/** What is passed on to `sbatch`, by the names of its own options. */
export interface Resources {
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly mem?: string;
  readonly "cpus-per-task"?: string;
}

export interface Submission {
  readonly name: string;
  /** Absolute paths: the results, and the folder for this submission's scripts, logs and copy of the study. */
  readonly out: string;
  readonly folder: string;
  readonly shards: number;
  readonly backend: string;
  readonly resources: Resources;
}

export const STUDY_FILE = "study.json";

/** A directive has no quoting to rely on, so a value must be one that needs none. */
const FORMS: Record<keyof Resources, [form: RegExp, example: string]> = {
  partition: [/^\w[\w.,+-]*$/, "a name such as long"],
  account: [/^\w[\w.@+-]*$/, "a name such as lab-1"],
  time: [/^((\d+-)?\d+(:\d+){0,2}|UNLIMITED|INFINITE)$/i, "a time such as 90, 12:00:00 or 2-00"],
  mem: [/^\d+([KMGT]B?)?$/i, "a size such as 2G"],
  "cpus-per-task": [/^[1-9]\d*$/, "a whole number above 0"],
};

export function checkResources(resources: Resources): void {
  for (const [key, [form, example]] of Object.entries(FORMS)) {
    const value = resources[key as keyof Resources];
    if (value !== undefined && !form.test(value))
      throw new InputError(`--${key}`, `expected ${example}, but found "${value}".`);
  }
}

/** One word of a shell command, whatever it holds. Nothing is special within single quotes but the quote itself. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** An array with one task for each of `shards`. A requeued task resumes like any other run. */
export function shardScript(submission: Submission, shards: readonly number[]): string {
  const { out, folder, backend, resources } = submission;
  return script(submission, "fit", [`--array=1-${shards.length}`], resources, [
    `shards=(${shards.join(" ")})`,
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the shell expands these
    "shard=${shards[SLURM_ARRAY_TASK_ID - 1]} workers=${SLURM_CPUS_PER_TASK:-1}",
    `${vjump()} run ${quoted(join(folder, STUDY_FILE))} --out ${quoted(out)} \\`,
    `  --shard "$shard/${submission.shards}" --workers "$workers" --backend ${backend}`,
  ]);
}

export function reportScript(submission: Submission): string {
  const resources = { ...submission.resources, "cpus-per-task": undefined };
  return script(submission, "report", [], resources, [`${vjump()} report ${quoted(submission.out)}`]);
}

/** The same Node and the same vjump as now, whatever a compute node's PATH holds. `exec` lets Slurm's signals reach it. */
function vjump(): string {
  return `exec ${quoted(process.execPath)} ${quoted(join(PACKAGE_ROOT, "dist", "src", "cli", "main.js"))}`;
}

function script(
  { name }: Submission,
  role: string,
  options: readonly string[],
  resources: Resources,
  body: readonly string[],
): string {
  const asked = Object.entries(resources).flatMap(([key, value]) => (value === undefined ? [] : `--${key}=${value}`));
  const jobName = `vjump-${role}-${fileSafe(name).replace(/[^\w.-]/g, "_")}`;
  const directives = [`--job-name=${jobName}`, ...options, "--ntasks=1", "--requeue", "--open-mode=append", ...asked];
  return ["#!/bin/bash", ...directives.map((option) => `#SBATCH ${option}`), "set -euo pipefail", ...body, ""].join(
    "\n",
  );
}
