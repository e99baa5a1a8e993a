// The choice of a back end, which is the same under Node and in a page.

import type { BackendName } from "../../../kernels/backend.js";
import type { Executor, Workload, Workspace } from "../workspace.js";
import type { CardHost } from "./adopt.js";

export type BackendChoice = BackendName | "auto";

/** What the choice needs of Node or of a page. */
export interface Host extends CardHost {
  /** One job at a time on each worker. */
  processor(backend: "simd" | "reference"): Executor;
  /** False only where there is surely no graphics card. It must cost nothing. */
  mayHaveCard(): boolean;
}

type Warn = (warning: string) => void;

/**
 * A workspace's executors. The first that is chosen serves every round of a search, since starting its threads takes
 * longer than many rounds do.
 *
 * @param choose a seam for tests, which supply executors that fail
 */
export function executorsOf(
  host: Host,
  choice: BackendChoice,
  warn: Warn = () => {},
  choose = chooseExecutor,
): Pick<Workspace, "executorFor" | "fallback"> & Pick<Executor, "close"> {
  let held: Executor | undefined;
  async function fallback(): Promise<Executor> {
    await held?.close();
    held = host.processor("simd");
    return held;
  }
  return {
    executorFor: async (work) => (held ??= await choose(host, choice, work, warn)),
    fallback: choice === "auto" ? fallback : undefined,
    close: async () => held?.close(),
  };
}

/** A back end that is named is used or refused, never swapped for another. A study goes on where it began. */
export async function chooseExecutor(host: Host, choice: BackendChoice, work: Workload, warn: Warn): Promise<Executor> {
  const name = choice === "auto" ? work.began : choice;
  if (name === "simd" || name === "reference") return host.processor(name);
  if (!name && !host.mayHaveCard()) return host.processor("simd");
  // The GPU's code takes a while to load.
  const { executorOnCard, cardIfWorthIt } = await import("./adopt.js");
  if (choice === "gpu") return executorOnCard(host, work, warn);
  return (await cardIfWorthIt(host, work, warn)) ?? host.processor("simd");
}
