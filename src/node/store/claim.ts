// Two commands in one folder would each report what the other had stored. So a command leaves a file in `store/claims/`
// while it works, and then looks for others. A lock would not do: shards share a folder, and a kill must free it.

import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, InputError } from "../../common/errors.js";
import { uniqueName } from "./files.js";
import { writing } from "./write-error.js";

/** Milliseconds between a claim's signs of life, and the silence after which its owner is taken to be dead. */
const [BEAT, SILENCE] = [2000, 15_000];
const POLL = 100;
const REMEDY = "Wait for it to end, or choose another folder with --out.";

/**
 * Keeps a folder for one study while `use` takes, or refuses if it is kept for another.
 *
 * @param study commands that give the same share the folder. One that gives none shares it with no other.
 */
export async function claiming<Result>(
  folder: string,
  study: string | undefined,
  use: () => Promise<Result>,
): Promise<Result> {
  const claims = resolve(folder, "store", "claims");
  const name = `${uniqueName()}.${study ?? "alone"}`;
  const path = join(claims, name);
  const created = writing(folder, () => mkdirSync(claims, { recursive: true }));
  const release = (): void => rmSync(path, { force: true });
  const beat = setInterval(() => attempt(() => existsSync(path) && appendFileSync(path, ".")), BEAT).unref();
  process.once("exit", release);
  try {
    writing(path, () => appendFileSync(path, `${hostname()}\n${process.pid}\n${startOf(process.pid) ?? ""}\n`));
    const rivals = readdirSync(claims).filter((other) => other !== name && !(study && other.endsWith(`.${study}`)));
    // Of two that start together, the later gives way, and the earlier allows it a moment to.
    const owners = await Promise.all(rivals.map((other) => ownerOf(join(claims, other), other > name ? 1000 : 0)));
    const owner = owners.find(Boolean);
    if (owner) throw new InputError(folder, `another vjump command (${owner}) is using this folder. ${REMEDY}`);
    const result = await use();
    if (existsSync(path)) return result;
    throw new InputError(folder, `another command took this folder while this one seemed to have stopped. ${REMEDY}`);
  } catch (error) {
    release();
    // Input that is refused leaves no empty folder behind.
    for (let at = claims; created && at.length >= created.length && attempt(() => rmdirSync(at) ?? true); )
      at = dirname(at);
    throw error;
  } finally {
    clearInterval(beat);
    process.off("exit", release);
    release();
  }
}

/** Who holds a claim, if it is still held after `grace` milliseconds. One whose owner has died is removed. */
async function ownerOf(path: string, grace: number): Promise<string | undefined> {
  const read = (): string | undefined => attempt(() => readFileSync(path, "utf8"));
  const first = read();
  for (let waited = 0, text = first; text !== undefined && waited < SILENCE; waited += POLL, text = read()) {
    const [host, pid, start] = text.split("\n");
    const isRunning = host === hostname() ? runs(Number(pid), start) : undefined;
    if (isRunning === false) break;
    // Hosts' clocks may differ, so a sign of life is a change in the file and not its age.
    if ((isRunning || text !== first) && waited >= grace) return `process ${pid} on ${host}`;
    await sleep(POLL);
  }
  rmSync(path, { force: true });
  return undefined;
}

/** Undefined where some process has that number, but it may be a later one. */
function runs(pid: number, start: string): boolean | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") return false;
  }
  const now = start ? startOf(pid) : undefined;
  return now === undefined ? undefined : now === start;
}

/** When a process began, which Linux tells in the 22nd field of its `stat`. The 3rd is Z once it has been killed. */
function startOf(pid: number): string | undefined {
  const fields = attempt(() => readFileSync(`/proc/${pid}/stat`, "utf8"))
    ?.replace(/^.*\) /s, "")
    .split(" ");
  return fields?.[0] === "Z" ? "ended" : fields?.[19];
}

function attempt<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
