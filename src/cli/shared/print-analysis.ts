import { join } from "node:path";
import type { AnalysisReport } from "../../analysis/report/report.js";
import { checkTable, comparisonTable, measureTable, trialTable } from "../../analysis/report/tables.js";
import { type Paragraph, printParagraphs, tableLines } from "./print-report.js";
import { say } from "./terminal.js";

export function printAnalysis({ analysis, conclusion, subjects, examples }: AnalysisReport): void {
  const { unsuited, headline, findings, doubts } = conclusion;
  printParagraphs([
    under("Read this first:", unsuited),
    under(headline, findings),
    under("Reasons for doubt:", doubts),
    tableLines(measureTable(analysis, subjects)),
    analysis.groups.length > 1 ? tableLines(comparisonTable(analysis)) : [],
    tableLines(trialTable(analysis)),
    tableLines(checkTable(examples)),
  ]);
  say(`\nThe tables are in ${analysis.folder}. Open ${join(analysis.folder, "report.html")} for the figures.`);
}

function under(heading: string, sentences: readonly string[]): Paragraph {
  return sentences.length > 0 ? [heading, ...sentences.map((sentence) => `  ${sentence}`)] : [];
}
