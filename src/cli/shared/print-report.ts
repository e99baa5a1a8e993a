import { join } from "node:path";
import { datasetConclusion } from "../../report/conclusion.js";
import { isCaseByCase, notices } from "../../report/study-conclusion.js";
import { comparisonTable, stateTable } from "../../report/tables/fit-tables.js";
import { choiceTable, problemTable, selectionTable } from "../../report/tables/study-tables.js";
import { printable, type Table, toText } from "../../report/tables/table.js";
import { unitsSentence } from "../../report/units.js";
import type { Report } from "../../report/write-report.js";
import { say, warn } from "./terminal.js";

function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

function printTable(table: Table): void {
  print(table.title);
  process.stdout.write(toText(table));
}

/** @param inWords whether each measured dataset gets an answer of its own */
export function printReport(report: Report, folder: string, inWords = false): void {
  if (inWords && isCaseByCase(report, report.details)) {
    printConclusions(report);
  } else {
    if (inWords) {
      printTable(choiceTable(report));
      print("");
    }
    const table = selectionTable(report);
    printTable({ ...table, title: `${report.study.name}: ${table.title.toLowerCase()}` });
    for (const [kind, first, fits] of problemTable(report).rows)
      warn(`${kind}, in ${fits} ${fits === "1" ? "fit" : "fits"}. First at ${first}`);
  }
  for (const notice of notices(report)) warn(notice);
  say(`The tables are in ${folder}. Open ${join(folder, "report.html")} for the report.`);
}

function printConclusions({ study, details, criteria }: Report): void {
  for (const detail of details) {
    const { headline, findings, doubts } = datasetConclusion(detail, criteria);
    print(`${detail.title}: ${headline}`);
    for (const finding of findings) print(`  ${finding}`);
    for (const doubt of doubts) print(`  Doubt: ${doubt}`);
    for (const table of detail.models.length > 0
      ? [comparisonTable(detail.outcome, criteria), stateTable(detail.models[0])]
      : []) {
      print("");
      printTable(table);
    }
    print("");
  }
  print(unitsSentence(study));
}
