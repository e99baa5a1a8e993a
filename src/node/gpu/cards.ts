// What the system shows of its graphics cards. It costs nothing to look, where starting WebGPU takes a while.

import { accessSync, constants, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { counted } from "../../common/words.js";

/** False only where there is surely no card. Windows lends its own to Linux through the last of these files. */
export function mayHaveHardware(): boolean {
  return process.platform !== "linux" || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].some((path) => existsSync(path));
}

export const OWN_CARD =
  "vjump cannot choose among a node's cards, since Vulkan ignores CUDA_VISIBLE_DEVICES. Unless the cluster hides other " +
  "jobs' cards (ConstrainDevices=yes), every shard on a node takes the first. Then ask sbatch for --exclusive.";

/**
 * Says so if this process might take a card that was not given to it. A scheduler names a job's cards in variables that
 * Vulkan ignores, and WebGPU cannot choose among cards of one make. So a job is sure only where the others are hidden.
 */
export function doubtOfCard(env = process.env, devices = "/dev"): string | undefined {
  const listed = env.CUDA_VISIBLE_DEVICES ?? env.SLURM_STEP_GPUS ?? env.SLURM_JOB_GPUS;
  if (listed === undefined && !env.SLURM_JOB_ID) return undefined;
  // These two are the ways to say "none".
  const given = (listed ?? "").split(",").filter((id) => id && id !== "NoDevFiles" && id !== "-1").length;
  const reachable = cardsIn(devices).filter(mayOpen).length;
  if (reachable <= given) return undefined;
  return `this job was given ${counted(given, "graphics card")}, but can reach ${reachable}. ${OWN_CARD}`;
}

/** NVIDIA's cards have a file of each kind, and Slurm hides only the first. */
function cardsIn(devices: string): string[] {
  const named = (folder: string, pattern: RegExp): string[] =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  const nvidia = named(devices, /^nvidia\d+$/);
  return nvidia.length > 0 ? nvidia : named(join(devices, "dri"), /^renderD/);
}

/** A control group leaves a hidden card's file in sight, and refuses access to it. */
function mayOpen(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
