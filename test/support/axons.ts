import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { ROOT, succeed, until } from "./command.js";

/** The folder that the command makes of `examples/axons`. That takes a minute of CPU, so the test files share it. */
export async function analysedAxons() {
  const folder = join(inject("scratch"), "axons");
  const ended = join(folder, "ended");
  if (mkdirSync(folder, { recursive: true })) {
    const samples = join(ROOT, "examples", "axons", "samples.csv");
    await succeed(folder, "analyse", "--samples", samples).finally(() => writeFileSync(ended, ""));
  }
  await until(() => existsSync(ended), "another test's analysis of the axons");
  return join(folder, "results", readdirSync(join(folder, "results"))[0]);
}
