// Results go to standard output. Progress, warnings and errors go to standard error.

import { grouped } from "../../common/words.js";
import { progressText } from "../../report/progress.js";
import type { Progress } from "../../study/workspace.js";

const BAR_WIDTH = 30;
/** Milliseconds between redraws of a terminal's bar. A log gets a line for each tenth of the work. */
const REDRAW = 100;

let barIsShowing = false;
let latest: Progress | undefined;

export function say(text: string): void {
  // Names come from users' files, and a control character in one could command the terminal.
  process.stderr.write(`${barIsShowing ? "\n" : ""}${text.replace(/(?!\n)\p{Cc}/gu, " ")}\n`);
  barIsShowing = false;
}

export function warn(text: string): void {
  say(`warning: ${text}`);
}

/** What the progress bar was last told. */
export function latestProgress(): Progress | undefined {
  return latest;
}

export function progressBar(): (progress: Progress) => void {
  const started = performance.now();
  let [drawn, tenths] = [-Infinity, -1];
  return (progress) => {
    latest = progress;
    const { done, total } = progress;
    const [now, share] = [performance.now(), done / total];
    const due = process.stderr.isTTY ? now - drawn > REDRAW : Math.floor(10 * share) > tenths;
    if (!due && done < total) return;
    [drawn, tenths] = [now, Math.floor(10 * share)];

    const bar = "#".repeat(Math.floor(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "-");
    const line = `[${bar}] ${Math.floor(100 * share)}%  ${progressText(progress, (now - started) / 1000)}`;
    barIsShowing = Boolean(process.stderr.isTTY) && done < total;
    process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${line}${barIsShowing ? "" : "\n"}`);
  };
}

/** For work that comes in many short batches. It shows only on a terminal, and only while a batch lasts. */
export function passingBar(): (progress: Progress) => void {
  return ({ done, total, backend }) =>
    showInPassing(done < total ? `${grouped(done)}/${grouped(total)} fits on ${backend}` : "");
}

/** Replaces a terminal's last line, and leaves nothing in a log. */
export function showInPassing(line: string): void {
  if (!process.stderr.isTTY) return;
  barIsShowing = line !== "";
  process.stderr.write(`\r\x1b[K${line}`);
}
