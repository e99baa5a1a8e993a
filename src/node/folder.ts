// The core's work, done on worker threads and kept in a folder.

import { availableParallelism } from "node:os";
import { DeviceError } from "../../kernels/backend.js";
import { buildReport, type ReportFiles } from "../report/build.js";
import { type BackendChoice, chooseExecutor, executorsOf, type Host } from "../study/card/choose.js";
import type { Store } from "../study/store.js";
import type { Workspace } from "../study/workspace.js";
import { cpuBackend, namedCard, openCard } from "./backends.js";
import { threadExecutor, workerLine } from "./executors.js";
import { doubtOfCard, mayHaveHardware } from "./gpu/cards.js";
import { withStore } from "./store/disk-store.js";

export interface RunOptions extends Pick<Workspace, "signal" | "onProgress" | "onWarning"> {
  /** The folder of results. */
  readonly out: string;
  readonly backend?: BackendChoice;
  /** Worker threads. By default, one for each processor that this process may use. */
  readonly workers?: number;
}

/**
 * Lends `use` a workspace.
 *
 * @param choose see `executorsOf`
 */
export function inFolder<Result>(
  { out, backend = "auto", workers = availableParallelism(), signal, onProgress, onWarning }: RunOptions,
  use: (workspace: Workspace) => Promise<Result>,
  choose = chooseExecutor,
): Promise<Result> {
  const doubt = doubtOfCard();
  const host: Host = {
    workers,
    simd: cpuBackend("simd"),
    processor: (name) => threadExecutor(name, workers),
    mayHaveCard: () => !doubt && mayHaveHardware(),
    async openCard() {
      // A card that may be another job's is used only if it is asked for by name.
      if (backend !== "gpu") return doubt ? Promise.reject(new DeviceError(doubt)) : openCard();
      if (doubt) onWarning?.(doubt);
      return namedCard();
    },
    startWorker: workerLine,
  };
  const { close, ...executors } = executorsOf(host, backend, onWarning, choose);
  return withStore(out, (store) => use({ store, ...executors, signal, onProgress, onWarning }).finally(close));
}

/** Writes the tables and the page of a folder from its stored fits, and returns what they say. */
export function writeReport<Report>(folder: string, filesOf: (store: Store) => ReportFiles<Report>): Promise<Report> {
  return withStore(folder, (store) => buildReport(store, filesOf));
}
