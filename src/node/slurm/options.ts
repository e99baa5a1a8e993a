// What each job asks of `sbatch`.

import { InputError } from "../../common/errors.js";

/** What `submit` has flags for, by the names of sbatch's own options. */
export interface Resources {
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly mem?: string;
  readonly "cpus-per-task"?: string;
}

/** A directive has no quoting to rely on, so a value must be one that needs none. */
const FORMS: Record<keyof Resources, [form: RegExp, example: string]> = {
  partition: [/^\w[\w.,+-]*$/, "a name such as long"],
  account: [/^\w[\w.@+-]*$/, "a name such as lab-1"],
  time: [/^((\d+-)?\d+(:\d+){0,2}|UNLIMITED|INFINITE)$/i, "a time such as 90, 12:00:00 or 2-00"],
  mem: [/^\d+([KMGT]B?)?$/i, "a size such as 2G"],
  "cpus-per-task": [/^[1-9]\d*$/, "a whole number above 0"],
};

/** These would replace the shards or the script, or keep back the job's number. */
const RESERVED = /^(-[aQ]|--(array|wrap|test-only|quiet)(=|$))/;
const ASKS_FOR_GPU = /^(-G|--gpus|--(gres|tres-per-task)=.*gpu)/;
const ASKS_FOR_CPUS = /^(-c|--cpus-per-(task|gpu)|--tres-per-task=.*cpu)/;
/** The fitters run on processors, and Slurm's default of one would leave a card waiting for them. */
const CPUS_FOR_GPU = 4;
/** Writing the report takes one processor and no GPU. */
const FOR_SHARDS_ONLY = /^(-[cG]|--(cpus-per-task|gres|tres-per-task|[a-z-]*gpu))/;

export function checkResources(resources: Resources): void {
  for (const [key, [form, example]] of Object.entries(FORMS)) {
    const value = resources[key as keyof Resources];
    if (value !== undefined && !form.test(value))
      throw new InputError(`--${key}`, `expected ${example}, but found "${value}".`);
  }
}

/** The user's further options for sbatch, each as one word: `--qos long` becomes `--qos=long`. */
export function furtherOptions(words: readonly string[]): string[] {
  const options: string[] = [];
  for (const word of words) {
    const last = options.at(-1) ?? "";
    if (/^--?[a-z]/i.test(word)) options.push(word);
    else if (/^(--[\w-]+|-\w)$/.test(last)) options[options.length - 1] += last.length > 2 ? `=${word}` : word;
    else throw new InputError("submit", `"${word}" is not an option of sbatch, such as --qos=long.`);
  }
  const reserved = options.find((option) => RESERVED.test(option));
  if (reserved) throw new InputError(reserved, "vjump cannot submit its jobs with this option. Leave it out.");
  return options;
}

export interface JobOptions {
  /** Safe to write as `#SBATCH` lines. */
  readonly own: readonly string[];
  /** The user's, which go last and so prevail. */
  readonly further: readonly string[];
}

export function wantsGpu(further: readonly string[], backend: string): boolean {
  return backend === "gpu" || (backend === "auto" && further.some((option) => ASKS_FOR_GPU.test(option)));
}

export function shardOptions(resources: Resources, further: readonly string[], backend: string): JobOptions {
  const own = Object.entries(resources).flatMap(([key, value]) => (value === undefined ? [] : `--${key}=${value}`));
  if (!wantsGpu(further, backend)) return { own, further };
  if (![...own, ...further].some((option) => ASKS_FOR_CPUS.test(option))) own.push(`--cpus-per-task=${CPUS_FOR_GPU}`);
  if (further.some((option) => ASKS_FOR_GPU.test(option))) return { own, further };
  // Only the last --gres counts, so one that asks for something else must ask for the GPU too.
  return { own: [...own, "--gres=gpu:1"], further: further.map((option) => option.replace(/^--gres=/, "$&gpu:1,")) };
}

export function reportOptions(resources: Resources, further: readonly string[]): JobOptions {
  const { own } = shardOptions(resources, [], "simd");
  const kept = (options: readonly string[]): string[] => options.filter((option) => !FOR_SHARDS_ONLY.test(option));
  return { own: kept(own), further: kept(further) };
}
