// Preloaded into a measured process, to report what all its threads used from start to exit.

import { writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread)
  process.on("exit", () => writeFileSync(process.env.VJUMP_USAGE, JSON.stringify(process.resourceUsage())));
