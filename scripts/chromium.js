// The browser of the tests and of the benchmarks.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const OFFLINE = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The `chromium` on the PATH, or nothing where there is none and this is not CI. */
export async function launchChromium(...args) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath && process.env.CI) throw new Error("CI needs chromium on the PATH");
  if (!executablePath) console.warn("SKIPPING what needs a browser: there is no chromium on the PATH");
  return executablePath && chromium.launch({ executablePath, args: [...OFFLINE, ...args] });
}
