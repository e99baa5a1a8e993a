// `npm run manual:pictures`: redraws the manual's pictures from the reports that `npm run manual:outputs` has left.

import { execFileSync, execSync } from "node:child_process";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { globSync } from "tinyglobby";
import { MAIN, ROOT, WORK } from "./pages.js";

const plot = (name) => `[data-plot="${name}"]`;

/** Each picture's folder of results, and the parts of that report which it shows. */
const PICTURES = {
  sweep: ["sweep", [`${plot("accuracy")} .picture`]],
  regimes: ["regimes", [`${plot("accuracy")} .picture`]],
  analyse: ["axons-*", [`${plot("measures")} .picture`, `${plot("kymographs")} .picture`]],
  report: ["tracks", ["h1", "#conclusion", 'figure.table:has-text("The states of")', plot("density"), plot("tracks")]],
};

/** In the browser: leaves only these parts. Of an analysis's many panels, the first row of each plot is enough. */
function keep([parts, isCut]) {
  document.body.replaceChildren(...parts);
  if (!isCut) return;
  for (const part of parts) {
    const tops = [...part.querySelectorAll("svg svg")].map((panel) => panel.getBoundingClientRect().top);
    const second = tops.find((top) => top > tops[0] + 100);
    Object.assign(part.style, { height: `${second - part.getBoundingClientRect().top}px`, overflow: "hidden" });
  }
}

const browser = await chromium.launch({ executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim() });
const page = await browser.newPage({ viewport: { width: 960, height: 600 } });
for (const [name, [folder, parts]] of Object.entries(PICTURES)) {
  const [report] = globSync(`results/${folder}/report.html`, { cwd: WORK, absolute: true });
  if (!report) {
    console.log(`docs/${name}.png is left as it was, since npm run manual:outputs has not made its report`);
    continue;
  }
  // A later example may have asked the same folder for other criteria.
  execFileSync(process.execPath, [MAIN, "report", dirname(report)], { stdio: "ignore" });
  await page.goto(pathToFileURL(report).href);
  const elements = await Promise.all(parts.map((part) => page.locator(part).first().elementHandle()));
  await page.addStyleTag({ content: "body { margin: 0; padding: 12px; width: fit-content; max-width: 900px }" });
  await page.evaluate(keep, [elements, name === "analyse"]);
  await page.locator("body").screenshot({ path: join(ROOT, "docs", `${name}.png`) });
  console.log(`docs/${name}.png is redrawn`);
}
await browser.close();
