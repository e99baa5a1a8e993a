// The page in Chromium against the command, each with a worker for every processor.

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../scripts/chromium.js";
import { median, timeCommand } from "./measure.js";

const PAGE = join(import.meta.dirname, "..", "dist", "page.html");

export async function* page() {
  const browser = await launchChromium();
  if (!browser) return;
  const pairs = [];
  try {
    for (let i = 0; i < 3; i++) {
      const { wall } = timeCommand("run", "figure-5", "--workers", String(availableParallelism()));
      pairs.push({ command: wall, inPage: await timeInPage(browser, "figure-5") });
    }
  } finally {
    await browser.close();
  }
  yield { what: "Figure 5 in the page: wall time", value: median(pairs.map(({ inPage }) => inPage)), unit: " s" };
  yield {
    what: "Figure 5: the page / the command, in wall time",
    value: median(pairs.map(({ inPage, command }) => inPage / command)),
    most: 2,
  };
}

/** Seconds from opening the file to seeing the report. */
async function timeInPage(browser, spec) {
  const tab = await browser.newPage({ offline: true });
  const started = performance.now();
  await tab.goto(`${pathToFileURL(PAGE)}#study`);
  await tab.getByLabel("Start from").selectOption(spec);
  await tab.getByRole("button", { name: "Run" }).click();
  await tab.frameLocator("iframe").locator(".headline").waitFor({ timeout: 3_600_000 });
  const seconds = (performance.now() - started) / 1000;
  await tab.close();
  return seconds;
}
