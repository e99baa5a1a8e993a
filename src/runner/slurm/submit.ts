import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeOf, InputError } from "../../common/errors.js";
import type { Journal } from "../../store/journal.js";
import { manifestOf, writeManifest } from "../../store/manifest.js";
import type { Study } from "../../store/study.js";
import { inShards, isDone } from "../pending.js";
import { reportScript, STUDY_FILE, type Submission, shardScript } from "./scripts.js";

/** Slurm's default MaxArraySize. The highest index is one less. */
export const DEFAULT_ARRAY_SIZE = 1001;

export interface Script {
  readonly name: string;
  readonly text: string;
}

/** The shards, from 1, that have a run still to do. */
export async function missingShards(study: Study, journal: Journal, shards: number): Promise<number[]> {
  const missing = new Set<number>();
  for await (const { run, part } of inShards(study, shards)) if (!isDone(journal, run)) missing.add(part + 1);
  return [...missing].sort((a, b) => a - b);
}

/** As few arrays as the cluster's limit allows, and last the job that writes the report. */
export function scriptsFor(submission: Submission, missing: readonly number[], maxArraySize: number): Script[] {
  const size = maxArraySize - 1;
  const arrays = Array.from({ length: Math.ceil(missing.length / size) }, (_, i) => ({
    name: `fit-${i + 1}.sh`,
    text: shardScript(submission, missing.slice(i * size, (i + 1) * size)),
  }));
  return [...arrays, { name: "report.sh", text: reportScript(submission) }];
}

export function maxArraySize(): number {
  const { stdout, error } = spawnSync("scontrol", ["show", "config"], { encoding: "utf8" });
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(error ? "" : stdout)?.[1] ?? DEFAULT_ARRAY_SIZE);
  if (size < 2)
    throw new InputError("submit", "this cluster allows no job arrays. Run each shard with --shard I/N instead.");
  return size;
}

/** Writes the scripts and queues them. The jobs run a copy of the study, so editing the spec cannot affect them. */
export async function submit(study: Study, { out, folder }: Submission, scripts: readonly Script[]): Promise<string[]> {
  mkdirSync(folder, { recursive: true });
  await writeManifest(out, manifestOf(study), join(folder.slice(out.length), STUDY_FILE));
  const jobs: string[] = [];
  for (const [i, { name, text }] of scripts.entries()) {
    writeFileSync(join(folder, name), text, { mode: 0o755 });
    const isReport = i === scripts.length - 1;
    // `afterany`, since a shard that is killed or fails must not hold back the report of the rest.
    const after = isReport && jobs.length > 0 ? [`--dependency=afterany:${jobs.join(":")}`] : [];
    const log = logPattern(folder, isReport ? "report.log" : name.replace(".sh", "-%a.log"));
    jobs.push(sbatch([`--output=${log}`, ...after, join(folder, name)], jobs));
  }
  return jobs;
}

/** Slurm reads % in a log's path as a pattern, and has no way to write a backslash there. */
function logPattern(folder: string, name: string): string {
  return folder.includes("\\") ? "/dev/null" : join(folder.replaceAll("%", "%%"), name);
}

function sbatch(args: readonly string[], queued: readonly string[]): string {
  const { stdout, stderr, status, error } = spawnSync("sbatch", ["--parsable", ...args], { encoding: "utf8" });
  if (codeOf(error) === "ENOENT")
    throw new InputError("submit", "there is no sbatch here. Use the cluster's login node, or --dry-run.");
  // The answer is `id` or `id;cluster`, after any banner that the site prints.
  const job = status === 0 ? /^(\d+)(;.*)?$/m.exec(stdout)?.[1] : undefined;
  if (job) return job;
  const left = queued.length > 0 ? ` Already queued, and left to run: ${queued.join(", ")}.` : "";
  throw new InputError("sbatch", `the job was refused: ${(error?.message ?? (stderr || stdout)).trim()}.${left}`);
}
