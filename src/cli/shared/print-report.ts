import { join } from "node:path";
import { FOLLOWS_POSITIONS } from "../../../kernels/backend.js";
import { grouped, listed } from "../../common/words.js";
import { deniesTransport } from "../../findings/assumptions.js";
import { checkStudy } from "../../findings/study.js";
import { type Plan, planTable } from "../../planning/output/plan.js";
import { type Conclusion, datasetConclusion } from "../../report/conclusion.js";
import { warningsAboutData } from "../../report/derived/data.js";
import type { Detail } from "../../report/detail.js";
import { atMost } from "../../report/format.js";
import type { Report } from "../../report/report.js";
import { isCaseByCase, studyConclusion } from "../../report/study-conclusion.js";
import { comparesModels, lacksTransport } from "../../report/summary.js";
import { comparisonTable, estimateTable, stateTable } from "../../report/tables/fit-tables.js";
import { frequenciesOf, frequencyTable } from "../../report/tables/frequency-table.js";
import { recoveryTable, worstRecoveryTable } from "../../report/tables/recovery-tables.js";
import { bestFitTable, choiceTable, problemTable, selectionTable } from "../../report/tables/study-tables.js";
import { onOneLine, type Table, toText } from "../../report/tables/table.js";
import { testTables } from "../../report/tables/test-tables.js";
import { unitsSentence } from "../../report/units.js";
import { say, warn } from "./terminal.js";

/** A longer table of estimates would push the answer off the screen. */
const MOST_ROWS = 40;
/** Where the answer is itself a table of the models chosen, there is less room below it. */
const MOST_ROWS_BELOW_CHOICE = 16;
/** Values of a variable that fit across a terminal. */
const MOST_COLUMNS = 12;

/** Lines of output, with no line break in any. */
export type Paragraph = readonly string[];

export function tableLines(table: Table): Paragraph {
  return [table.title, ...toText(table).split("\n").slice(0, -1), ...(table.notes ?? [])];
}

/** With a blank line between them. An empty one is left out. */
export function printParagraphs(paragraphs: readonly Paragraph[]): void {
  const texts = paragraphs.filter(({ length }) => length > 0).map((one) => `${one.map(onOneLine).join("\n")}\n`);
  process.stdout.write(texts.join("\n"));
}

function conclusionLines({ headline, findings, doubts }: Conclusion, title?: string): Paragraph {
  const below = [...findings, ...doubts.map((doubt) => `Doubt: ${doubt}`)];
  return [title === undefined ? headline : `${title}: ${headline}`, ...below.map((line) => `  ${line}`)];
}

export function printPlan(plan: Plan, out: string): void {
  printParagraphs([conclusionLines(plan.conclusion), tableLines(planTable(plan))]);
  say(`The table is ${join(out, "plan.csv")}. Open ${join(out, "report.html")} for the curve.`);
}

function shortened(table: Table): Table {
  if (table.rows.length <= MOST_ROWS) return table;
  const note = `These are the first ${MOST_ROWS} of ${grouped(table.rows.length)} rows.`;
  return { ...table, rows: table.rows.slice(0, MOST_ROWS), notes: [note, ...(table.notes ?? [])] };
}

/** @param inWords whether the user asked about their datasets one by one, and not for a study's counts */
export function printReport(report: Report, folder: string, inWords = false): void {
  const caseByCase = isCaseByCase(report, report.details);
  printParagraphs([
    warningsAboutData(report.study).grave.map((doubt) => `Doubt: ${doubt}`),
    ...(caseByCase ? aboutEachDataset : aboutTheStudy)(report, inWords),
    ...testTables(report.study, report.tests).map((table) => tableLines(shortened(table))),
  ]);
  for (const [kind, first, fits] of caseByCase && inWords ? [] : problemTable(report).rows)
    warn(`${kind}, in ${fits} ${fits === "1" ? "fit" : "fits"}. First at ${first}`);
  for (const { message } of checkStudy(report)) warn(message);
  say(`The tables are in ${folder}. Open ${join(folder, "report.html")} for the report.`);
}

function selectionLines(report: Report): Paragraph {
  if (!comparesModels(report) || lacksTransport(report)) return [];
  const table = selectionTable(report);
  if (table.rows.length > MOST_ROWS) return tableLines(compactGrid(report));
  return tableLines({ ...table, title: `${report.study.name}: ${table.title.toLowerCase()}` });
}

/** A long sweep in one screen: pooled over its smaller variables if need be, and then thinned. */
function compactGrid(report: Report): Table {
  const whole = frequenciesOf(report);
  const grid = whole.rows.length > MOST_ROWS ? frequenciesOf(report, { isPooled: true }) : whole;
  const pooled = whole.names.filter((name) => !grid.names.includes(name));
  const thinned = <Item>(items: readonly Item[]): readonly Item[] => atMost(items, MOST_COLUMNS);
  const rows = atMost(grid.rows, MOST_ROWS).map((row) => ({ ...row, cells: thinned(row.cells) }));
  const table = frequencyTable({ ...grid, columns: thinned(grid.columns), rows });
  const isCut = grid.rows.length > MOST_ROWS || grid.columns.length > MOST_COLUMNS;
  const notes = [
    ...(table.notes ?? []),
    ...(pooled.length > 0 ? [`Each cell pools the values of ${listed(pooled)}.`] : []),
    ...(isCut ? ["Only some evenly spaced values are shown."] : []),
    "`vjump table` prints every condition, and selection.csv has every model's counts.",
  ];
  return { ...table, notes };
}

function aboutTheStudy(report: Report, inWords: boolean): Paragraph[] {
  const { unsuited = [], headline, findings } = studyConclusion(report);
  const compares = comparesModels(report);
  const measured = report.study.conditions.some(({ source }) => source.kind === "measured");
  const isLong = compares && report.conditions.length * report.criteria.length > MOST_ROWS;
  const hasAnswer = !compares || unsuited.length > 0 || isLong || !measured;
  const whole = recoveryTable(report, false);
  const recovery =
    whole.rows.length > (compares ? MOST_ROWS_BELOW_CHOICE : MOST_ROWS) ? worstRecoveryTable(report) : whole;
  return [
    unsuited.map((doubt) => `Doubt: ${doubt}`),
    hasAnswer ? conclusionLines({ headline, findings, doubts: [] }, report.study.name) : [],
    compares && inWords ? tableLines(choiceTable(report)) : [],
    selectionLines(report),
    !compares && measured && report.examples.length > 0 && !lacksTransport(report)
      ? tableLines(shortened(bestFitTable(report)))
      : [],
    recovery.rows.length > 0 && !isLong ? tableLines(shortened(recovery)) : [],
    report.outliers,
  ];
}

function aboutEachDataset(report: Report, inWords: boolean): Paragraph[] {
  return [
    ...report.details.flatMap((detail) => aboutOneDataset(detail, report, inWords)),
    inWords ? [] : selectionLines(report),
    [unitsSentence(report.study)],
  ];
}

function aboutOneDataset(detail: Detail, { criteria }: Report, withWarnings: boolean): Paragraph[] {
  const { outcome, title, models, broken } = detail;
  const { unsuited = [], ...conclusion } = datasetConclusion(detail, criteria, withWarnings);
  const words = [
    ...(unsuited.length > 0 ? [`${title}: read this first.`, ...unsuited.map((doubt) => `  Doubt: ${doubt}`), ""] : []),
    ...conclusionLines(conclusion, title),
  ];
  const [best] = models;
  if (!best || deniesTransport(broken)) return [words];
  // The table of states leaves out a truth, and what the models of measured tracks add.
  const saysMore = best.k > 0 && (best.truth || FOLLOWS_POSITIONS[outcome.task.condition.fitting.likelihood]);
  return [
    words,
    outcome.record.fits.length > 1 ? tableLines(comparisonTable(outcome, criteria, unsuited.length === 0)) : [],
    tableLines(stateTable(best)),
    saysMore ? tableLines(estimateTable(best)) : [],
  ];
}
