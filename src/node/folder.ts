// The core's work, done on worker threads and kept in a folder.

import { availableParallelism } from "node:os";
import { buildReport, type ReportFiles } from "../report/build.js";
import type { Store } from "../study/store.js";
import type { Executor, Workspace } from "../study/workspace.js";
import { type BackendChoice, chooseExecutor } from "./choose.js";
import { threadExecutor } from "./executors.js";
import { withStore } from "./store/disk-store.js";

export interface RunOptions extends Pick<Workspace, "signal" | "onProgress" | "onWarning"> {
  /** The folder of results. */
  readonly out: string;
  readonly backend?: BackendChoice;
  /** Worker threads. By default, one for each processor that this process may use. */
  readonly workers?: number;
}

/**
 * Lends `use` a workspace. Its threads outlive each round of a search, since starting them takes longer than many do.
 *
 * @param choose a seam for tests, which supply executors that fail
 */
export function inFolder<Result>(
  { out, backend = "auto", workers = availableParallelism(), signal, onProgress, onWarning }: RunOptions,
  use: (workspace: Workspace) => Promise<Result>,
  choose = chooseExecutor,
): Promise<Result> {
  let held: Executor | undefined;
  async function hold(next: Executor): Promise<Executor> {
    await held?.close();
    held = next;
    return next;
  }
  // What a GPU is worth, and the size of its jobs, depend on the work in hand.
  const executorFor: Workspace["executorFor"] = async (work) =>
    held && held.backend !== "gpu" ? held : hold(await choose(backend, { ...work, workers }, onWarning ?? (() => {})));
  const fallback = backend === "auto" ? () => hold(threadExecutor("simd", workers)) : undefined;
  return withStore(out, (store) =>
    use({ store, executorFor, fallback, signal, onProgress, onWarning }).finally(() => held?.close()),
  );
}

/** Writes the tables and the page of a folder from its stored fits, and returns what they say. */
export function writeReport<Report>(folder: string, filesOf: (store: Store) => ReportFiles<Report>): Promise<Report> {
  return withStore(folder, (store) => buildReport(store, filesOf));
}
