// How a command is stopped. Each task is stored the moment that it finishes, so there is nothing to tidy.

import { constants } from "node:os";
import { InputError } from "../../common/errors.js";
import { type Args, textFlag, textOf, wholeNumber } from "../../common/flags.js";
import { counted, grouped } from "../../common/words.js";
import type { RunOptions } from "../../node/folder.js";
import { optimiseLater } from "./compiler.js";
import { BACKEND_FLAG, backendOf, outOf } from "./flags.js";
import { latestProgress, say, warn } from "./terminal.js";

export const RESUME = "What finished is kept, and the same command resumes.";

/** Those that `beginFitting` reads, but for `--out`, whose default is each command's own. */
export const FITTING_FLAGS = {
  workers: textFlag("Worker threads (default: one for each processor)"),
  ...BACKEND_FLAG,
  "time-limit": textFlag("Stop within this time, as in 45s, 90m, 12h or 12:00:00"),
};

/** EX_TEMPFAIL of sysexits.h: nothing is wrong, and the command should be tried again. */
const OUT_OF_TIME = 75;
/** It stops this share of the limit early, up to a minute, so that the limit may be the job's own. */
const MARGIN = 0.01;
/** A timer that is set for longer, about 25 days, fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

const SECONDS_IN: Readonly<Record<string, number>> = { d: 86_400, h: 3600, m: 60, s: 1 };

/** Reads a time with units, such as `1h30m`, or in any of Slurm's forms, in which a bare number is minutes. */
export function secondsOf(text: string): number {
  const seconds = withUnits(text.toLowerCase()) ?? asSlurm(text) ?? 0;
  if (seconds > 0) return seconds;
  throw new InputError("--time-limit", `"${text}" is not a time such as 45s, 90m, 1h30m or 12:00:00.`);
}

function withUnits(text: string): number | undefined {
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?) ?(d|h|m|s)(?:(?<=m)in)? ?/gy)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join("") !== text) return undefined;
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * SECONDS_IN[unit], 0);
}

function asSlurm(text: string): number | undefined {
  const [, days, clock] = /^(?:(\d+)-)?(\d+(?:\.\d+)?(?::\d+){0,2})$/.exec(text) ?? [];
  if (!clock) return undefined;
  const fields = clock.split(":").map(Number);
  const first = days || fields.length === 3 ? SECONDS_IN.h : SECONDS_IN.m;
  return fields.reduce((sum, field, i) => sum + (field * first) / 60 ** i, Number(days ?? 0) * SECONDS_IN.d);
}

/** What every command that fits does first. */
export function beginFitting(args: Args): Partial<RunOptions> {
  optimiseLater();
  stopOnSignals();
  stopAtTimeLimit(args);
  return { out: outOf(args), backend: backendOf(args), workers: wholeNumber(args, "workers", 1024), onWarning: warn };
}

export function stopOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      say(`Stopped. ${RESUME}`);
      process.exit(128 + constants.signals[signal]);
    });
  }
}

/** Ends the process within `--time-limit` of its start. */
function stopAtTimeLimit(args: Args): void {
  const text = textOf(args, "time-limit");
  if (text === undefined) return;
  const limit = secondsOf(text);
  const deadline = 1000 * (limit - Math.min(MARGIN * limit, 60));
  function check(): void {
    const left = deadline - performance.now();
    if (left > 0) setTimeout(check, Math.min(left, LONGEST_TIMER)).unref();
    else stop();
  }
  check();
}

function stop(): never {
  const { done = 0, total, reused = 0 } = latestProgress() ?? {};
  const stored = total ? `, with ${grouped(done)} of ${counted(total, "fit")} stored` : "";
  const remedy = total && done === reused ? " No fit finished in this time, so give it longer." : "";
  say(`Stopped at the time limit${stored}. ${RESUME}${remedy}`);
  process.exit(OUT_OF_TIME);
}
