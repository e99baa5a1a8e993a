import { join } from "node:path";
import { type Plan, planTable } from "../../planning/output/plan.js";
import { printParagraphs, tableLines } from "./print-report.js";
import { say } from "./terminal.js";

export function printPlan(plan: Plan, out: string): void {
  const { conclusion } = plan;
  const { headline, findings, doubts } = conclusion;
  printParagraphs([
    [headline, ...findings.map((finding) => `  ${finding}`), ...doubts.map((doubt) => `  Doubt: ${doubt}`)],
    tableLines(planTable(plan)),
  ]);
  say(`The table is ${join(out, "plan.csv")}. Open ${join(out, "report.html")} for the curve.`);
}
