import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { codeOf, InputError } from "../../common/errors.js";
import { quoted } from "../../common/shell.js";
import { manifestOf, manifestText } from "../../study/manifest.js";
import { inShards, isDone } from "../../study/pending.js";
import type { Store } from "../../study/store.js";
import type { Study } from "../../study/study.js";
import { writing } from "../store/write-error.js";
import { type Script, STUDY_FILE, type Submission } from "./scripts.js";

/** Slurm's default MaxArraySize. */
const DEFAULT_ARRAY_SIZE = 1001;

/** The shards, from 1, that have a task still to do. */
export async function missingShards(study: Study, store: Store, shards: number): Promise<number[]> {
  const missing = new Set<number>();
  for await (const { task, part } of inShards(study, shards)) if (!isDone(store, task)) missing.add(part + 1);
  return [...missing].sort((a, b) => a - b);
}

/** The most tasks that this cluster allows in one array, when they are numbered from 1. */
export function mostArrayTasks(): number {
  const config = spawnSync("scontrol", ["show", "config"], { encoding: "utf8" }).stdout ?? "";
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_ARRAY_SIZE);
  const tasks = Number(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(config)?.[1] ?? size);
  // The highest index is one less than MaxArraySize.
  const most = Math.min(size - 1, tasks);
  if (most >= 1) return most;
  throw new InputError("submit", "this cluster allows no job arrays. Run each shard with --shard I/N instead.");
}

/** Writes the scripts and queues them. The jobs run a copy of the study, so editing the spec cannot affect them. */
export async function submit(
  study: Study,
  store: Store,
  { out, folder }: Submission,
  scripts: readonly Script[],
): Promise<string[]> {
  await store.write(join(relative(out, folder), STUDY_FILE), manifestText(manifestOf(study, store.node)));
  for (const { path, text } of scripts) writing(path, () => writeFileSync(path, text, { mode: 0o755 }));
  const jobs: string[] = [];
  while (jobs.length < scripts.length) jobs.push(sbatch(nextArguments(scripts, jobs), jobs));
  return jobs;
}

/** Each script and the command that would queue it, with `JOB1`, `JOB2` and so on for the numbers that Slurm gives. */
export function describeSubmission(scripts: readonly Script[]): string {
  const jobs = scripts.map((_, i) => `JOB${i + 1}`);
  const word = (text: string): string => (/^[\w%+,./:=@-]+$/.test(text) ? text : quoted(text));
  const command = (i: number): string => ["sbatch", ...nextArguments(scripts, jobs.slice(0, i))].map(word).join(" ");
  return scripts.map(({ text }, i) => `${text}\n${command(i)}\n`).join("\n");
}

function nextArguments(scripts: readonly Script[], queued: readonly string[]): string[] {
  const { options, path } = scripts[queued.length];
  const isReport = queued.length === scripts.length - 1;
  // `afterany`, since a shard that is killed or fails must not hold back the report of the rest.
  const after = isReport && queued.length > 0 ? [`--dependency=afterany:${queued.join(":")}`] : [];
  return ["--parsable", ...options, ...after, path];
}

function sbatch(args: readonly string[], queued: readonly string[]): string {
  // No option undoes these two, which would make an array of the report, and wait for each job to end.
  const env = { ...process.env, SBATCH_ARRAY_INX: undefined, SBATCH_WAIT: undefined };
  const { stdout, stderr, status, error } = spawnSync("sbatch", args, { encoding: "utf8", env });
  if (codeOf(error) === "ENOENT")
    throw new InputError("submit", "there is no sbatch here. Use the cluster's login node, or --dry-run.");
  // The answer is `id` or `id;cluster`, after any banner that the site prints.
  const job = status === 0 ? /^(\d+)(;.*)?$/m.exec(stdout)?.[1] : undefined;
  if (job) return job;
  const left = queued.length > 0 ? ` Already queued, and left to run: ${queued.join(", ")}.` : "";
  throw new InputError("sbatch", `the job was refused: ${(error?.message ?? (stderr || stdout)).trim()}.${left}`);
}
