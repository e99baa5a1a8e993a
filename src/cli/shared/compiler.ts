import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimises a function after about a millisecond's work, though that takes it ten or more, in every thread
 * anew. In a study of a few seconds this was a third of the CPU time. So it is told to wait for ten times the work.
 * Later versions have a cheap compiler in between, and not this flag. A library leaves its host's flags alone.
 */
export function optimiseLater(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=600000 --no-turbo-loop-peeling");
}
