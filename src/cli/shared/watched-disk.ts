import { grouped } from "../../common/words.js";
import type { Files } from "../../data/files.js";
import { disk } from "../../node/input/disk.js";
import { say, showInPassing } from "./terminal.js";

/** A log is told of this many files or more, and of fewer only if they are slow. */
const MANY = 50;
/** Milliseconds between a log's lines. */
const LOG_INTERVAL = 3000;

let logged = performance.now();

/** The disk, with a count of the files as they are read. */
export const watchedDisk: Files = {
  ...disk,
  onProgress(stage, done, total) {
    const line = `${grouped(done)}/${grouped(total)} files ${stage}`;
    if (process.stderr.isTTY) return showInPassing(done < total ? line : "");
    const isEnd = total >= MANY && stage === "read" && (done === 1 || done === total);
    if (!isEnd && (done === total || performance.now() - logged < LOG_INTERVAL)) return;
    logged = performance.now();
    say(line);
  },
};
