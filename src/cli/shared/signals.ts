import { constants } from "node:os";
import { say } from "./terminal.js";

export const RESUME = "What finished is kept, and the same command resumes.";

/** Each run is stored the moment that it finishes, so there is nothing to tidy before leaving. */
export function stopOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      say(`Stopped. ${RESUME}`);
      process.exit(128 + constants.signals[signal]);
    });
  }
}
