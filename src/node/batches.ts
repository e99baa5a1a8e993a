import type { Prepared } from "../study/prepare.js";
import { type Progress, type RunOptions, runPending } from "../study/run-study.js";
import { chooseExecutor } from "./choose.js";
import type { Executor } from "./executors.js";

/**
 * Runs one small study after another, as a search asks for them. The worker threads outlive each, since starting them
 * takes longer than many such a study does.
 */
export class Batches {
  private threads?: Executor;

  /** @param choose a seam for tests */
  constructor(private readonly choose = chooseExecutor) {}

  run(prepared: Prepared, options: RunOptions): Promise<Progress> {
    return runPending(prepared, options, async (...need) => {
      const executor = this.threads ?? (await this.choose(...need));
      if (executor.backend === "gpu") return executor;
      this.threads = executor;
      return { ...executor, close: async () => {} };
    });
  }

  async close(): Promise<void> {
    await this.threads?.close();
  }
}
