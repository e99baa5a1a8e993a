import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { vi } from "vitest";
import { printReport } from "../../src/cli/shared/print-report.js";
import { cpuBackend } from "../../src/node/backends.js";
import { Journal, JournalWriter } from "../../src/node/store/journal.js";
import { writeReport } from "../../src/report/write-report.js";
import { parseSpec } from "../../src/spec/load.js";
import { runJob } from "../../src/study/job.js";
import { prepare } from "../../src/study/prepare.js";
import { runPending } from "../../src/study/run-study.js";
import { folderWith } from "./command.js";

/** A worker takes longer to start than these small studies take to fit. */
const onThisThread = async () => ({
  backend: "simd",
  device: "this thread",
  concurrency: 1,
  jobSize: () => 1,
  run: (job) => runJob(cpuBackend("simd"), job),
  close: async () => {},
});

/** Fits a spec, and gives what `reportOn` gives. */
export async function reported(spec) {
  const out = folderWith();
  await runPending(await prepare(parseSpec(JSON.stringify(spec))), { out }, onThisThread);
  return reportOn(out);
}

/** Stores `change(fit, place)` in place of each fit. */
export async function changeFits(out, change) {
  const journal = await Journal.open(out);
  const records = [...journal.entries.keys()].map((key) => journal.read(key));
  journal.close();
  rmSync(join(out, "store", "runs"), { recursive: true });
  const writer = new JournalWriter(out);
  for (const record of records) writer.append({ ...record, fits: record.fits.map(change) });
  writer.close();
}

/** A folder's report: what the terminal is told, and the page. */
export async function reportOn(out, options) {
  const report = await writeReport(out, options);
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
