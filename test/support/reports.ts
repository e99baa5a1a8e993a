import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { vi } from "vitest";
import { printReport } from "../../src/cli/shared/print-report.js";
import { disk } from "../../src/node/input/disk.js";
import { withStore } from "../../src/node/store/disk-store.js";
import { parseSpec } from "../../src/spec/load.js";
import { prepare } from "../../src/study/prepare.js";
import { folderWith } from "./command.js";
import { fitInFolder, onThisThread, reportStudy } from "./folders.js";

/** Fits a spec, and gives what `reportOn` gives. */
export async function reported(spec) {
  const out = folderWith();
  await fitInFolder(await prepare(parseSpec(JSON.stringify(spec)), disk), { out }, onThisThread);
  return reportOn(out);
}

/** Stores `change(fit, place)` in place of each fit. */
export async function changeFits(out, change) {
  const records = await withStore(out, async (store) => Array.from(store.entries.keys(), (key) => store.record(key)));
  rmSync(join(out, "store", "runs"), { recursive: true });
  await withStore(out, async (store) => {
    for (const record of records) store.add({ ...record, fits: record.fits.map(change) });
  });
}

/** A folder's report: what the terminal is told, and the page. */
export async function reportOn(out, options) {
  const report = await reportStudy(out, options);
  const said = { stdout: "", stderr: "" };
  const spies = Object.keys(said).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      said[stream] += text;
      return true;
    }),
  );
  printReport(report, out, true);
  for (const spy of spies) spy.mockRestore();
  const { document } = parseHTML(readFileSync(join(out, "report.html"), "utf8"));
  const texts = (selector) => Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent);
  return { out, report, ...said, document, texts, tableOf: (title) => tableIn(document, title) };
}

/** The first table whose title starts so: its rows by heading, and its notes. */
function tableIn(document, title) {
  const figure = [...document.querySelectorAll("figure.table")].find((one) =>
    one.querySelector("b").textContent.startsWith(title),
  );
  const [header, ...rows] = Array.from(figure.querySelectorAll("tr"), ({ children }) =>
    Array.from(children, ({ textContent }) => textContent),
  );
  return {
    rows: rows.map((cells) => Object.fromEntries(header.map((heading, i) => [heading, cells[i]]))),
    notes: Array.from(figure.querySelectorAll(".note"), ({ textContent }) => textContent).join(" "),
  };
}
