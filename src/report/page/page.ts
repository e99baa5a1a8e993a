import { paced } from "../../common/paced.js";
import { counted } from "../../common/words.js";
import { describeFile } from "../../data/summary.js";
import { messagesOf } from "../../findings/finding.js";
import { checkStudy } from "../../findings/study.js";
import { datasetConclusion } from "../conclusion.js";
import { measuredSources, warningsAboutData } from "../derived/data.js";
import type { Detail } from "../detail.js";
import { html, type Markup } from "../html.js";
import type { Report } from "../report.js";
import { isCaseByCase, studyConclusion } from "../study-conclusion.js";
import { testTables } from "../tables/test-tables.js";
import { unitsSentence } from "../units.js";
import { bullets, conclusionBlock, readFirstBlock, tableBlock } from "./blocks.js";
import { datasetSection } from "./dataset-section.js";
import { documentOf } from "./document.js";
import { methodOf } from "./method.js";
import { planeSection } from "./plane-section.js";
import { studySections } from "./study-sections.js";

/** Datasets are drawn in detail until the page would pass this many bytes. */
const PAGE_BUDGET = 4_500_000;
const MOST_FILES = 40;

export async function renderPage(report: Report): Promise<string> {
  const { study, fits, provenance, details } = report;
  const files = measuredSources(study).flatMap((source) => source.files);
  const readings = files.slice(0, MOST_FILES).map((file) =>
    describeFile(file)
      .map((line) => line.trim())
      .join("; "),
  );
  const method = [...methodOf(report), ...new Set(readings)];

  const [conclusion, plane] = [conclusionSection(report), planeSection(files)];
  // Frequencies and biases over one dataset would only repeat its own section.
  const overview = provenance.runs.total === 1 ? html`` : studySections(report);
  const inDetail = await detailSections(report, PAGE_BUDGET - sizeOf(conclusion) - sizeOf(plane) - sizeOf(overview));

  return documentOf(
    study.name,
    html`<p class="note">${counted(fits.stored, "fit")} of velocity-jump models. ${unitsSentence(study)}</p>
${conclusion}
${testSection(report)}
${plane}
${isCaseByCase(report, details) ? [inDetail, overview] : [overview, inDetail]}
<section id="method"><h2>How this was made</h2>${bullets(method)}</section>`,
  );
}

function conclusionSection(report: Report): Markup {
  const { details, criteria, outliers } = report;
  const titleOf = ({ title }: Detail): string | undefined => (details.length > 1 ? title : undefined);
  const whole = studyConclusion(report);
  const conclusions = isCaseByCase(report, details)
    ? details.map((detail) => conclusionBlock(datasetConclusion(detail, criteria), titleOf(detail)))
    : conclusionBlock({ ...whole, findings: [...whole.findings, ...outliers] });
  const { grave, others } = warningsAboutData(report.study);
  return html`<section id="conclusion">${messagesOf(checkStudy(report)).map((notice) => html`<p class="notice">${notice}</p>`)}
${readFirstBlock(grave)}${conclusions}
${others.length > 0 && html`<div class="doubts"><b>About the data</b>${bullets(others)}</div>`}</section>`;
}

function testSection({ study, tests }: Report): Markup {
  if (tests.length === 0) return html``;
  return html`<section id="tests"><h2>Is the simpler model enough?</h2>${testTables(study, tests).map(tableBlock)}</section>`;
}

/** As many datasets in detail as fit in `room` bytes. */
async function detailSections({ criteria, details, provenance: { runs } }: Report, room: number): Promise<Markup> {
  const sections: Markup[] = [];
  let left = room;
  for await (const detail of paced(details)) {
    const section = datasetSection(detail, criteria, runs.total === 1);
    left -= sizeOf(section);
    if (left < 0) break;
    sections.push(section);
  }
  const note = `${sections.length} of ${counted(runs.stored, "dataset")} are shown in detail. The CSV files have them all.`;
  return html`${sections}${sections.length < runs.stored && html`<p class="note">${note}</p>`}`;
}

function sizeOf({ source }: Markup): number {
  return new Blob([source]).size;
}
